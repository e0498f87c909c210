// WAV, its big-endian form RIFX, and its two forms for large files: RF64 (EBU
// Tech 3306) and Sony's W64.

#include "cli/audio/chunks.h"
#include "cli/audio/sample_format.h"

#include <stdlib.h>
#include <string.h>

enum {
  FORMAT_PCM = 1,
  FORMAT_FLOAT = 3,
  FORMAT_MP2 = 0x50,
  FORMAT_MP3 = 0x55,
  FORMAT_EXTENSIBLE = 0xFFFE,
};

/// In an extensible file, the format's GUID is its number and one of these.
#define GUID_TAIL_BYTES 12
static const char plain_guid[] = "\0\0\x10\0\x80\0\0\xAA\0\x38\x9B\x71";
static const char ambisonic_guid[] =
  "\x21\x07\xD3\x11\x86\x44\xC8\xC1\xCA\0\0\0";

static const char w64_magic[] =
  "riff\x2E\x91\xCF\x11\xA5\xD6\x28\xDB\x04\xC1\0\0";

/// The body of RF64's ds64 chunk: three sizes of 64 bits, and an empty table.
#define DS64_BYTES 28U

static const CliChunkSyntax wav_syntax = {.container = CLI_WAV,
                                          .id_bytes = 4,
                                          .size_bytes = 4,
                                          .alignment = 2,
                                          .data_id = "data",
                                          .id3_id = "id3 "};

/// The numbers inside RIFX's chunks are big-endian, so no output can take them.
static const CliChunkSyntax rifx_syntax = {.big_endian = true,
                                           .id_bytes = 4,
                                           .size_bytes = 4,
                                           .alignment = 2,
                                           .data_id = "data"};

static const CliChunkSyntax w64_syntax = {.container = CLI_W64,
                                          .id_bytes = 16,
                                          .size_bytes = 8,
                                          .size_counts_header = true,
                                          .alignment = 8,
                                          .data_id = "data"};

typedef struct {
  uint64_t number; ///< A FORMAT_ value
  uint64_t channels;
  uint64_t rate_hz;
  uint64_t frame_bytes;
  uint64_t bits;
} Format;

static Format
read_format(CliCursor body, CliSpeakers* speakers)
{
  Format format = {.number = cli_take_number(&body, 2)};
  format.channels = cli_take_number(&body, 2);
  format.rate_hz = cli_take_number(&body, 4);
  cli_take(&body, 4); // Bytes a second
  format.frame_bytes = cli_take_number(&body, 2);
  format.bits = cli_take_number(&body, 2);
  if (format.number == FORMAT_EXTENSIBLE) {
    cli_take(&body, 4); // The extension's size, and the valid bits
    speakers->known = true;
    speakers->mask = (uint32_t)cli_take_number(&body, 4);
    format.number = cli_take_number(&body, 2);
    cli_take(&body, 2);
    speakers->ambisonic = body.left >= GUID_TAIL_BYTES &&
                          memcmp(body.at, ambisonic_guid, GUID_TAIL_BYTES) == 0;
  }
  return format;
}

/// The sample format of bare samples, or 0 for any other kind.
static int
raw_format(const Format* format)
{
  const unsigned bytes = (unsigned)(format->bits + 7) / 8;
  if ((format->number != FORMAT_PCM && format->number != FORMAT_FLOAT) ||
      bytes * format->channels != format->frame_bytes) {
    return 0;
  }
  const int subtype = cli_sample_format(bytes, format->number == FORMAT_FLOAT);
  return subtype == SF_FORMAT_PCM_S8 ? SF_FORMAT_PCM_U8 : subtype;
}

static void
read_info_list(CliChunkReader* reader)
{
  CliCursor list = reader->body;
  cli_take(&list, 4);
  while (list.left >= 8) {
    const CliCursor name = cli_take(&list, 4);
    const CliCursor value = cli_take(&list, cli_take_number(&list, 4));
    cli_add_tag(reader->metadata, CLI_WAV, name, value,
                reader->chunk.copied_to);
    cli_take(&list, list.left > 0 && *list.at == 0 ? value.left % 2 : 0);
  }
  reader->chunk.spare_in = CLI_ANY_CONTAINER;
}

static void
read_chunk(CliChunkReader* reader, uint64_t start, Format* format)
{
  const bool is_list = cli_chunk_is(reader, "LIST");
  if (cli_chunk_is(reader, "fmt ")) {
    *format = read_format(reader->body, &reader->metadata->speakers);
  } else if (cli_chunk_is(reader, "ds64")) {
    reader->form_end = start + 8 + cli_take_number(&reader->body, 8);
    reader->long_data_size = cli_take_number(&reader->body, 8);
  } else if (is_list && cli_starts_with(reader->body, "adtl")) {
    cli_keep_chunk(reader, "the cue points' labels");
  } else {
    if (is_list && cli_starts_with(reader->body, "INFO")) {
      read_info_list(reader);
    } else if (cli_chunk_is(reader, "bext") && reader->chunk.copied_to) {
      reader->chunk.copied_to = CLI_WAV | CLI_W64;
    }
    cli_keep_chunk(reader, NULL);
  }
}

static bool
read_form(const CliChunkSyntax* syntax,
          CliInput* input,
          CliSegment* segment,
          CliMetadata* metadata)
{
  const uint64_t start = segment->start;
  CliChunkReader reader = cli_start_form(syntax, input, segment, metadata);
  Format format = {0};
  while (cli_next_chunk(&reader)) {
    read_chunk(&reader, start, &format);
  }

  const int endian = syntax->big_endian ? SF_ENDIAN_BIG : SF_ENDIAN_LITTLE;
  cli_set_raw(&reader, raw_format(&format) | endian, format.channels,
              (double)format.rate_hz);
  if (reader.data_start &&
      (format.number == FORMAT_MP2 || format.number == FORMAT_MP3)) {
    segment->start = reader.data_start;
    segment->mpeg = true;
  }
  return true;
}

