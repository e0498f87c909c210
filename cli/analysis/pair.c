#include "cli/analysis/pair.h"

#include "cli/analysis/channel.h"
#include "cli/base/message.h"
#include "cli/base/progress.h"

#include <math.h>
#include <string.h>

#define CHUNK_SAMPLES 4096U

typedef struct {
  double peaks[CLI_MAX_CHANNELS];
  size_t places[CLI_MAX_CHANNELS];
  size_t frames;
} Survey;

/// A later peak counts only if it is 1% higher, so a steady signal is taken
/// from its start, which shows the delay.
static void
survey_file(Survey* survey, CliReader* reader)
{
  const CliAudioInfo* const info = cli_reader_info(reader);
  const size_t channels = (size_t)info->channels;
  double chunk[CHUNK_SAMPLES];
  size_t count = 0;
  do {
    count = cli_reader_read(reader, chunk, CHUNK_SAMPLES / channels);
    for (size_t i = 0; i < count; ++i) {
      for (size_t channel = 0; channel < channels; ++channel) {
        const double size = fabs(chunk[i * channels + channel]);
        if (size > 1.01 * survey->peaks[channel]) {
          survey->peaks[channel] = size;
          survey->places[channel] = survey->frames + i;
        }
      }
    }
    survey->frames += count;
    cli_progress("fit", (double)survey->frames / info->rate_hz,
                 (double)info->frames / info->rate_hz);
  } while (count == CHUNK_SAMPLES / channels);
  cli_progress_end();
}

static int
first_loud_channel(const Survey* survey)
{
  double peak = 0.0;
  for (int i = 0; i < CLI_MAX_CHANNELS; ++i) {
    peak = fmax(peak, survey->peaks[i]);
  }
  int channel = 0;
  while (survey->peaks[channel] < 0.1 * peak) {
    ++channel;
  }
  return channel + 1;
}

static int
channel_in(const CliReader* reader, int channel)
{
  return cli_reader_info(reader)->channels == 1 ? 1 : channel;
}

/// `excerpt` comes with the start and the length wanted.
static bool
read_excerpt(PhAudioExcerpt* excerpt,
             double* samples,
             CliReader* reader,
             int channel)
{
  const int own = channel_in(reader, channel);
  excerpt->samples = samples;
  return cli_reader_check_channel(reader, own) &&
         cli_channel_read(reader, own, NULL, &excerpt->start) &&
         cli_channel_read(reader, own, samples, &excerpt->frames);
}

static size_t
less_or_zero(size_t from, size_t amount)
{
  return from > amount ? from - amount : 0U;
}

static bool
read_both(CliPair* pair, CliReader* dry, CliReader* wet)
{
  const CliAudioInfo* const dry_info = cli_reader_info(dry);
  const CliAudioInfo* const wet_info = cli_reader_info(wet);
  pair->rate_hz = dry_info->rate_hz;
  if (wet_info->rate_hz != dry_info->rate_hz) {
    return CLI_FAIL("\"%s\" is sampled at %g Hz and \"%s\" at %g Hz; record "
                    "both at one rate",
                    dry_info->name, dry_info->rate_hz, wet_info->name,
                    wet_info->rate_hz);
  }
  if (dry_info->channels == 1 &&
      !cli_reader_check_channel(wet, pair->channel)) {
    return false;
  }

  Survey survey = {{0.0}, {0}, 0};
  survey_file(&survey, dry);
  if (pair->channel == 0 && dry_info->channels == 1 && wet_info->channels > 1) {
    Survey replies = {{0.0}, {0}, 0};
    survey_file(&replies, wet);
    pair->channel = first_loud_channel(&replies);
    if (!cli_reader_rewind(wet)) {
      return false;
    }
  } else if (pair->channel == 0) {
    pair->channel = first_loud_channel(&survey);
  }

  const size_t place = survey.places[channel_in(dry, pair->channel) - 1];
  const size_t centred = less_or_zero(place, CLI_PAIR_FRAMES / 2U);
  const size_t latest = less_or_zero(survey.frames, CLI_PAIR_FRAMES);
  pair->dry.start = centred < latest ? centred : latest;
  pair->dry.frames = CLI_PAIR_FRAMES;
  pair->wet.start = less_or_zero(pair->dry.start, CLI_PAIR_MAX_DELAY);
  pair->wet.frames =
    pair->dry.start - pair->wet.start + CLI_PAIR_FRAMES + CLI_PAIR_MAX_DELAY;
  pair->samples = cli_alloc(CLI_PAIR_FRAMES + pair->wet.frames, sizeof(double));
  return cli_reader_rewind(dry) &&
         read_excerpt(&pair->dry, pair->samples, dry, pair->channel) &&
         read_excerpt(&pair->wet, pair->samples + CLI_PAIR_FRAMES, wet,
                      pair->channel);
}

bool
cli_pair_read(CliPair* pair, const char* dry, const char* wet, int channel)
{
  *pair = (CliPair){.channel = channel};
  if (strcmp(dry, "-") == 0 && strcmp(wet, "-") == 0) {
    return CLI_FAIL("standard input cannot be both files; name one of them");
  }

  CliReader* const dry_reader = cli_reader_open(dry, CLI_READ_AGAIN);
  if (!dry_reader) {
    return false;
  }
  CliReader* const wet_reader = cli_reader_open(wet, CLI_READ_AGAIN);
  const bool ok = wet_reader && read_both(pair, dry_reader, wet_reader);
  if (wet_reader) {
    cli_reader_close(wet_reader);
  }
  cli_reader_close(dry_reader);
  return ok;
}
