#include "cli/audio/format.h"

#include "cli/audio/wav.h"

#include <string.h>
#include <strings.h>
#include <sys/stat.h>

/// What a 32-bit size can count, less room for a header.
#define MAX_SHORT_BYTES (4294967295.0 - 4096.0)

static const struct {
  const char* extension;
  int container;
} containers[] = {
  {".wav", SF_FORMAT_WAV},   {".wave", SF_FORMAT_WAV},
  {".rf64", SF_FORMAT_RF64}, {".w64", SF_FORMAT_W64},
  {".aif", SF_FORMAT_AIFF},  {".aiff", SF_FORMAT_AIFF},
  {".aifc", SF_FORMAT_AIFF}, {".flac", SF_FORMAT_FLAC},
  {".caf", SF_FORMAT_CAF},   {".au", SF_FORMAT_AU},
};

/// In the order of the choices of --format.
static const int encodings[] = {SF_FORMAT_PCM_16, SF_FORMAT_PCM_24,
                                SF_FORMAT_PCM_32, SF_FORMAT_FLOAT,
                                SF_FORMAT_DOUBLE};

static bool
choose_container(const char* path, int* container)
{
  const char* const dot = strrchr(path, '.');
  *container = 0;
  for (size_t i = 0; dot && i < sizeof containers / sizeof *containers; ++i) {
    if (strcasecmp(dot, containers[i].extension) == 0) {
      *container = containers[i].container;
    }
  }

  struct stat status;
  const bool stream = strcmp(path, "-") == 0 ||
                      (stat(path, &status) == 0 && !S_ISREG(status.st_mode));
  if (stream && (!*container || *container == SF_FORMAT_WAV)) {
    *container = SF_FORMAT_RAW | SF_ENDIAN_LITTLE;
  }
  return *container ||
         CLI_FAIL("the name %s picks no container; end it with .wav, .flac, "
                  ".aiff, .w64, .rf64, .caf or .au",
                  path);
}

static bool
try_encoding(SF_INFO* info, int container, int encoding)
{
  info->format = container | encoding;
  return cli_sample_bytes(encoding) > 0 && sf_format_check(info);
}

static bool
keep_encoding(SF_INFO* info, int container, int format)
{
  if (cli_sample_bytes(format) != 1) {
    return try_encoding(info, container, format & SF_FORMAT_SUBMASK);
  }
  // Eight bits are unsigned in the WAV family, and signed elsewhere.
  const bool signed_bytes = container == SF_FORMAT_AIFF;
  return (!signed_bytes && try_encoding(info, container, SF_FORMAT_PCM_U8)) ||
         try_encoding(info, container, SF_FORMAT_PCM_S8);
}

static bool
choose_encoding(const CliArgs* args,
                const char* path,
                int source_format,
                int container,
                SF_INFO* info)
{
  int choice = -1;
  if (!cli_choice(args, "format", &choice)) {
    return false;
  }
  if (!try_encoding(info, container, SF_FORMAT_PCM_24)) {
    return CLI_FAIL("%s cannot hold %d channels; write a .wav", path,
                    info->channels);
  }
  if (choice >= 0) {
    return try_encoding(info, container, encodings[choice]) ||
           CLI_FAIL("%s cannot hold --format %s; give pcm24, or write a .wav",
                    path, cli_text(args, "format"));
  }

  if (!keep_encoding(info, container, source_format)) {
    const bool floats = try_encoding(info, container, SF_FORMAT_FLOAT);
    info->format = container | (floats ? SF_FORMAT_FLOAT : SF_FORMAT_PCM_24);
    if (source_format) {
      cli_warn("%s cannot keep the input's sample format, so it is %s", path,
               floats ? "float" : "pcm24");
    }
  }
  return true;
}

bool
cli_choose_format(const CliArgs* args,
                  const char* path,
                  const CliAudioInfo* source,
                  SF_INFO* info)
{
  *info =
    (SF_INFO){.samplerate = (int)source->rate_hz, .channels = source->channels};
  int container = 0;
  if (!choose_container(path, &container) ||
      !choose_encoding(args, path, source->format, container, info)) {
    return false;
  }

  const int encoding = info->format & SF_FORMAT_SUBMASK;
  const bool large =
    (double)source->frames * source->channels * cli_sample_bytes(encoding) >
    MAX_SHORT_BYTES;
  if (container == SF_FORMAT_WAV && (large || source->frames == 0)) {
    info->format = SF_FORMAT_RF64 | encoding;
  } else if (container == SF_FORMAT_WAV && source->channels > 2) {
    info->format = SF_FORMAT_WAVEX | encoding;
  }
  return !large || container != SF_FORMAT_AIFF ||
         CLI_FAIL("%s would pass AIFF's limit of 4 GiB; write a .wav or a .w64",
                  path);
}
