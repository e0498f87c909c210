#include "cli/audio/chunks.h"

#include "cli/audio/id3.h"
#include "cli/base/message.h"

#include <ctype.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/// W64 makes a GUID from a WAV chunk's four characters by adding this.
static const char w64_suffix[] =
  "\xF3\xAC\xD3\x11\x8C\xD1\x00\xC0\x4F\x8E\xDB\x8A";

/// Padding, and chunks that are only true of the input's own samples.
static const char* const dropped_ids[] = {
  "JUNK", "junk", "PAD ", "FLLR", "filr", "free", "fact", "FVER",
  "PEAK", "peak", "levl", "ovvw", "MD5 ", "kuki", "pakt"};

static size_t
header_bytes(const CliChunkSyntax* syntax)
{
  return syntax->id_bytes + syntax->size_bytes;
}

static size_t
padding(size_t alignment, uint64_t size)
{
  return (size_t)((alignment - size % alignment) % alignment);
}

size_t
cli_data_padding(CliContainer container, uint64_t size)
{
  if (container == CLI_WAV || container == CLI_AIFF) {
    return padding(2, size);
  }
  return container == CLI_W64 ? padding(8, size) : 0;
}

bool
cli_chunk_is(const CliChunkReader* reader, const char* id)
{
  return id && memcmp(reader->chunk.id, id, 4) == 0;
}

/// Reads a chunk's id and size. Returns false if what is there is no chunk.
static bool
read_header(CliChunkReader* reader, uint64_t* size)
{
  const CliChunkSyntax* const syntax = reader->syntax;
  const size_t wanted = header_bytes(syntax);
  CliCursor header =
    cli_input_load(reader->input, reader->next, wanted, &reader->buffer);
  if (header.left < wanted ||
      (reader->data_start && cli_has_container(reader->input, reader->next))) {
    return false;
  }

  reader->chunk = (CliChunk){.copied_to = syntax->container};
  memcpy(reader->chunk.id + 4, w64_suffix, sizeof w64_suffix);
  memcpy(reader->chunk.id, cli_take(&header, syntax->id_bytes).at,
         syntax->id_bytes);
  header.big_endian = syntax->big_endian;
  *size = cli_take_number(&header, syntax->size_bytes);
  if (syntax->size_counts_header) {
    const bool valid = *size >= wanted || !reader->data_start;
    *size = *size > wanted ? *size - wanted : 0;
    return valid;
  }

  bool printable = true;
  for (size_t i = 0; i < 4; ++i) {
    printable = printable && isprint((unsigned char)reader->chunk.id[i]);
  }
  return printable;
}

CliChunkReader
cli_start_form(const CliChunkSyntax* syntax,
               CliInput* input,
               CliSegment* segment,
               CliMetadata* metadata)
{
  CliChunkReader reader = {
    .syntax = syntax, .input = input, .segment = segment, .metadata = metadata};
  metadata->container = syntax->container;

  // CAF starts with its magic and version. The rest are one chunk, whose body
  // starts with the id of their type.
  uint64_t size = 0;
  reader.next = segment->start;
  if (syntax->container == CLI_CAF) {
    reader.next += 8;
  } else if (read_header(&reader, &size)) {
    reader.form_end = reader.next + header_bytes(syntax) + size;
    reader.next += header_bytes(syntax) + syntax->id_bytes;
  }
  return reader;
}

/**
   Whether the data chunk's size is only a stand-in. A program that writes to a
   pipe cannot go back to fill it in, so it writes 0, or about 2 or 4 GiB, or
   the largest number. Others let a size of 32 bits wrap around.
*/
static bool
is_stand_in(const CliChunkReader* reader, uint64_t size)
{
  const CliChunkSyntax* const syntax = reader->syntax;
  const uint64_t file_end = reader->input->size;
  if (size <= syntax->data_prefix) {
    return reader->form_end <= reader->data_start ||
           reader->form_end >= UINT32_MAX;
  }
  if (syntax->size_bytes == 8 || reader->long_data_size > 0) {
    return size > INT64_MAX / 2;
  }
  const bool wrapped =
    file_end != CLI_UNKNOWN_SIZE && file_end > reader->data_start + UINT32_MAX;
  return file_end != reader->form_end &&
         ((size >= 0x7F000000 && size <= 0x80000000) || size >= 0xFFFE0000 ||
          wrapped);
}

