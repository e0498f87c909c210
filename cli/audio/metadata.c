#include "cli/audio/metadata.h"

#include "cli/base/message.h"
#include "core/text/unicode.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/// No real file has more chunks or tags, and the search for repeats is slow.
#define MAX_ITEMS 4096U

/// All tags must fit in one FLAC block, whose size has 24 bits.
#define MAX_TAG_BYTES (15U << 20U)

typedef struct {
  const char* key; ///< In a Vorbis comment
  const char* wav;
  const char* aiff;
  const char* caf;
  const char* id3;
} TagNames;

/// Where a key has two rows, the second is only read.
static const TagNames tag_names[] = {
  {"TITLE", "INAM", "NAME", "title", "TIT2"},
  {"ARTIST", "IART", "AUTH", "artist", "TPE1"},
  {"ALBUM", "IPRD", NULL, "album", "TALB"},
  {"COMMENT", "ICMT", "ANNO", "comments", "COMM"},
  {"COPYRIGHT", "ICOP", "(c) ", "copyright", "TCOP"},
  {"DATE", "ICRD", NULL, "year", "TDRC"},
  {"DATE", NULL, NULL, "recorded date", "TYER"},
  {"GENRE", "IGNR", NULL, "genre", "TCON"},
  {"TRACKNUMBER", "ITRK", NULL, "track number", "TRCK"},
  {"TRACKNUMBER", "IPRT", NULL, "track", NULL},
  {"DESCRIPTION", "ICMT", "ANNO", NULL, NULL},
  {"ENCODER", "ISFT", NULL, "encoding application", "TSSE"},
  {"ENCODED-BY", "ITCH", NULL, NULL, "TENC"},
  {"ENGINEER", "IENG", NULL, NULL, NULL},
  {"KEYWORDS", "IKEY", NULL, NULL, NULL},
  {"LANGUAGE", "ILNG", NULL, NULL, "TLAN"},
  {"SUBJECT", "ISBJ", NULL, NULL, NULL},
  {"ALBUMARTIST", NULL, NULL, NULL, "TPE2"},
  {"BPM", NULL, NULL, "tempo", "TBPM"},
  {"COMPOSER", NULL, NULL, "composer", "TCOM"},
  {"DISCNUMBER", NULL, NULL, NULL, "TPOS"},
  {"ISRC", NULL, NULL, NULL, "TSRC"},
  {"LYRICS", NULL, NULL, NULL, "USLT"},
};

#define TAG_NAME_COUNT (sizeof tag_names / sizeof *tag_names)

static const struct {
  const char* id;
  const char* what;
} chunk_names[] = {
  {"bext", "the time stamp and description (bext)"},
  {"iXML", "the iXML"},
  {"cue ", "the cue points"},
  {"smpl", "the loops (smpl)"},
  {"acid", "the loop's tempo (acid)"},
  {"MARK", "the markers"},
  {"INST", "the loops (INST)"},
  {"mark", "the markers"},
  {"regn", "the regions and loops"},
  {"strg", "the markers' labels"},
};

void
cli_metadata_free(CliMetadata* metadata)
{
  for (size_t i = 0; i < metadata->chunk_count; ++i) {
    free(metadata->chunks[i].what);
    free(metadata->chunks[i].body.data);
  }
  for (size_t i = 0; i < metadata->tag_count; ++i) {
    free(metadata->tags[i].key);
    free(metadata->tags[i].value);
  }
  free(metadata->chunks);
  free(metadata->tags);
  *metadata = (CliMetadata){0};
}

static char*
describe_chunk(const char* id)
{
  for (size_t i = 0; i < sizeof chunk_names / sizeof *chunk_names; ++i) {
    if (strncmp(id, chunk_names[i].id, 4) == 0) {
      return cli_format("%s", chunk_names[i].what);
    }
  }
  return cli_format("the \"%.4s\" chunk", id);
}

void
cli_add_chunk(CliMetadata* metadata,
              CliChunk chunk,
              const char* what,
              CliCursor body)
{
  if (metadata->chunk_count > MAX_ITEMS) {
    return;
  }
  if (metadata->chunk_count == MAX_ITEMS) {
    chunk = (CliChunk){0};
    what = "thousands of further chunks";
  }

  chunk.what = what ? cli_format("%s", what) : describe_chunk(chunk.id);
  if (metadata->bytes + body.left > CLI_MAX_METADATA_BYTES) {
    chunk.copied_to = chunk.spare_in = 0;
  } else {
    cli_put(&chunk.body, body.at, body.left);
    metadata->bytes += body.left;
  }
  metadata->chunks = cli_need(
    realloc(metadata->chunks, (metadata->chunk_count + 1) * sizeof chunk));
  metadata->chunks[metadata->chunk_count++] = chunk;
}

void
cli_add_loss(CliMetadata* metadata, const char* what)
{
  cli_add_chunk(metadata, (CliChunk){0}, what, (CliCursor){0});
}

/// A copy of text in UTF-8, up to its first zero.
static char*
copy_text(CliCursor text)
{
  char* const copy =
    cli_format("%.*s", (int)text.left, text.left ? (const char*)text.at : "");
  bool valid = true;
  for (const char* c = copy; *c && valid;) {
    valid = ph_next_character(&c) != PH_INVALID_CHARACTER;
  }
  if (valid) {
    return copy;
  }

  CliBytes converted = {0};
  for (const unsigned char* c = (unsigned char*)copy; *c; ++c) {
    if (*c >= 0x80U) {
      cli_put_be(&converted, 0xC0U | *c >> 6U, 1);
    }
    cli_put_be(&converted, *c >= 0x80U ? *c & 0xBFU : *c, 1);
  }
  cli_put(&converted, NULL, 1);
  free(copy);
  return (char*)converted.data;
}

