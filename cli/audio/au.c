// Sun's AU. Its one piece of metadata is a text, in which sox and ffmpeg keep a
// line of KEY=value for each tag.

#include "cli/audio/container.h"
#include "cli/audio/sample_format.h"

#include <stdlib.h>
#include <string.h>

/// The six numbers that come before the text.
#define FIXED_BYTES 24U

/// The codes of the sample formats, which follow on in order of size.
enum { CODE_PCM_8 = 2, CODE_FLOAT = 6, CODE_DOUBLE = 7 };

bool
cli_read_au(CliInput* input, CliSegment* segment, CliMetadata* metadata)
{
  CliBytes bytes = {0};
  CliCursor fields = cli_input_load(input, segment->start + 4, 8, &bytes);
  const uint64_t offset = cli_take_number(&fields, 4);
  const uint64_t size = cli_take_number(&fields, 4);
  if (size != UINT32_MAX) {
    segment->end = segment->next = segment->start + offset + size;
  }

  const bool has_text = offset > FIXED_BYTES && offset < CLI_MAX_METADATA_BYTES;
  CliCursor text = cli_input_load(input, segment->start + FIXED_BYTES,
                                  has_text ? offset - FIXED_BYTES : 0, &bytes);
  text = cli_take_text(&text, 0);
  while (text.left > 0) {
    CliCursor line = cli_take_text(&text, '\n');
    const CliCursor key = memchr(line.at, '=', line.left)
                            ? cli_take_text(&line, '=')
                            : cli_text_cursor("COMMENT");
    cli_add_tag(metadata, CLI_AU, key, line, 0);
  }
  free(bytes.data);
  return true;
}

void
cli_write_au(const CliHeader* header, CliBytes* out)
{
  const CliMetadata* const metadata = header->metadata;
  CliBytes text = {0};
  for (size_t i = 0; i < metadata->tag_count; ++i) {
    const char* const name = cli_tag_name(metadata, &metadata->tags[i], CLI_AU);
    if (name) {
      cli_put_text(&text, name);
      cli_put_text(&text, "=");
      cli_put_text(&text, metadata->tags[i].value);
      cli_put_text(&text, "\n");
    }
  }
  cli_put(&text, NULL, 8 - text.size % 8);

  const unsigned bytes = cli_sample_bytes(header->info.format);
  const unsigned float_code = bytes == 4 ? CODE_FLOAT : CODE_DOUBLE;
  const uint64_t data = cli_data_bytes(header);
  cli_put_text(out, ".snd");
  cli_put_be(out, FIXED_BYTES + text.size, 4);
  cli_put_be(out, data < INT32_MAX ? data : UINT32_MAX, 4);
  cli_put_be(out,
             cli_format_is_float(header->info.format) ? float_code
                                                      : CODE_PCM_8 + bytes - 1,
             4);
  cli_put_be(out, (uint64_t)header->info.samplerate, 4);
  cli_put_be(out, (uint64_t)header->info.channels, 4);
  cli_put(out, text.data, text.size);
  free(text.data);
}
