#include "cli/audio/format.h"

#include "cli/audio/sample_format.h"

#include <string.h>
#include <strings.h>
#include <sys/stat.h>

/// FLAC's own limits, as libsndfile's encoder has them.
#define MAX_FLAC_CHANNELS 8
#define MAX_FLAC_SAMPLE_BYTES 3

static const struct {
  const char* extension;
  CliContainer container;
} extensions[] = {
  {".wav", CLI_WAV},   {".wave", CLI_WAV},  {".rf64", CLI_WAV},
  {".w64", CLI_W64},   {".aif", CLI_AIFF},  {".aiff", CLI_AIFF},
  {".aifc", CLI_AIFF}, {".flac", CLI_FLAC}, {".caf", CLI_CAF},
  {".au", CLI_AU},
};

/// In the order of the choices of --format.
static const int sample_formats[] = {SF_FORMAT_PCM_16, SF_FORMAT_PCM_24,
                                     SF_FORMAT_PCM_32, SF_FORMAT_FLOAT,
                                     SF_FORMAT_DOUBLE};

static bool
choose_container(const char* path, CliHeader* header)
{
  struct stat status;
  const bool stream = strcmp(path, "-") == 0 ||
                      (stat(path, &status) == 0 && !S_ISREG(status.st_mode));
  const char* const dot = strrchr(path, '.');
  header->container = CLI_WAV;
  header->rf64 = dot && strcasecmp(dot, ".rf64") == 0;
  for (size_t i = 0; dot && i < sizeof extensions / sizeof *extensions; ++i) {
    if (strcasecmp(dot, extensions[i].extension) == 0) {
      header->container = extensions[i].container;
      return true;
    }
  }
  return stream ||
         CLI_FAIL("the name %s picks no container; end it with .wav, .flac, "
                  ".aiff, .w64, .rf64, .caf or .au",
                  path);
}

/// Sets the sample format. Returns false if the container cannot hold it.
static bool
set_format(CliHeader* header, int format)
{
  const unsigned bytes = cli_sample_bytes(format);
  const bool is_wav = header->container & (CLI_WAV | CLI_W64);
  int subtype = format & SF_FORMAT_SUBMASK;
  if (bytes == 1) {
    subtype = is_wav ? SF_FORMAT_PCM_U8 : SF_FORMAT_PCM_S8;
  }
  if (header->container == CLI_FLAC) {
    header->info.format = SF_FORMAT_FLAC | subtype;
    return bytes > 0 && bytes <= MAX_FLAC_SAMPLE_BYTES;
  }
  header->info.format =
    SF_FORMAT_RAW | subtype | (is_wav ? SF_ENDIAN_LITTLE : SF_ENDIAN_BIG);
  return bytes > 0;
}

static bool
choose_samples(const CliArgs* args,
               const char* path,
               int source_format,
               CliHeader* header)
{
  int choice = -1;
  if (!cli_choice(args, "format", &choice)) {
    return false;
  }
  if (choice >= 0) {
    return set_format(header, sample_formats[choice]) ||
           CLI_FAIL("%s cannot hold --format %s; give pcm24, or write a .wav",
                    path, cli_text(args, "format"));
  }

  if (!set_format(header, source_format)) {
    const bool is_flac = header->container == CLI_FLAC;
    set_format(header, is_flac ? SF_FORMAT_PCM_24 : SF_FORMAT_FLOAT);

    // A codec such as MP3 has no sample format that could be kept.
    if (cli_sample_bytes(source_format) > 0) {
      cli_warn("%s cannot keep the input's sample format, so it is pcm24",
               path);
    }
  }
  return true;
}

bool
cli_choose_format(const CliArgs* args,
                  const char* path,
                  const CliAudioInfo* source,
                  CliHeader* header)
{
  *header = (CliHeader){
    .info = {.samplerate = (int)source->rate_hz, .channels = source->channels},
    .frames = source->frames > 0 ? (uint64_t)source->frames : CLI_UNKNOWN_SIZE};
  return choose_container(path, header) &&
         (header->container != CLI_FLAC ||
          source->channels <= MAX_FLAC_CHANNELS ||
          CLI_FAIL("%s cannot hold %d channels; write a .wav", path,
                   source->channels)) &&
         choose_samples(args, path, source->format, header);
}
