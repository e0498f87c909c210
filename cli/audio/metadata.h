// All that a file holds besides its samples.
//
// Chunks are copied byte for byte to the containers that share their format.
// Tags and the channel layout are also parsed, so that they can be translated
// for the other containers. Whatever is left over is named in a warning.

#ifndef PH_CLI_AUDIO_METADATA_H
#define PH_CLI_AUDIO_METADATA_H

#include "cli/audio/bytes.h"
#include "cli/audio/speakers.h"

#include <stdbool.h>
#include <stddef.h>

/// The containers that can be written. A set of them is an `unsigned`.
typedef enum {
  CLI_WAV = 1U << 0U, ///< RF64 too
  CLI_W64 = 1U << 1U,
  CLI_AIFF = 1U << 2U,
  CLI_CAF = 1U << 3U,
  CLI_FLAC = 1U << 4U,
  CLI_AU = 1U << 5U,
} CliContainer;

#define CLI_ANY_CONTAINER (~0U)

/// Metadata is held in memory, so what passes this is named and left out.
#define CLI_MAX_METADATA_BYTES (64U << 20U)

/// A chunk's name is four characters, or a GUID in W64, or a type in FLAC.
#define CLI_CHUNK_ID_BYTES 16

typedef struct {
  char id[CLI_CHUNK_ID_BYTES + 1];
  char* what;         ///< For the warning: "the cue points"
  unsigned copied_to; ///< The containers that take it as it is
  unsigned spare_in;  ///< Those that get its content in some other way
  CliBytes body;
} CliChunk;

typedef struct {
  char* key;          ///< As in a Vorbis comment, in either case: "TITLE"
  char* value;        ///< In UTF-8
  unsigned copied_to; ///< The containers that take the chunk that it came from
} CliTag;

/// Start with zeros.
typedef struct {
  unsigned container; ///< Where it came from, or 0 if that cannot be written
  CliSpeakers speakers;
  CliChunk* chunks;
  size_t chunk_count;
  CliTag* tags;
  size_t tag_count;
  size_t bytes; ///< Held so far
} CliMetadata;

void
cli_metadata_free(CliMetadata* metadata);

/// Adds a copy of `chunk`, with `body`. A NULL `what` is made from the id.
void
cli_add_chunk(CliMetadata* metadata,
              CliChunk chunk,
              const char* what,
              CliCursor body);

/// Notes something that no output will get, so that the warning names it.
void
cli_add_loss(CliMetadata* metadata, const char* what);

/**
   Adds a tag, unless it is empty or there already. `name` is translated from
   the terms of `scheme`. `value` is UTF-8, or else it is taken for Latin-1.
*/
void
cli_add_tag(CliMetadata* metadata,
            unsigned scheme,
            CliCursor name,
            CliCursor value,
            unsigned copied_to);

/// The scheme of ID3's frames. Any other scheme is a CliContainer.
#define CLI_ID3_NAMES 0U

/// The name under which `container` must write `tag`. NULL if it has none, or
/// if the tag is in a chunk that it copies.
const char*
cli_tag_name(const CliMetadata* metadata,
             const CliTag* tag,
             CliContainer container);

/// Whether there is a tag or a chunk that a user would miss.
bool
cli_has_metadata(const CliMetadata* metadata);

/// Warns of all that the file `name`, of `channels` in `container`, lacks.
void
cli_warn_of_losses(const CliMetadata* metadata,
                   CliContainer container,
                   int channels,
                   const char* name);

#endif