static const char*
name_in(const TagNames* names, unsigned scheme)
{
  switch (scheme) {
  case CLI_ID3_NAMES:
    return names->id3;
  case CLI_WAV:
    return names->wav;
  case CLI_AIFF:
    return names->aiff;
  case CLI_CAF:
    return names->caf;
  default:
    return NULL;
  }
}

/// The key for a name in `scheme`. One that is not in the table is its own key.
static char*
make_key(unsigned scheme, CliCursor name)
{
  char* const key = copy_text(name);
  for (size_t i = 0; i < TAG_NAME_COUNT; ++i) {
    const char* const known = name_in(&tag_names[i], scheme);
    if (known && strcmp(known, key) == 0) {
      free(key);
      return cli_format("%s", tag_names[i].key);
    }
  }
  for (char* c = strchr(key, '='); c; c = strchr(c, '=')) {
    *c = '_'; // In a Vorbis comment, an equals sign would end the key
  }
  return key;
}

void
cli_add_tag(CliMetadata* metadata,
            unsigned scheme,
            CliCursor name,
            CliCursor value,
            unsigned copied_to)
{
  const CliTag tag = {make_key(scheme, name), copy_text(value), copied_to};
  size_t bytes = strlen(tag.key) + strlen(tag.value);
  bool wanted = *tag.key && *tag.value;
  for (size_t i = 0; i < metadata->tag_count && wanted; ++i) {
    CliTag* const old = &metadata->tags[i];
    bytes += strlen(old->key) + strlen(old->value);
    wanted =
      strcasecmp(old->key, tag.key) != 0 || strcmp(old->value, tag.value) != 0;
    old->copied_to |= wanted ? 0 : copied_to;
  }

  if (wanted && metadata->tag_count < MAX_ITEMS && bytes < MAX_TAG_BYTES) {
    metadata->tags =
      cli_need(realloc(metadata->tags, (metadata->tag_count + 1) * sizeof tag));
    metadata->tags[metadata->tag_count++] = tag;
    return;
  }
  if (wanted) {
    cli_add_chunk(metadata, (CliChunk){.spare_in = copied_to},
                  "tags that are too many or too long", (CliCursor){0});
  }
  free(tag.key);
  free(tag.value);
}

const char*
cli_tag_name(const CliMetadata* metadata,
             const CliTag* tag,
             CliContainer container)
{
  if (tag->copied_to & metadata->container & container) {
    return NULL;
  }
  for (size_t i = 0; i < TAG_NAME_COUNT; ++i) {
    const char* const name = name_in(&tag_names[i], container);
    if (name && strcasecmp(tag_names[i].key, tag->key) == 0) {
      return name;
    }
  }

  // These three take any key. In AU, a line break would end the value.
  const bool takes_any = container == CLI_FLAC || container == CLI_CAF ||
                         (container == CLI_AU && !strchr(tag->value, '\n'));
  return takes_any ? tag->key : NULL;
}

/// Most programs sign what they write, and nobody misses the signature.
static bool
is_signature(const CliTag* tag)
{
  return strcasecmp(tag->key, "ENCODER") == 0;
}

bool
cli_has_metadata(const CliMetadata* metadata)
{
  bool found = false;
  for (size_t i = 0; i < metadata->chunk_count; ++i) {
    found = found || metadata->chunks[i].spare_in != CLI_ANY_CONTAINER;
  }
  for (size_t i = 0; i < metadata->tag_count; ++i) {
    found = found || !is_signature(&metadata->tags[i]);
  }
  return found;
}

static bool
holds_speakers(const CliSpeakers* speakers,
               CliContainer container,
               int channels)
{
  if (cli_speakers_are_implied(speakers, channels)) {
    return true;
  }
  if (container == CLI_AIFF || container == CLI_CAF) {
    CliBytes chunk = {0};
    const bool holds = cli_put_apple_speakers(&chunk, speakers, channels);
    free(chunk.data);
    return holds;
  }
  return container == CLI_FLAC ? !speakers->ambisonic : container != CLI_AU;
}

/// Adds an item to a list in words, unless it is there already.
static void
list_item(char** list, const char* what, const char* which)
{
  char* const item = cli_format(", %s%s", what, which);
  char* const longer =
    cli_format("%s%s", *list, strstr(*list, item) ? "" : item);
  free(item);
  free(*list);
  *list = longer;
}

void
cli_warn_of_losses(const CliMetadata* metadata,
                   CliContainer container,
                   int channels,
                   const char* name)
{
  char* list = cli_format("%s", "");
  if (!holds_speakers(&metadata->speakers, container, channels)) {
    list_item(&list, "the channel layout", "");
  }
  for (size_t i = 0; i < metadata->chunk_count; ++i) {
    const CliChunk* const chunk = &metadata->chunks[i];
    if (!((chunk->copied_to | chunk->spare_in) & container)) {
      list_item(&list, chunk->what, "");
    }
  }
  for (size_t i = 0; i < metadata->tag_count; ++i) {
    const CliTag* const tag = &metadata->tags[i];
    if (!(tag->copied_to & container) && !is_signature(tag) &&
        !cli_tag_name(metadata, tag, container)) {
      list_item(&list, "the tag ", tag->key);
    }
  }

  if (*list) {
    cli_warn("%s cannot hold these parts of the input, which are left out: %s",
             name, list + strlen(", "));
  }
  free(list);
}
