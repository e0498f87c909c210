// What WAV, W64, AIFF and CAF share: a run of chunks, each with an id and a
// size, one of which holds the samples.

#ifndef PH_CLI_AUDIO_CHUNKS_H
#define PH_CLI_AUDIO_CHUNKS_H

#include "cli/audio/container.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
  unsigned container; ///< The CliContainer that can take such chunks, if any
  bool big_endian;
  size_t id_bytes;
  size_t size_bytes;
  bool size_counts_header; ///< A chunk's size includes its id and size fields
  size_t alignment;
  const char* data_id;
  size_t data_prefix;    ///< The bytes in that chunk before the first sample
  const char* id3_id;    ///< The chunk for an ID3 tag, or NULL
  const char* layout_id; ///< The chunk for Apple's channel layout, or NULL
} CliChunkSyntax;

typedef struct {
  const CliChunkSyntax* syntax;
  CliInput* input;
  CliSegment* segment;
  CliMetadata* metadata;
  uint64_t next;     ///< Where the next chunk starts
  uint64_t form_end; ///< Where the file's header says that the chunks end, or 0
  uint64_t long_data_size; ///< RF64's size for the data chunk, or 0
  uint64_t data_start;     ///< Of the first sample, or 0 until that is found
  CliChunk chunk;
  CliCursor body;
  CliBytes buffer;
} CliChunkReader;

/// Reads the outer header at the segment's start. Then call cli_next_chunk()
/// until it returns false.
CliChunkReader
cli_start_form(const CliChunkSyntax* syntax,
               CliInput* input,
               CliSegment* segment,
               CliMetadata* metadata);

/// Loads the next chunk into `chunk` and `body`. It steps over the samples,
/// and sets the segment's `end` and `next` from what it finds.
bool
cli_next_chunk(CliChunkReader* reader);

bool
cli_chunk_is(const CliChunkReader* reader, const char* id);

/// Adds the chunk to the metadata, unless it is padding or describes the
/// samples. `what` may be NULL.
void
cli_keep_chunk(CliChunkReader* reader, const char* what);

/// Marks the samples as bare ones, if `format` is not 0 and they were found.
void
cli_set_raw(CliChunkReader* reader,
            int format,
            uint64_t channels,
            double rate_hz);

void
cli_put_chunk_id(CliBytes* out, const CliChunkSyntax* syntax, const char* id);

/// Appends a chunk's id, and its size for a body of `size` bytes.
void
cli_put_chunk_header(CliBytes* out,
                     const CliChunkSyntax* syntax,
                     const char* id,
                     uint64_t size);

/// Appends a whole chunk, and frees `body`.
void
cli_put_chunk(CliBytes* out,
              const CliChunkSyntax* syntax,
              const char* id,
              CliBytes* body);

/// Appends the chunks that the container copies, and Apple's channel layout.
void
cli_put_kept_chunks(CliBytes* out,
                    const CliChunkSyntax* syntax,
                    const CliHeader* header);

/// Appends a chunk for each name that tags are translated to, as WAV and AIFF
/// have them. Tags that share a name are joined with semicolons.
void
cli_put_tag_chunks(CliBytes* out,
                   const CliChunkSyntax* syntax,
                   const CliMetadata* metadata);

/// The padding that must follow `size` bytes of samples in `container`.
size_t
cli_data_padding(CliContainer container, uint64_t size);

#endif
