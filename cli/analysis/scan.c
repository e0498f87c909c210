#include "cli/analysis/scan.h"

#include "cli/analysis/background.h"
#include "cli/analysis/channel.h"
#include "cli/base/progress.h"
#include "cli/options/setup.h"
#include "core/math/constants.h"
#include "core/measure/steady.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define BLOCK_FRAMES 4096U

/// More steady tones than this are music, and would fill the memory.
#define MAX_STEPS 2000

/// The search of one channel.
typedef struct {
  CliScan* scan;
  PhSteady* finder; ///< NULL for a channel that is not wanted
  int number;
  uint64_t first_frame; ///< Of the part that is searched
} Channel;

bool
cli_read_scan_options(const CliArgs* args, CliScanOptions* options)
{
  return cli_integer(args, "channel", 1, CLI_MAX_CHANNELS, &options->channel) &&
         cli_number(args, "start", PH_UNIT_SECONDS, 0.0, CLI_MAX_SECONDS,
                    &options->start_seconds) &&
         cli_number(args, "seconds", PH_UNIT_SECONDS, 0.001, CLI_MAX_SECONDS,
                    &options->seconds);
}

static bool
check_options(const CliReader* reader, const CliScanOptions* options)
{
  const CliAudioInfo* const info = cli_reader_info(reader);
  const double top_hz = 0.5 * info->rate_hz;
  if (options->meter.freq_hz >= top_hz) {
    return CLI_FAIL("%s ends at %g Hz, half its rate; give a --freq under that",
                    info->name, top_hz);
  }
  const double band_top_hz =
    ph_meter_band_top_hz(&options->meter, info->rate_hz);
  if (options->meter.highpass_hz >= band_top_hz) {
    return CLI_FAIL(
      "the band of %s ends at %g Hz; give a --highpass under that", info->name,
      band_top_hz);
  }
  if (options->meter.bandwidth_hz > top_hz) {
    cli_warn("%s ends at %g Hz, half its rate, so the band ends there too",
             info->name, top_hz);
  }
  return cli_reader_check_channel(reader, options->channel);
}

static size_t
mute_faults(double* samples, size_t count)
{
  size_t faults = 0;
  for (size_t i = 0; i < count; ++i) {
    if (!(fabs(samples[i]) <= CLI_MAX_SAMPLE)) {
      samples[i] = 0.0;
      ++faults;
    }
  }
  return faults;
}

/// Feeds each channel that has a finder. Returns the frames that were read.
static uint64_t
feed(CliReader* reader, const Channel* searches, uint64_t first, uint64_t end)
{
  const CliAudioInfo* const info = cli_reader_info(reader);
  const size_t channels = (size_t)info->channels;
  const double total = fmin((double)info->frames, (double)end);
  double* const block = cli_alloc(BLOCK_FRAMES * channels, sizeof(double));
  uint64_t position = 0;
  size_t faults = 0;
  while (position < end) {
    const uint64_t left = (position < first ? first : end) - position;
    const size_t wanted = left < BLOCK_FRAMES ? (size_t)left : BLOCK_FRAMES;
    const size_t frames = cli_reader_read(reader, block, wanted);
    if (position >= first) {
      faults += mute_faults(block, frames * channels);
      for (size_t c = 0; c < channels; ++c) {
        if (searches[c].finder) {
          ph_steady_feed(searches[c].finder, block + c, frames, channels);
        }
      }
    }
    position += frames;
    end = frames < wanted ? position : end;
    cli_progress("Measuring", (double)position / info->rate_hz,
                 total / info->rate_hz);
  }

  cli_progress_end();
  free(block);
  if (faults > 0) {
    cli_warn("%s has %zu samples that are NaN, infinite or absurd; they were "
             "taken as zero",
             info->name, faults);
  }
  return position;
}

static void
explain_failure(const CliAudioInfo* info,
                const CliScanOptions* options,
                const PhMainTone* result)
{
  const double freq_hz = result->tone.measurement.spectrum.freq_hz;
  const double start =
    options->start_seconds + (double)result->tone.span.start / info->rate_hz;
  const double seconds =
    (double)ph_range_length(result->tone.span) / info->rate_hz;
  if (options->meter.highpass_hz > 0.0 && options->meter.freq_hz == 0.0 &&
      result->status >= PH_STEADY_NONE) {
    cli_error("%s: no steady tone stands out above %g Hz; keep --highpass "
              "under the tone, or name the tone with --freq",
              info->name, options->meter.highpass_hz);
    return;
  }
  switch (result->status) {
  case PH_STEADY_SILENT:
    cli_error("%s: no steady tone, only silence; check the channel and the "
              "recording",
              info->name);
    break;
  case PH_STEADY_TOO_SHORT:
    cli_error("%s: no steady tone in so short a time; give four cycles and %u "
              "samples at least",
              info->name, PH_METER_MIN_FRAMES);
    break;
  case PH_STEADY_MINOR:
  case PH_STEADY_SEVERAL:
    cli_error("%s: no steady tone stands out from the rest; if %.5g Hz is the "
              "test tone, give --start %.3f --seconds %.3f%s",
              info->name, freq_hz, start, seconds,
              result->status == PH_STEADY_SEVERAL
                ? "; measure --steps lists them all"
                : "");
    break;
  default:
    if (options->meter.freq_hz > 0.0) {
      cli_error("%s: no steady tone at %g Hz; check --freq, or leave it out",
                info->name, options->meter.freq_hz);
    } else {
      cli_error(
        "%s: no steady tone; THD needs a test tone, not noise, music "
        "or a sweep, so record one, or give --freq if one is buried here",
        info->name);
    }
  }
}