bool
cli_read_wav(CliInput* input, CliSegment* segment, CliMetadata* metadata)
{
  const bool rifx = cli_input_has(input, segment->start, "RIFX");
  return !cli_input_has(input, segment->start + 8, "WAVE") ||
         read_form(rifx ? &rifx_syntax : &wav_syntax, input, segment, metadata);
}

bool
cli_read_w64(CliInput* input, CliSegment* segment, CliMetadata* metadata)
{
  return read_form(&w64_syntax, input, segment, metadata);
}

static void
put_format(CliBytes* out, const CliChunkSyntax* syntax, const CliHeader* header)
{
  const CliSpeakers* const speakers = &header->metadata->speakers;
  const SF_INFO* const info = &header->info;
  const bool is_float = cli_format_is_float(info->format);
  const uint64_t number = is_float ? FORMAT_FLOAT : FORMAT_PCM;
  const uint64_t sample_bytes = cli_sample_bytes(info->format);
  const uint64_t frame_bytes = sample_bytes * (uint64_t)info->channels;

  // More programs read the plain form, so it is used where it loses nothing.
  const bool extensible =
    info->channels > 2 || !cli_speakers_are_implied(speakers, info->channels) ||
    (speakers->known && (header->metadata->container & (CLI_WAV | CLI_W64)));

  CliBytes body = {0};
  cli_put_le(&body, extensible ? FORMAT_EXTENSIBLE : number, 2);
  cli_put_le(&body, (uint64_t)info->channels, 2);
  cli_put_le(&body, (uint64_t)info->samplerate, 4);
  cli_put_le(&body, (uint64_t)info->samplerate * frame_bytes, 4);
  cli_put_le(&body, frame_bytes, 2);
  cli_put_le(&body, 8 * sample_bytes, 2);
  if (extensible) {
    cli_put_le(&body, 22, 2); // The size of the rest
    cli_put_le(&body, 8 * sample_bytes, 2);
    cli_put_le(&body, speakers->mask, 4);
    cli_put_le(&body, number, 4);
    cli_put(&body, speakers->ambisonic ? ambisonic_guid : plain_guid,
            GUID_TAIL_BYTES);
  } else if (is_float) {
    cli_put_le(&body, 0, 2);
  }
  cli_put_chunk(out, syntax, "fmt ", &body);

  if (is_float) {
    const bool fits = syntax->size_bytes == 8 || header->frames < UINT32_MAX;
    cli_put_le(&body, fits ? header->frames : UINT32_MAX, syntax->size_bytes);
    cli_put_chunk(out, syntax, "fact", &body);
  }
}

static void
put_info_list(CliBytes* out, const CliMetadata* metadata)
{
  CliBytes list = {0};
  cli_put_text(&list, "INFO");
  cli_put_tag_chunks(&list, &wav_syntax, metadata);
  if (list.size > 4) {
    cli_put_chunk(out, &wav_syntax, "LIST", &list);
  }
  free(list.data);
}

void
cli_write_wav(const CliHeader* header, CliBytes* out)
{
  CliBytes chunks = {0};
  put_format(&chunks, &wav_syntax, header);
  cli_put_kept_chunks(&chunks, &wav_syntax, header);
  put_info_list(&chunks, header->metadata);

  const bool has_ds64 = header->rf64 || header->room_for_rf64;
  const uint64_t data = cli_data_bytes(header);
  const uint64_t form =
    4 + (has_ds64 ? 8 + DS64_BYTES : 0U) + chunks.size + 8 + data + data % 2;
  const bool fits = data < UINT32_MAX && form < UINT32_MAX && !header->rf64;
  const bool rf64 = has_ds64 && !fits;

  cli_put_chunk_header(out, &wav_syntax, rf64 ? "RF64" : "RIFF",
                       fits ? form : UINT32_MAX);
  cli_put_text(out, "WAVE");
  if (has_ds64) {
    CliBytes sizes = {0};
    cli_put_le(&sizes, rf64 ? form : 0, 8);
    cli_put_le(&sizes, rf64 ? data : 0, 8);
    cli_put_le(&sizes, rf64 ? header->frames : 0, 8);
    cli_put_le(&sizes, 0, 4);
    cli_put_chunk(out, &wav_syntax, rf64 ? "ds64" : "JUNK", &sizes);
  }
  cli_put(out, chunks.data, chunks.size);
  cli_put_chunk_header(out, &wav_syntax, "data", fits ? data : UINT32_MAX);
  free(chunks.data);
}

void
cli_write_w64(const CliHeader* header, CliBytes* out)
{
  const uint64_t data = cli_data_bytes(header);
  CliBytes chunks = {0};
  cli_put_chunk_id(&chunks, &w64_syntax, "wave");
  put_format(&chunks, &w64_syntax, header);
  cli_put_kept_chunks(&chunks, &w64_syntax, header);
  cli_put_chunk_header(&chunks, &w64_syntax, "data", data);

  cli_put(out, w64_magic, CLI_CHUNK_ID_BYTES);
  cli_put_le(out, 24 + chunks.size + data + cli_data_padding(CLI_W64, data), 8);
  cli_put(out, chunks.data, chunks.size);
  free(chunks.data);
}