/**
   Finds the end of samples whose size is a stand-in. When libsndfile writes to
   a pipe, as it does for sox, it gives its header twice before the samples and
   once more after them.
*/
static void
find_open_end(CliChunkReader* reader)
{
  CliInput* const input = reader->input;
  CliSegment* const segment = reader->segment;
  const uint64_t start = reader->data_start;
  if (cli_has_container(input, start)) {
    segment->end = segment->next = start;
  } else if (reader->syntax->size_bytes == 8) {
    const uint64_t last = cli_input_whole(input) - (start - segment->start);
    if (last >= start && cli_has_container(input, last)) {
      segment->end = last;
    }
  }
}

/// Steps past a body and its padding, which some programs leave out.
static void
skip_body(CliChunkReader* reader, uint64_t size)
{
  unsigned char pad = 0;
  const size_t count = padding(reader->syntax->alignment, size);
  reader->next += header_bytes(reader->syntax) + size;
  if (count > 0 && reader->syntax->alignment == 2) {
    cli_input_read(reader->input, reader->next, &pad, 1);
  }
  reader->next += isalpha(pad) ? 0 : count;
}

/// Notes where the samples lie. Returns whether chunks may follow them.
static bool
pass_data(CliChunkReader* reader, uint64_t size)
{
  const CliChunkSyntax* const syntax = reader->syntax;
  CliSegment* const segment = reader->segment;
  const uint64_t body = reader->next + header_bytes(syntax);
  reader->data_start = body + syntax->data_prefix;
  size = reader->long_data_size > 0 ? reader->long_data_size : size;
  if (is_stand_in(reader, size)) {
    find_open_end(reader);
    return false;
  }

  // A pipe can stream if the header says that nothing follows the samples.
  segment->end = body + size;
  segment->next = segment->end + padding(syntax->alignment, size);
  if (reader->input->streaming && reader->form_end > 0 &&
      reader->form_end <= segment->next) {
    return false;
  }
  skip_body(reader, size);
  return true;
}

/// Loads a chunk's body. Returns false if the file ends inside it.
static bool
load_body(CliChunkReader* reader, uint64_t size)
{
  CliInput* const input = reader->input;
  const uint64_t start = reader->next + header_bytes(reader->syntax);
  unsigned char last = 0;
  if (size > INT64_MAX ||
      cli_input_read(input, start + size - 1, &last, 1) < 1) {
    return false;
  }

  // One byte over the limit is enough for cli_add_chunk() to leave it out.
  const size_t most = CLI_MAX_METADATA_BYTES + 1;
  reader->body = cli_input_load(input, start, size < most ? (size_t)size : most,
                                &reader->buffer);
  reader->body.big_endian = reader->syntax->big_endian;
  skip_body(reader, size);
  return true;
}

bool
cli_next_chunk(CliChunkReader* reader)
{
  uint64_t size = 0;
  bool more = read_header(reader, &size);
  if (more && !reader->data_start &&
      cli_chunk_is(reader, reader->syntax->data_id)) {
    if (!pass_data(reader, size)) {
      free(reader->buffer.data);
      return false;
    }
    more = read_header(reader, &size);
  }

  // A second data chunk ends the walk, so that it is reported as unread.
  if (more && !cli_chunk_is(reader, reader->syntax->data_id)) {
    if (load_body(reader, size)) {
      return true;
    }
    if (reader->next < reader->form_end) {
      cli_add_loss(reader->metadata, "a last chunk that is cut short");
    }
  }
  reader->segment->next = reader->data_start ? reader->next : CLI_UNKNOWN_SIZE;
  free(reader->buffer.data);
  return false;
}

void
cli_keep_chunk(CliChunkReader* reader, const char* what)
{
  for (size_t i = 0; i < sizeof dropped_ids / sizeof *dropped_ids; ++i) {
    if (cli_chunk_is(reader, dropped_ids[i])) {
      return;
    }
  }
  if (cli_chunk_is(reader, "id3 ") || cli_chunk_is(reader, "ID3 ")) {
    cli_read_id3(reader->body, reader->metadata);
    return;
  }

  CliChunk* const chunk = &reader->chunk;
  if (cli_chunk_is(reader, reader->syntax->layout_id)) {
    const CliSpeakers speakers = cli_read_apple_speakers(reader->body);
    reader->metadata->speakers = speakers;
    chunk->copied_to = CLI_AIFF | CLI_CAF;
    chunk->spare_in = speakers.known ? CLI_ANY_CONTAINER : 0;
    memcpy(chunk->id, "chan", 4);
    what = "the channel layout";
  }
  cli_add_chunk(reader->metadata, *chunk, what, reader->body);
}

