#include "cli/analysis/pair.h"

#include "cli/analysis/channel.h"
#include "cli/analysis/probe_reply.h"
#include "cli/base/message.h"
#include "cli/base/progress.h"
#include "cli/device/device.h"
#include "core/math/constants.h"
#include "core/measure/capture_signal.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define CHUNK_SAMPLES 4096U

/// A channel whose peak is within 20 dB of the file's has a signal.
#define LOUD_SHARE 0.1

static bool
read_memory(void* source, long start, long frames, double* samples)
{
  const CliTrack* const track = source;
  for (long i = 0; i < frames; ++i) {
    samples[i] = (double)track->samples[start + i];
  }
  return true;
}

static bool
read_file(void* source, long start, long frames, double* samples)
{
  CliTrack* const track = source;

  if (start < track->position) {
    track->position = 0;
    if (!cli_reader_rewind(track->reader)) {
      return false;
    }
  }

  const int channel = track->channel > 0 ? track->channel : 1;
  size_t skipped = (size_t)(start - track->position);
  size_t count = (size_t)frames;
  track->position = start + frames;
  return cli_channel_read(track->reader, channel, NULL, &skipped) &&
         cli_channel_read(track->reader, channel, samples, &count) &&
         !cli_reader_failed(track->reader) &&
         (count == (size_t)frames ||
          CLI_FAIL("\"%s\" became shorter while it was read; try again",
                   track->name));
}

/// Takes over the samples.
static void
hold_samples(CliTrack* track, float* samples, size_t frames)
{
  track->samples = samples;
  track->signal = (PhSignal){read_memory, track, (long)frames};
}

/// Opens a file, and reads it through for its length and its channels' peaks.
static bool
open_file(CliTrack* track, const char* path, double peaks[CLI_MAX_CHANNELS])
{
  track->name = path;
  track->reader = cli_reader_open(path, CLI_READ_AGAIN);
  if (!track->reader) {
    return false;
  }

  const CliAudioInfo* const info = cli_reader_info(track->reader);
  const size_t channels = (size_t)info->channels;
  double chunk[CHUNK_SAMPLES];
  size_t count = 0;
  do {
    count = cli_reader_read(track->reader, chunk, CHUNK_SAMPLES / channels);
    for (size_t i = 0; i < count; ++i) {
      for (size_t channel = 0; channel < channels; ++channel) {
        peaks[channel] =
          fmax(peaks[channel], fabs(chunk[i * channels + channel]));
      }
    }
    track->position += (long)count;
    cli_progress("read", (double)track->position / info->rate_hz,
                 (double)info->frames / info->rate_hz);
  } while (count == CHUNK_SAMPLES / channels);
  cli_progress_end();

  track->signal = (PhSignal){read_file, track, track->position};
  return !cli_reader_failed(track->reader);
}

/// The first channel but `skipped` that has a signal, from 1; or 0.
static int
loud_channel(const double peaks[CLI_MAX_CHANNELS], int skipped)
{
  double peak = 0.0;
  for (int i = 0; i < CLI_MAX_CHANNELS; ++i) {
    peak = fmax(peak, peaks[i]);
  }
  for (int i = 0; i < CLI_MAX_CHANNELS; ++i) {
    if (i + 1 != skipped && peaks[i] >= LOUD_SHARE * peak) {
      return i + 1;
    }
  }
  return 0;
}

static bool
is_mono(const CliTrack* track)
{
  return cli_reader_info(track->reader)->channels == 1;
}

static bool
choose_channel(CliTrack* track, int channel)
{
  track->channel = is_mono(track) ? 0 : channel;
  return cli_reader_check_channel(track->reader, track->channel);
}

bool
cli_pair_open_files(CliPair* pair,
                    const char* dry,
                    const char* wet,
                    int channel)
{
  *pair = (CliPair){0};
  if (strcmp(dry, "-") == 0 && strcmp(wet, "-") == 0) {
    return CLI_FAIL("standard input cannot be both files; name one of them");
  }

  double dry_peaks[CLI_MAX_CHANNELS] = {0.0};
  double wet_peaks[CLI_MAX_CHANNELS] = {0.0};
  if (!open_file(&pair->dry, dry, dry_peaks) ||
      !open_file(&pair->wet, wet, wet_peaks)) {
    return false;
  }

  const CliAudioInfo* const dry_info = cli_reader_info(pair->dry.reader);
  const CliAudioInfo* const wet_info = cli_reader_info(pair->wet.reader);
  pair->rate_hz = dry_info->rate_hz;
  if (wet_info->rate_hz != dry_info->rate_hz) {
    return CLI_FAIL(
      "\"%s\" is sampled at %g Hz and \"%s\" at %g Hz; record both at one rate",
      dry_info->name, dry_info->rate_hz, wet_info->name, wet_info->rate_hz);
  }
  if (is_mono(&pair->dry) &&
      !cli_reader_check_channel(pair->wet.reader, channel)) {
    return false;
  }

  const int chosen =
    channel > 0 ? channel
                : loud_channel(is_mono(&pair->dry) ? wet_peaks : dry_peaks, 0);
  if (channel == 0 && !is_mono(&pair->wet)) {
    // A device may be much quieter than a loopback beside it.
    wet_peaks[chosen - 1] *= LOUD_SHARE;
    pair->other_channel = loud_channel(wet_peaks, chosen);
  }
  return choose_channel(&pair->dry, chosen) &&
         choose_channel(&pair->wet, chosen);
}

bool
cli_pair_open_device(CliPair* pair, const CliArgs* args, double rate_hz)
{
  *pair = (CliPair){0};
  double level_db = 0.0;
  CliDevice* const device = cli_probe_read_level(args, &level_db)
                              ? cli_device_open(args, rate_hz)
                              : NULL;
  if (!device) {
    return false;
  }

  const CliDeviceInfo* const info = cli_device_info(device);
  pair->device_name = cli_format("%s", info->name);
  pair->wet.name = pair->device_name;
  pair->rate_hz = info->rate_hz;
  const size_t frames = ph_capture_frames(info->rate_hz);
  hold_samples(&pair->dry, cli_alloc(frames, sizeof(float)), frames);
  ph_capture_signal(pair->dry.samples, info->rate_hz, info->rate_hz,
                    ph_from_db(level_db));
  hold_samples(&pair->wet, cli_device_run(device, pair->dry.samples, frames),
               frames + info->tail_frames);
  cli_device_close(device);
  return pair->wet.samples;
}

bool
cli_pair_open_recording(CliPair* pair, const CliArgs* args)
{
  *pair = (CliPair){0};
  CliProbeReply reply = {0};
  const bool found = cli_probe_read_recording(&reply, args);
  if (found) {
    const CliProbeCapture capture = cli_probe_capture(&reply);
    hold_samples(&pair->dry, capture.dry, capture.frames);
    hold_samples(&pair->wet, capture.wet, capture.frames);
    pair->wet.name = cli_text(args, "recorded");
    pair->wet.channel = reply.channel;
    pair->rate_hz = capture.rate_hz;
    pair->removed_frames = capture.delay_frames;
  }
  cli_probe_reply_free(&reply);
  return found;
}

static void
close_track(CliTrack* track)
{
  if (track->reader) {
    cli_reader_close(track->reader);
  }
  free(track->samples);
}

void
cli_pair_close(CliPair* pair)
{
  close_track(&pair->wet);
  close_track(&pair->dry);
  free(pair->device_name);
}
