// AIFF, and AIFF-C, which floating-point samples need.

#include "cli/audio/chunks.h"
#include "cli/audio/sample_format.h"

#include <math.h>
#include <stdlib.h>

/// The only version of AIFF-C that there is.
#define AIFC_VERSION 0xA2805140U

static const CliChunkSyntax syntax = {.container = CLI_AIFF,
                                      .big_endian = true,
                                      .id_bytes = 4,
                                      .size_bytes = 4,
                                      .alignment = 2,
                                      .data_id = "SSND",
                                      .data_prefix = 8,
                                      .id3_id = "ID3 ",
                                      .layout_id = "CHAN"};

static void
read_comments(CliCursor body, CliMetadata* metadata)
{
  cli_take(&body, 2); // How many there are
  while (body.left > 0) {
    cli_take(&body, 6); // Its time, and its marker
    const CliCursor text = cli_take(&body, cli_take_number(&body, 2));
    cli_add_tag(metadata, CLI_AIFF, cli_text_cursor("ANNO"), text, CLI_AIFF);
    cli_take(&body, text.left % 2);
  }
}

bool
cli_read_aiff(CliInput* input, CliSegment* segment, CliMetadata* metadata)
{
  if (!cli_input_has(input, segment->start + 8, "AIF")) {
    return true;
  }

  CliChunkReader reader = cli_start_form(&syntax, input, segment, metadata);
  while (cli_next_chunk(&reader)) {
    if (cli_chunk_is(&reader, "NAME") || cli_chunk_is(&reader, "AUTH") ||
        cli_chunk_is(&reader, "ANNO") || cli_chunk_is(&reader, "(c) ")) {
      const CliCursor name = {(unsigned char*)reader.chunk.id, 4, true};
      cli_add_tag(metadata, CLI_AIFF, name, reader.body, CLI_AIFF);
      reader.chunk.spare_in = CLI_ANY_CONTAINER;
    } else if (cli_chunk_is(&reader, "COMT")) {
      read_comments(reader.body, metadata);
      reader.chunk.spare_in = CLI_ANY_CONTAINER;
    }
    if (!cli_chunk_is(&reader, "COMM")) {
      cli_keep_chunk(&reader, NULL);
    }
  }
  return true;
}

static void
put_common(CliBytes* out, const CliHeader* header)
{
  const unsigned bytes = cli_sample_bytes(header->info.format);
  CliBytes body = {0};
  cli_put_be(&body, (uint64_t)header->info.channels, 2);
  cli_put_be(&body, header->frames, 4);
  cli_put_be(&body, 8ULL * bytes, 2);

  // The rate is an 80-bit float, whose exponent has a bias of 16383.
  int exponent = 0;
  const double fraction = frexp(header->info.samplerate, &exponent);
  cli_put_be(&body, (uint64_t)exponent + 16382, 2);
  cli_put_be(&body, (uint64_t)ldexp(fraction, 64), 8);

  if (cli_format_is_float(header->info.format)) {
    cli_put_text(&body, bytes == 4 ? "fl32" : "fl64");
    cli_put(&body, NULL, 2); // An empty name for that type
  }
  cli_put_chunk(out, &syntax, "COMM", &body);
}

void
cli_write_aiff(const CliHeader* header, CliBytes* out)
{
  const bool is_float = cli_format_is_float(header->info.format);
  const uint64_t data = cli_data_bytes(header);
  CliBytes chunks = {0};
  cli_put_text(&chunks, is_float ? "AIFC" : "AIFF");
  if (is_float) {
    cli_put_chunk_header(&chunks, &syntax, "FVER", 4);
    cli_put_be(&chunks, AIFC_VERSION, 4);
  }
  put_common(&chunks, header);
  cli_put_kept_chunks(&chunks, &syntax, header);
  cli_put_tag_chunks(&chunks, &syntax, header->metadata);
  cli_put_chunk_header(&chunks, &syntax, "SSND", syntax.data_prefix + data);
  cli_put(&chunks, NULL, syntax.data_prefix);

  cli_put_chunk_header(out, &syntax, "FORM", chunks.size + data + data % 2);
  cli_put(out, chunks.data, chunks.size);
  free(chunks.data);
}