void
cli_set_raw(CliChunkReader* reader,
            int format,
            uint64_t channels,
            double rate_hz)
{
  if ((format & SF_FORMAT_SUBMASK) && reader->data_start && channels > 0 &&
      channels < INT_MAX && rate_hz >= 1.0 && rate_hz < INT_MAX) {
    reader->segment->start = reader->data_start;
    reader->segment->raw = (SF_INFO){.samplerate = (int)lround(rate_hz),
                                     .channels = (int)channels,
                                     .format = SF_FORMAT_RAW | format};
  }
}

void
cli_put_chunk_id(CliBytes* out, const CliChunkSyntax* syntax, const char* id)
{
  cli_put(out, id, 4);
  cli_put(out, w64_suffix, syntax->id_bytes - 4);
}

void
cli_put_chunk_header(CliBytes* out,
                     const CliChunkSyntax* syntax,
                     const char* id,
                     uint64_t size)
{
  cli_put_chunk_id(out, syntax, id);
  size += syntax->size_counts_header ? header_bytes(syntax) : 0;
  (syntax->big_endian ? cli_put_be : cli_put_le)(out, size, syntax->size_bytes);
}

static void
put_body(CliBytes* out, const CliChunkSyntax* syntax, const CliBytes* body)
{
  cli_put(out, body->data, body->size);
  cli_put(out, NULL, padding(syntax->alignment, body->size));
}

void
cli_put_chunk(CliBytes* out,
              const CliChunkSyntax* syntax,
              const char* id,
              CliBytes* body)
{
  cli_put_chunk_header(out, syntax, id, body->size);
  put_body(out, syntax, body);
  free(body->data);
  *body = (CliBytes){0};
}

void
cli_put_kept_chunks(CliBytes* out,
                    const CliChunkSyntax* syntax,
                    const CliHeader* header)
{
  const CliMetadata* const metadata = header->metadata;
  const int channels = header->info.channels;
  bool needs_layout = syntax->layout_id &&
                      !cli_speakers_are_implied(&metadata->speakers, channels);
  for (size_t i = 0; i < metadata->chunk_count; ++i) {
    const CliChunk* const chunk = &metadata->chunks[i];
    if (!(chunk->copied_to & syntax->container)) {
      continue;
    }

    // These two have the same body in each container, under another id.
    const char* id = chunk->id;
    if (syntax->id3_id && strcmp(id, CLI_ID3_CHUNK) == 0) {
      id = syntax->id3_id;
    } else if (syntax->layout_id && strncmp(id, "chan", 4) == 0) {
      id = syntax->layout_id;
      needs_layout = false;
    }

    const size_t start = out->size;
    cli_put_chunk_header(out, syntax, id, chunk->body.size);
    memcpy(out->data + start + 4, chunk->id + 4, syntax->id_bytes - 4);
    put_body(out, syntax, &chunk->body);
  }

  CliBytes layout = {0};
  if (needs_layout &&
      cli_put_apple_speakers(&layout, &metadata->speakers, channels)) {
    cli_put_chunk(out, syntax, syntax->layout_id, &layout);
  }
  free(layout.data);
}

void
cli_put_tag_chunks(CliBytes* out,
                   const CliChunkSyntax* syntax,
                   const CliMetadata* metadata)
{
  const size_t count = metadata->tag_count;
  const char** const names = cli_alloc(count, sizeof *names);
  for (size_t i = 0; i < count; ++i) {
    names[i] = cli_tag_name(metadata, &metadata->tags[i], syntax->container);
  }

  for (size_t i = 0; i < count; ++i) {
    const char* const name = names[i];
    CliBytes text = {0};
    for (size_t j = i; name && j < count; ++j) {
      if (names[j] && strcmp(names[j], name) == 0) {
        cli_put_text(&text, j > i ? "; " : "");
        cli_put_text(&text, metadata->tags[j].value);
        names[j] = NULL;
      }
    }
    if (name) {
      cli_put(&text, NULL, syntax->container == CLI_WAV); // Its terminator
      cli_put_chunk(out, syntax, name, &text);
    }
  }
  free(names);
}
