#include "cli/audio/wav.h"

#include <limits.h>
#include <string.h>

enum { TAG_PCM = 1, TAG_FLOAT = 3, TAG_EXTENSIBLE = 0xFFFE };

static const struct {
  int format;
  unsigned tag;
  unsigned bytes;
} encodings[] = {
  {SF_FORMAT_PCM_U8, TAG_PCM, 1},   {SF_FORMAT_PCM_S8, TAG_PCM, 1},
  {SF_FORMAT_PCM_16, TAG_PCM, 2},   {SF_FORMAT_PCM_24, TAG_PCM, 3},
  {SF_FORMAT_PCM_32, TAG_PCM, 4},   {SF_FORMAT_FLOAT, TAG_FLOAT, 4},
  {SF_FORMAT_DOUBLE, TAG_FLOAT, 8},
};

#define ENCODING_COUNT (sizeof encodings / sizeof *encodings)

unsigned
cli_sample_bytes(int format)
{
  for (size_t i = 0; i < ENCODING_COUNT; ++i) {
    if (encodings[i].format == (format & SF_FORMAT_SUBMASK)) {
      return encodings[i].bytes;
    }
  }
  return 0;
}

bool
cli_format_is_float(int format)
{
  const int encoding = format & SF_FORMAT_SUBMASK;
  return encoding == SF_FORMAT_FLOAT || encoding == SF_FORMAT_DOUBLE;
}

static uint64_t
get(const unsigned char* bytes, int count, bool big_endian)
{
  uint64_t value = 0;
  for (int i = 0; i < count; ++i) {
    value = value << 8U | bytes[big_endian ? i : count - 1 - i];
  }
  return value;
}

static bool
is(const unsigned char* bytes, const char* name)
{
  return memcmp(bytes, name, 4) == 0;
}

static void
read_format(const unsigned char* body, uint64_t size, CliWavLayout* layout)
{
  const bool big = layout->big_endian;
  uint64_t tag = get(body, 2, big);
  if (tag == TAG_EXTENSIBLE && size >= 40) {
    tag = get(body + 24, 2, big);
  }
  const uint64_t channels = get(body + 2, 2, big);
  const uint64_t rate_hz = get(body + 4, 4, big);
  const uint64_t bits = get(body + 14, 2, big);
  layout->frame_bytes = get(body + 12, 2, big);

  for (size_t i = 0; i < ENCODING_COUNT && rate_hz <= INT_MAX; ++i) {
    if (encodings[i].tag == tag && encodings[i].bytes == (bits + 7) / 8 &&
        encodings[i].bytes * channels == layout->frame_bytes) {
      layout->raw =
        (SF_INFO){.samplerate = (int)rate_hz,
                  .channels = (int)channels,
                  .format = SF_FORMAT_RAW | encodings[i].format |
                            (big ? SF_ENDIAN_BIG : SF_ENDIAN_LITTLE)};
      return;
    }
  }
}

/// Programs that stream write 0, or about 2 or 4 GiB. Some wrap past 4 GiB.
static bool
is_guess(uint64_t data, uint64_t offset, uint64_t riff, uint64_t file_bytes)
{
  if (data == 0) {
    return riff <= offset || riff == UINT32_MAX;
  }
  if (file_bytes == riff + 8) {
    return false;
  }
  return (data >= 0x7FFE0000 && data <= 0x80000000) || data >= 0xFFFE0000 ||
         (file_bytes != CLI_UNKNOWN_SIZE && file_bytes - offset > UINT32_MAX);
}

size_t
cli_wav_parse(const unsigned char* head,
              size_t size,
              uint64_t file_bytes,
              CliWavLayout* layout)
{
  size_t at = 12;
  if (size < at) {
    return at;
  }
  *layout = (CliWavLayout){.big_endian = is(head, "RIFX")};
  const bool rf64 = is(head, "RF64") || is(head, "BW64");
  if (!(rf64 || layout->big_endian || is(head, "RIFF")) ||
      !is(head + 8, "WAVE")) {
    return 0;
  }

  uint64_t long_size = 0;
  while (at + 8 <= size) {
    const unsigned char* const chunk = head + at;
    const uint64_t length = get(chunk + 4, 4, layout->big_endian);
    at += 8;
    if (is(chunk, "data")) {
      const uint64_t riff = get(head + 4, 4, layout->big_endian);
      const bool open =
        rf64 ? long_size == 0 : is_guess(length, at, riff, file_bytes);
      const uint64_t declared = rf64 ? long_size : length;
      layout->data_bytes = open ? CLI_UNKNOWN_SIZE : declared;
      return layout->raw.channels > 0 ? at : 0;
    }
    if (length > INT_MAX) {
      return 0;
    }

    at += (size_t)(length + length % 2);
    if (at <= size && length >= 16 && is(chunk, "fmt ")) {
      read_format(chunk + 8, length, layout);
    } else if (at <= size && length >= 16 && is(chunk, "ds64")) {
      long_size = get(chunk + 16, 8, false);
    }
  }
  return at + 8;
}

static unsigned char*
put(unsigned char* bytes, uint64_t value, int count)
{
  for (int i = 0; i < count; ++i, value >>= 8U) {
    *bytes++ = (unsigned char)value;
  }
  return bytes;
}

static unsigned char*
put_name(unsigned char* bytes, const char* name)
{
  return put(bytes, get((const unsigned char*)name, 4, false), 4);
}

void
cli_wav_header(const SF_INFO* info,
               uint64_t data_bytes,
               unsigned char header[CLI_WAV_HEADER_SIZE])
{
  const uint64_t sample = cli_sample_bytes(info->format);
  const uint64_t frame = sample * (uint64_t)info->channels;
  const bool fits = data_bytes < UINT32_MAX - CLI_WAV_HEADER_SIZE;

  unsigned char* at = put_name(header, "RIFF");
  at = put(at, fits ? data_bytes + CLI_WAV_HEADER_SIZE - 8 : UINT32_MAX, 4);
  at = put(put_name(put_name(at, "WAVE"), "fmt "), 16, 4);
  at = put(at, cli_format_is_float(info->format) ? TAG_FLOAT : TAG_PCM, 2);
  at = put(at, (uint64_t)info->channels, 2);
  at = put(at, (uint64_t)info->samplerate, 4);
  at = put(at, (uint64_t)info->samplerate * frame, 4);
  at = put(put(at, frame, 2), 8 * sample, 2);
  put(put_name(at, "data"), fits ? data_bytes : UINT32_MAX, 4);
}
