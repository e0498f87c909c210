#include "cli/audio/vorbis_comment.h"

#include "cli/base/message.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define MASK_KEY "WAVEFORMATEXTENSIBLE_CHANNEL_MASK"
#define PICTURE_KEY "METADATA_BLOCK_PICTURE"

/// FLAC's type of block for a picture, and the size that a block must be under.
#define PICTURE_BLOCK 6
#define BLOCK_LIMIT (1U << 24U)

void
cli_add_picture(CliMetadata* metadata, CliCursor picture, unsigned spare_in)
{
  const CliChunk chunk = {.id = {PICTURE_BLOCK},
                          .copied_to =
                            picture.left < BLOCK_LIMIT ? CLI_FLAC : 0,
                          .spare_in = spare_in};
  cli_add_chunk(metadata, chunk, "the picture", picture);
}

static void
read_base64_picture(CliCursor text, CliMetadata* metadata)
{
  static const char digits[] =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  CliBytes picture = {0};
  uint32_t bits = 0;
  unsigned count = 0;
  for (size_t i = 0; i < text.left; ++i) {
    const char* const digit = memchr(digits, text.at[i], sizeof digits - 1);
    if (digit) {
      bits = bits << 6U | (uint32_t)(digit - digits);
      count += 6;
    }
    if (count >= 8) {
      count -= 8;
      cli_put_be(&picture, bits >> count, 1);
    }
  }
  cli_add_picture(metadata, (CliCursor){picture.data, picture.size, true}, 0);
  free(picture.data);
}

static bool
is_key(CliCursor key, const char* name)
{
  return key.left == strlen(name) &&
         strncasecmp((const char*)key.at, name, key.left) == 0;
}

void
cli_read_vorbis_comment(CliCursor comment, CliMetadata* metadata)
{
  comment.big_endian = false;
  cli_take(&comment, cli_take_number(&comment, 4)); // The encoder's name
  for (uint64_t count = cli_take_number(&comment, 4);
       count > 0 && comment.left > 0; --count) {
    CliCursor value = cli_take(&comment, cli_take_number(&comment, 4));
    const CliCursor key = cli_take_text(&value, '=');
    if (is_key(key, PICTURE_KEY)) {
      read_base64_picture(value, metadata);
    } else if (is_key(key, MASK_KEY)) {
      char* const text = cli_format("%.*s", (int)value.left, value.at);
      metadata->speakers =
        (CliSpeakers){.known = true, .mask = (uint32_t)strtoul(text, NULL, 16)};
      free(text);
    } else {
      cli_add_tag(metadata, CLI_FLAC, key, value, 0);
    }
  }
}

/// Appends `text` after its length, and frees it.
static void
put_entry(CliBytes* out, char* text)
{
  cli_put_le(out, strlen(text), 4);
  cli_put_text(out, text);
  free(text);
}

void
cli_put_vorbis_comment(CliBytes* out, const CliMetadata* metadata, int channels)
{
  const CliSpeakers* const speakers = &metadata->speakers;
  const bool has_mask = (speakers->known || channels > 2) &&
                        speakers->mask != cli_default_mask(channels);
  put_entry(out, cli_format("Polyharm " PH_VERSION));
  cli_put_le(out, metadata->tag_count + has_mask, 4);
  for (size_t i = 0; i < metadata->tag_count; ++i) {
    const CliTag* const tag = &metadata->tags[i];
    put_entry(out, cli_format("%s=%s", tag->key, tag->value));
  }
  if (has_mask) {
    put_entry(out, cli_format(MASK_KEY "=0x%04X", speakers->mask));
  }
}
