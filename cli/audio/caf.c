// Apple's Core Audio Format.

#include "cli/audio/chunks.h"
#include "cli/audio/sample_format.h"

#include <stdlib.h>
#include <string.h>

enum { FLAG_FLOAT = 1, FLAG_LITTLE_ENDIAN = 2 };

static const CliChunkSyntax syntax = {.container = CLI_CAF,
                                      .big_endian = true,
                                      .id_bytes = 4,
                                      .size_bytes = 8,
                                      .alignment = 1,
                                      .data_id = "data",
                                      .data_prefix = 4,
                                      .layout_id = "chan"};

typedef struct {
  int format; ///< Its subtype is 0 unless the samples are bare ones
  uint64_t channels;
  double rate_hz;
} Description;

static Description
read_description(CliCursor body)
{
  Description description = {0};
  const uint64_t rate_bits = cli_take_number(&body, 8);
  memcpy(&description.rate_hz, &rate_bits, sizeof rate_bits);
  const CliCursor codec = cli_take(&body, 4);
  const uint64_t flags = cli_take_number(&body, 4);
  const uint64_t packet_bytes = cli_take_number(&body, 4);
  cli_take(&body, 4); // Frames in a packet
  description.channels = cli_take_number(&body, 4);
  const unsigned bytes = (unsigned)(cli_take_number(&body, 4) / 8);

  if (cli_starts_with(codec, "ulaw")) {
    description.format = SF_FORMAT_ULAW;
  } else if (cli_starts_with(codec, "alaw")) {
    description.format = SF_FORMAT_ALAW;
  } else if (cli_starts_with(codec, "lpcm") &&
             bytes * description.channels == packet_bytes) {
    description.format =
      cli_sample_format(bytes, flags & FLAG_FLOAT) |
      (flags & FLAG_LITTLE_ENDIAN ? SF_ENDIAN_LITTLE : SF_ENDIAN_BIG);
  }
  return description;
}

static void
read_information(CliCursor body, CliMetadata* metadata)
{
  cli_take(&body, 4); // How many entries there are
  while (body.left > 0) {
    const CliCursor name = cli_take_text(&body, 0);
    cli_add_tag(metadata, CLI_CAF, name, cli_take_text(&body, 0), CLI_CAF);
  }
}

bool
cli_read_caf(CliInput* input, CliSegment* segment, CliMetadata* metadata)
{
  CliChunkReader reader = cli_start_form(&syntax, input, segment, metadata);
  Description description = {0};
  while (cli_next_chunk(&reader)) {
    if (cli_chunk_is(&reader, "desc")) {
      description = read_description(reader.body);
      continue;
    }
    if (cli_chunk_is(&reader, "info")) {
      read_information(reader.body, metadata);
      reader.chunk.spare_in = CLI_ANY_CONTAINER;
    }
    cli_keep_chunk(&reader, NULL);
  }
  cli_set_raw(&reader, description.format, description.channels,
              description.rate_hz);
  return true;
}

static void
put_description(CliBytes* out, const SF_INFO* info)
{
  const uint64_t bytes = cli_sample_bytes(info->format);
  const double rate_hz = info->samplerate;
  uint64_t rate_bits = 0;
  memcpy(&rate_bits, &rate_hz, sizeof rate_bits);

  CliBytes body = {0};
  cli_put_be(&body, rate_bits, 8);
  cli_put_text(&body, "lpcm");
  cli_put_be(&body, cli_format_is_float(info->format) ? FLAG_FLOAT : 0, 4);
  cli_put_be(&body, bytes * (uint64_t)info->channels, 4);
  cli_put_be(&body, 1, 4); // Frames in a packet
  cli_put_be(&body, (uint64_t)info->channels, 4);
  cli_put_be(&body, 8 * bytes, 4);
  cli_put_chunk(out, &syntax, "desc", &body);
}

static void
put_information(CliBytes* out, const CliMetadata* metadata)
{
  CliBytes entries = {0};
  uint64_t count = 0;
  for (size_t i = 0; i < metadata->tag_count; ++i) {
    const CliTag* const tag = &metadata->tags[i];
    const char* const name = cli_tag_name(metadata, tag, CLI_CAF);
    if (name) {
      cli_put(&entries, name, strlen(name) + 1);
      cli_put(&entries, tag->value, strlen(tag->value) + 1);
      ++count;
    }
  }
  if (count > 0) {
    cli_put_chunk_header(out, &syntax, "info", 4 + entries.size);
    cli_put_be(out, count, 4);
    cli_put(out, entries.data, entries.size);
  }
  free(entries.data);
}

void
cli_write_caf(const CliHeader* header, CliBytes* out)
{
  cli_put(out, "caff\0\1\0\0", 8); // Version 1, with no flags
  put_description(out, &header->info);
  cli_put_kept_chunks(out, &syntax, header);
  put_information(out, header->metadata);
  cli_put_chunk_header(out, &syntax, "data",
                       syntax.data_prefix + cli_data_bytes(header));
  cli_put(out, NULL, syntax.data_prefix);
}
