// FLAC's metadata blocks, as RFC 9639 describes them.

#include "cli/audio/container.h"
#include "cli/audio/vorbis_comment.h"

#include <stdlib.h>
#include <string.h>

enum {
  STREAMINFO,
  PADDING,
  APPLICATION,
  SEEKTABLE,
  COMMENT,
  CUESHEET,
  PICTURE
};

/// The bit of a block's type that marks the last block.
#define LAST_BLOCK 0x80U

/// The magic, and the STREAMINFO block that must follow it.
#define START_BYTES 42U

/// The file is searched for a further stream in pieces of this size.
#define SEARCH_BYTES (1U << 16U)

static void
read_block(unsigned type, CliCursor body, CliMetadata* metadata)
{
  const CliChunk chunk = {.id = {(char)type}, .copied_to = CLI_FLAC};
  if (type == STREAMINFO) {
    cli_take(&body, 12); // The channels are in three bits of the next byte
    const int channels = (int)(cli_take_number(&body, 1) >> 1U & 7U) + 1;
    metadata->speakers =
      (CliSpeakers){.known = true, .mask = cli_default_mask(channels)};
  } else if (type == COMMENT) {
    cli_read_vorbis_comment(body, metadata);
  } else if (type == PICTURE) {
    cli_add_picture(metadata, body, 0);
  } else if (type == CUESHEET) {
    cli_add_chunk(metadata, chunk, "the cue sheet", body);
  } else if (type != PADDING && type != SEEKTABLE) {
    cli_add_chunk(metadata, chunk, "an application's FLAC block", body);
  }
}

/// Where the next stream starts, or CLI_UNKNOWN_SIZE. Nothing marks the end of
/// a stream, but eight set bytes at its start are too many to come by chance.
static uint64_t
find_next_stream(CliInput* input, uint64_t offset, CliBytes* bytes)
{
  for (;; offset += SEARCH_BYTES) {
    if (cli_input_load(input, offset, SEARCH_BYTES + 7, bytes).left < 8) {
      return CLI_UNKNOWN_SIZE;
    }
    for (size_t i = 0; i + 8 <= bytes->size; ++i) {
      const unsigned char* const at = bytes->data + i;
      if (memcmp(at, "fLaC", 4) == 0 && (at[4] & ~LAST_BLOCK) == STREAMINFO &&
          memcmp(at + 5, "\0\0\x22", 3) == 0) {
        return offset + i;
      }
    }
  }
}

bool
cli_read_flac(CliInput* input, CliSegment* segment, CliMetadata* metadata)
{
  CliBytes bytes = {0};
  uint64_t offset = segment->start + 4;
  metadata->container = CLI_FLAC;
  cli_input_whole(input);
  for (bool more = true; more;) {
    CliCursor header = cli_input_load(input, offset, 4, &bytes);
    more = header.left == 4;
    const unsigned type = (unsigned)cli_take_number(&header, 1);
    const size_t size = (size_t)cli_take_number(&header, 3);
    read_block(type & ~LAST_BLOCK,
               cli_input_load(input, offset + 4, size, &bytes), metadata);
    offset += 4 + size;
    more = more && !(type & LAST_BLOCK);
  }
  segment->end = segment->next = find_next_stream(input, offset, &bytes);
  free(bytes.data);
  return true;
}

/// Appends a block, and returns where it starts.
static size_t
put_block(CliBytes* out, unsigned type, const CliBytes* body)
{
  const size_t start = out->size;
  cli_put_be(out, type, 1);
  cli_put_be(out, body->size, 3);
  cli_put(out, body->data, body->size);
  return start;
}

void
cli_write_flac(const CliHeader* header, CliBytes* out)
{
  const CliMetadata* const metadata = header->metadata;
  const bool started = header->flac_start.size >= START_BYTES;
  cli_put(out, started ? header->flac_start.data : NULL, START_BYTES);

  CliBytes comment = {0};
  cli_put_vorbis_comment(&comment, metadata, header->info.channels);
  size_t last = put_block(out, COMMENT, &comment);
  free(comment.data);
  for (size_t i = 0; i < metadata->chunk_count; ++i) {
    const CliChunk* const chunk = &metadata->chunks[i];
    if (chunk->copied_to & CLI_FLAC) {
      last = put_block(out, (unsigned char)chunk->id[0], &chunk->body);
    }
  }
  out->data[last] |= LAST_BLOCK;
}
