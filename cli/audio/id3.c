#include "cli/audio/id3.h"

#include "cli/audio/vorbis_comment.h"
#include "cli/base/message.h"

#include <mpg123.h>

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define HEADER_BYTES 10U
#define FLAG_FOOTER 0x10U
#define VERSION_1_BYTES 128U
#define APE_FOOTER_BYTES 32U

/// The containers that have a chunk for a whole tag.
#define HOLDERS (CLI_WAV | CLI_AIFF)

/// Steps past a size of four bytes, of which only the low seven bits count.
static uint64_t
take_syncsafe(CliCursor* cursor)
{
  uint64_t size = 0;
  for (int i = 0; i < 4; ++i) {
    size = size << 7U | (cli_take_number(cursor, 1) & 0x7FU);
  }
  return size;
}

static CliCursor
string_cursor(const mpg123_string* string)
{
  return (CliCursor){(unsigned char*)string->p,
                     string->fill > 0 ? string->fill - 1 : 0, true};
}

static void
add_texts(CliMetadata* metadata, const mpg123_text* texts, size_t count)
{
  for (size_t i = 0; i < count; ++i) {
    const CliCursor id = {(const unsigned char*)texts[i].id, 4, true};
    const CliCursor description = string_cursor(&texts[i].description);
    for (CliCursor values = string_cursor(&texts[i].text); values.left > 0;) {
      cli_add_tag(metadata, CLI_ID3_NAMES, description.left ? description : id,
                  cli_take_text(&values, 0), HOLDERS);
    }
  }
}

static void
put_counted(CliBytes* out, CliCursor bytes)
{
  cli_put_be(out, bytes.left, 4);
  cli_put(out, bytes.at, bytes.left);
}

static void
add_picture(CliMetadata* metadata, const mpg123_picture* picture)
{
  CliBytes block = {0};
  cli_put_be(&block, (unsigned char)picture->type, 4);
  put_counted(&block, string_cursor(&picture->mime_type));
  put_counted(&block, string_cursor(&picture->description));
  cli_put(&block, NULL, 16); // Its width, height, depth and colours are unknown
  put_counted(&block, (CliCursor){picture->data, picture->size, true});
  cli_add_picture(metadata, (CliCursor){block.data, block.size, true}, HOLDERS);
  free(block.data);
}

/// Notes the frames that libmpg123 skips, such as chapters.
static void
note_other_frames(CliCursor tag, CliMetadata* metadata)
{
  tag.big_endian = true;
  cli_take(&tag, 3);
  const uint64_t version = cli_take_number(&tag, 1);
  cli_take(&tag, HEADER_BYTES - 4);
  while (version >= 3 && tag.left > HEADER_BYTES && isupper(*tag.at)) {
    const CliCursor id = cli_take(&tag, 4);
    const uint64_t size =
      version == 3 ? cli_take_number(&tag, 4) : take_syncsafe(&tag);
    cli_take(&tag, 2 + size);
    if (*id.at != 'T' && !cli_starts_with(id, "COMM") &&
        !cli_starts_with(id, "USLT") && !cli_starts_with(id, "APIC")) {
      char* const what = cli_format("the ID3 frame %.4s", id.at);
      cli_add_chunk(metadata, (CliChunk){.spare_in = HOLDERS}, what,
                    (CliCursor){0});
      free(what);
    }
  }
}

void
cli_read_id3(CliCursor tag, CliMetadata* metadata)
{
  // libmpg123 parses a tag while it looks for the first frame of audio.
  mpg123_init();
  mpg123_handle* const parser = cli_need(mpg123_new(NULL, NULL));
  mpg123_id3v2* found = NULL;
  mpg123_param(parser, MPG123_ADD_FLAGS, MPG123_QUIET | MPG123_PICTURE, 0.0);
  mpg123_open_feed(parser);
  mpg123_feed(parser, tag.at, tag.left);
  mpg123_getformat(parser, NULL, NULL, NULL);
  mpg123_id3(parser, NULL, &found);

  const CliChunk chunk = {.id = CLI_ID3_CHUNK,
                          .copied_to = HOLDERS,
                          .spare_in = found ? CLI_ANY_CONTAINER : 0};
  cli_add_chunk(metadata, chunk, "the ID3 tag", tag);
  if (found) {
    add_texts(metadata, found->text, found->texts);
    add_texts(metadata, found->comment_list, found->comments);
    add_texts(metadata, found->extra, found->extras);
    for (size_t i = 0; i < found->pictures; ++i) {
      add_picture(metadata, &found->picture[i]);
    }
    note_other_frames(tag, metadata);
  }
  mpg123_delete(parser);
}

uint64_t
cli_read_id3_tags(CliInput* input, uint64_t offset, CliMetadata* metadata)
{
  CliBytes bytes = {0};
  while (cli_input_has(input, offset, "ID3")) {
    CliCursor header = cli_input_load(input, offset + 5, 5, &bytes);
    const bool has_footer = cli_take_number(&header, 1) & FLAG_FOOTER;
    const size_t size = (size_t)take_syncsafe(&header) +
                        (size_t)(has_footer ? 2 : 1) * HEADER_BYTES;
    if (size > CLI_MAX_METADATA_BYTES) {
      cli_add_loss(metadata, "the ID3 tag");
    } else {
      cli_read_id3(cli_input_load(input, offset, size, &bytes), metadata);
    }
    offset += size;
  }
  free(bytes.data);
  return offset;
}

static void
read_version_1(CliCursor tag, CliMetadata* metadata)
{
  static const struct {
    const char* key;
    size_t bytes;
  } fields[] = {
    {"TITLE", 30}, {"ARTIST", 30}, {"ALBUM", 30}, {"DATE", 4}, {"COMMENT", 30}};

  // The genre is a number, which ID3v2 would write in brackets.
  const unsigned track = tag.at[125] == 0 ? tag.at[126] : 0;
  const unsigned genre = tag.at[127];
  char* const track_text = cli_format("%.0u", track);
  char* const genre_text = cli_format("(%u)", genre);

  cli_take(&tag, 3);
  for (size_t i = 0; i < sizeof fields / sizeof *fields; ++i) {
    CliCursor value = cli_take(&tag, fields[i].bytes);
    while (value.left > 0 && value.at[value.left - 1] <= ' ') {
      --value.left;
    }
    cli_add_tag(metadata, CLI_FLAC, cli_text_cursor(fields[i].key), value, 0);
  }
  cli_add_tag(metadata, CLI_FLAC, cli_text_cursor("TRACKNUMBER"),
              cli_text_cursor(track_text), 0);
  cli_add_tag(metadata, CLI_FLAC, cli_text_cursor("GENRE"),
              cli_text_cursor(genre < 0xFF ? genre_text : ""), 0);
  free(track_text);
  free(genre_text);
}

void
cli_read_last_tags(CliInput* input, CliMetadata* metadata)
{
  uint64_t end = cli_input_whole(input);
  if (end > VERSION_1_BYTES &&
      cli_input_has(input, end - VERSION_1_BYTES, "TAG")) {
    end -= VERSION_1_BYTES;
    CliBytes bytes = {0};
    const CliCursor tag = cli_input_load(input, end, VERSION_1_BYTES, &bytes);

    // Beside other tags, this one only repeats them in a shortened form.
    if (metadata->tag_count == 0 && tag.left == VERSION_1_BYTES) {
      read_version_1(tag, metadata);
    }
    free(bytes.data);
  }
  if (end > APE_FOOTER_BYTES &&
      cli_input_has(input, end - APE_FOOTER_BYTES, "APETAGEX")) {
    cli_add_loss(metadata, "the APE tag");
  }
}
