#include "cli/audio/sample_format.h"

static const struct {
  int format;
  unsigned bytes;
} formats[] = {
  {SF_FORMAT_PCM_S8, 1}, {SF_FORMAT_PCM_U8, 1}, {SF_FORMAT_PCM_16, 2},
  {SF_FORMAT_PCM_24, 3}, {SF_FORMAT_PCM_32, 4}, {SF_FORMAT_FLOAT, 4},
  {SF_FORMAT_DOUBLE, 8},
};

unsigned
cli_sample_bytes(int format)
{
  for (size_t i = 0; i < sizeof formats / sizeof *formats; ++i) {
    if (formats[i].format == (format & SF_FORMAT_SUBMASK)) {
      return formats[i].bytes;
    }
  }
  return 0;
}

bool
cli_format_is_float(int format)
{
  const int subtype = format & SF_FORMAT_SUBMASK;
  return subtype == SF_FORMAT_FLOAT || subtype == SF_FORMAT_DOUBLE;
}

int
cli_sample_format(unsigned bytes, bool is_float)
{
  for (size_t i = 0; i < sizeof formats / sizeof *formats; ++i) {
    if (formats[i].bytes == bytes &&
        cli_format_is_float(formats[i].format) == is_float) {
      return formats[i].format;
    }
  }
  return 0;
}