void
cli_keep_samples(CliFileTone* tone, const double* samples, size_t frames)
{
  free(tone->samples);
  tone->samples = cli_alloc(frames, sizeof(double));
  tone->frames = frames;
  if (frames > 0) {
    memcpy(tone->samples, samples, frames * sizeof(double));
  }
}

/// Adds a tone to the scan, after the others of its channel. Returns it, or
/// NULL if there are too many.
static CliFileTone*
add_tone(const Channel* channel, const PhSteadyTone* tone)
{
  CliScan* const scan = channel->scan;
  if (scan->count > MAX_STEPS) {
    return NULL;
  }
  scan->tones = cli_need(
    realloc(scan->tones, ((size_t)scan->count + 1U) * sizeof *scan->tones));
  CliFileTone* added = scan->tones + scan->count++;
  for (; added > scan->tones && added[-1].channel > channel->number; --added) {
    added[0] = added[-1];
  }

  const double rate_hz = scan->info.rate_hz;
  *added = (CliFileTone){
    .measurement = tone->measurement,
    .channel = channel->number,
    .start_seconds =
      (double)(channel->first_frame + tone->span.start) / rate_hz,
    .seconds = (double)ph_range_length(tone->span) / rate_hz,
    .clipped = ph_steady_tone_is_clipped(tone),
    .buried = tone->buried,
    .wavers = tone->wavers,
    .breaks = tone->breaks,
    .break_seconds =
      (double)(channel->first_frame + tone->first_break) / rate_hz,
    .rounding_power = cli_rounding_power(&scan->info, &tone->measurement)};
  return added;
}

static void
add_step(void* channel, const PhSteadyTone* tone)
{
  add_tone(channel, tone);
}

static bool
finish_channels(CliScan* scan,
                const Channel* channels,
                const CliScanOptions* options)
{
  const PhMainTone* failure = NULL;
  for (const Channel* channel = channels;
       channel < channels + scan->info.channels; ++channel) {
    if (!channel->finder) {
      continue;
    }
    const PhMainTone* const result = ph_steady_finish(channel->finder);
    if (result->status == PH_STEADY_FOUND && !scan->steps) {
      CliFileTone* const tone = cli_need(add_tone(channel, &result->tone));
      tone->varies = result->varies;
      tone->other_hz = result->other_hz;
      cli_keep_samples(tone, result->tone.samples, result->tone.sample_count);
    } else if (!failure || result->status > failure->status) {
      failure = result;
    }
  }

  if (scan->count > MAX_STEPS) {
    return CLI_FAIL(
      "%s has more than %d steady tones; pick a part with --channel, or "
      "--start and --seconds",
      scan->info.name, MAX_STEPS);
  }
  if (scan->count == 0 && failure) {
    explain_failure(&scan->info, options, failure);
  }
  cli_drop_background(scan);
  return scan->count > 0;
}

bool
cli_scan_reader(CliScan* scan, CliReader* reader, const CliScanOptions* options)
{
  const CliAudioInfo* const info = cli_reader_info(reader);
  if (!check_options(reader, options)) {
    return false;
  }
  *scan =
    (CliScan){.info = *info, .meter = options->meter, .steps = options->steps};

  const uint64_t first =
    (uint64_t)round(options->start_seconds * info->rate_hz);
  const uint64_t length = (uint64_t)round(options->seconds * info->rate_hz);
  PhMeter* const meter = cli_need(ph_steady_meter_new(info->rate_hz));
  Channel channels[CLI_MAX_CHANNELS] = {{0}};
  for (int c = 0; c < info->channels; ++c) {
    if (options->channel == 0 || options->channel == c + 1) {
      PhSteady* const finder =
        cli_need(ph_steady_new(meter, info->rate_hz, &scan->meter));
      channels[c] = (Channel){scan, finder, c + 1, first};
      ph_steady_listen(finder, scan->steps ? add_step : NULL, &channels[c]);
    }
  }

  const uint64_t frames =
    feed(reader, channels, first, length > 0 ? first + length : UINT64_MAX);
  const bool ok =
    !cli_reader_failed(reader) &&
    (first == 0 || frames > first ||
     CLI_FAIL("%s is only %.3f s long; give a --start before that", info->name,
              (double)frames / info->rate_hz)) &&
    finish_channels(scan, channels, options);

  for (int c = 0; c < info->channels; ++c) {
    ph_steady_free(channels[c].finder);
  }
  ph_meter_free(meter);
  if (!ok) {
    cli_scan_free(scan);
  }
  return ok;
}

bool
cli_scan_file(CliScan* scan, const char* path, const CliScanOptions* options)
{
  CliReader* const reader = cli_reader_open(path, CLI_READ_ONCE);
  const bool ok = reader && cli_scan_reader(scan, reader, options);
  cli_reader_close(reader);
  return ok;
}

void
cli_scan_free(CliScan* scan)
{
  for (int i = 0; i < scan->count; ++i) {
    free(scan->tones[i].samples);
  }
  free(scan->tones);
  scan->tones = NULL;
  scan->count = 0;
}
