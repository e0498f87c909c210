#include "cli/analysis/probe_reply.h"

#include "cli/analysis/channel.h"
#include "core/math/constants.h"
#include "core/math/sinc.h"
#include "core/math/sums.h"
#include "core/measure/capture_signal.h"
#include "core/measure/probe_latency.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define BLOCK_FRAMES 4096U

/// A file is searched in windows of twice this length that overlap by half, so
/// one of them holds the whole signal, however slowly it ran.
#define HOP_SECONDS 66.0

/// A channel with less than this share of another's power holds its crosstalk.
#define MAX_CROSSTALK 1e-3

/// No crystal, tape or turntable is this far off.
#define ODD_CLOCK_PPM 20000.0

/// A device that is run here shares the signal's clock. It can still seem off
/// by this much, if it changes with time as a phaser does.
#define FALSE_CLOCK_PPM 5.0

bool
cli_probe_read_level(const CliArgs* args, double* level_db)
{
  double amplitude = 0.0;
  *level_db = PH_PROBE_DEFAULT_LEVEL_DB;
  if (!cli_not_both(args, "level", "amplitude") ||
      !cli_number(args, "level", PH_UNIT_DB, PH_PROBE_MIN_LEVEL_DB,
                  PH_PROBE_MAX_LEVEL_DB, level_db) ||
      !cli_number(args, "amplitude", PH_UNIT_SHARE, 0.001, 250.0, &amplitude)) {
    return false;
  }
  *level_db = amplitude > 0.0 ? ph_to_db(amplitude) : *level_db;
  return true;
}

bool
cli_probe_signal_init(PhProbeSignal* signal, double level_db, double rate_hz)
{
  ph_probe_signal_init(signal, level_db, rate_hz);
  return rate_hz >= PH_PROBE_MIN_RATE_HZ ||
         CLI_FAIL("a rate of %g Hz cannot carry the probe signal; use %g Hz or "
                  "more",
                  rate_hz, PH_PROBE_MIN_RATE_HZ);
}

static PhProbeStatus
find(PhProbeReply* reply)
{
  const PhProbeStatus status = ph_probe_find(reply);
  cli_need(status == PH_PROBE_NO_MEMORY ? NULL : reply);
  return status;
}

static void
align(CliProbeReply* reply, double late_seconds)
{
  cli_need(ph_probe_align(&reply->found, late_seconds) ? reply : NULL);
  if (fabs(cli_probe_clock_ppm(reply)) > ODD_CLOCK_PPM) {
    cli_warn(
      "the reply runs at %.4f times the signal's speed, so it was played "
      "or recorded at the wrong sample rate; frequencies are given as "
      "they were made",
      1.0 + 1e-6 * cli_probe_clock_ppm(reply));
  }
}

bool
cli_probe_run_device(CliProbeReply* reply, CliDevice* device, double level_db)
{
  const CliDeviceInfo* const info = cli_device_info(device);
  PhProbeReply* const found = &reply->found;
  if (!cli_probe_signal_init(&found->signal, level_db, info->rate_hz)) {
    return false;
  }

  const size_t frames = ph_probe_signal_frames(&found->signal);
  float* const sent = cli_alloc(frames, sizeof *sent);
  ph_probe_signal_write(&found->signal, sent);
  reply->name = info->name;
  found->samples = reply->samples = cli_device_run(device, sent, frames);
  found->frames = frames + info->tail_frames;
  found->rate_hz = info->rate_hz;
  free(sent);
  if (!reply->samples) {
    return false;
  }

  // A narrow filter can blur the markers. The signal is known here, so the
  // sweep alone then finds the latency.
  const bool marked = find(found) == PH_PROBE_FOUND;
  found->start = marked ? found->start : 0.0;
  if (!marked || fabs(cli_probe_clock_ppm(reply)) < FALSE_CLOCK_PPM) {
    found->frames_per_second = info->rate_hz;
  }
  ph_probe_signal_init(&found->signal, level_db, info->rate_hz);
  align(reply, marked ? 0.0 : (double)info->tail_frames / info->rate_hz);
  return true;
}

/// Reads on until the samples fill `room`, or the file ends.
static bool
fill(CliProbeReply* reply, CliReader* reader, size_t room)
{
  size_t* const frames = &reply->found.frames;
  size_t count = BLOCK_FRAMES;
  while (count > 0U && *frames < room) {
    double block[BLOCK_FRAMES];
    count = room - *frames < BLOCK_FRAMES ? room - *frames : BLOCK_FRAMES;
    if (!cli_channel_read(reader, reply->channel, block, &count)) {
      return false;
    }
    for (size_t i = 0; i < count; ++i) {
      reply->samples[(*frames)++] = (float)block[i];
    }
  }
  return true;
}

/// Raises `status` to the most that this channel has to tell.
static bool
search_channel(CliProbeReply* reply,
               CliReader* reader,
               int channel,
               size_t hop,
               PhProbeStatus* status)
{
  if (reply->channel > 0 && !cli_reader_rewind(reader)) {
    return false;
  }
  reply->channel = channel;
  reply->found.frames = 0U;
  reply->skipped = 0.0;
  while (fill(reply, reader, 2U * hop)) {
    const PhProbeStatus here = find(&reply->found);
    *status = here > *status ? here : *status;
    if (here == PH_PROBE_FOUND || reply->found.frames < 2U * hop) {
      return true;
    }
    memcpy(reply->samples, reply->samples + hop, hop * sizeof(float));
    reply->found.frames = hop;
    reply->skipped += (double)hop;
  }
  return false;
}

static bool
refuse(const char* name, PhProbeStatus status)
{
  if (status == PH_PROBE_CUT_SHORT) {
    return CLI_FAIL("\"%s\" holds the start of the probe signal but not its "
                    "end; record the whole minute",
                    name);
  }
  if (status == PH_PROBE_UNREADABLE) {
    return CLI_FAIL(
      "the code at the start of the probe signal in \"%s\" cannot "
      "be read; record it again, with less noise or echo",
      name);
  }
  return CLI_FAIL("\"%s\" holds no start of a probe signal; play the file from "
                  "polyharm tone --wave probe through the device, and record "
                  "all of it",
                  name);
}

/// The samples of the loudest level step, to be freed.
static double*
copy_loudest(const PhProbeReply* found, size_t* count)
{
  const PhProbePart* const part =
    ph_probe_first_part(&found->signal, PH_PROBE_FREQ_STEP) - 1;
  *count =
    (size_t)((part->read_end - part->read_start) * found->frames_per_second);
  double* const samples = cli_alloc(*count, sizeof *samples);
  ph_probe_reply_copy(found,
                      round(ph_probe_reply_frame(found, part->read_start)),
                      *count, samples);
  return samples;
}

static double
loudest_power(const PhProbeReply* found)
{
  size_t count = 0;
  double* const samples = copy_loudest(found, &count);
  const double power = ph_dot(samples, samples, count) / (double)count;
  free(samples);
  return power;
}

/// Leaves the reply on the first channel that holds the signal itself, and not
/// just the crosstalk from a later one.
static bool
choose_channel(CliProbeReply* reply,
               CliReader* reader,
               size_t hop,
               PhProbeStatus* status)
{
  int best = 0;
  double best_power = 0.0;
  for (int channel = 1; channel <= cli_reader_info(reader)->channels;
       ++channel) {
    PhProbeStatus here = PH_PROBE_ABSENT;
    if (!search_channel(reply, reader, channel, hop, &here)) {
      return false;
    }
    *status = here > *status ? here : *status;
    const double power =
      here == PH_PROBE_FOUND ? loudest_power(&reply->found) : 0.0;
    if (MAX_CROSSTALK * power > best_power) {
      best = channel;
      best_power = power;
    }
  }
  return best == 0 || best == reply->channel ||
         search_channel(reply, reader, best, hop, status);
}

static bool
search_file(CliProbeReply* reply, CliReader* reader, int channel)
{
  const CliAudioInfo* const info = cli_reader_info(reader);
  if (!cli_reader_check_channel(reader, channel) ||
      !cli_probe_signal_init(&reply->found.signal, 0.0, info->rate_hz)) {
    return false;
  }

  const size_t hop = (size_t)(HOP_SECONDS * info->rate_hz);
  reply->found.samples = reply->samples = cli_alloc(2U * hop, sizeof(float));
  reply->found.rate_hz = info->rate_hz;
  PhProbeStatus status = PH_PROBE_ABSENT;
  return (channel > 0 ? search_channel(reply, reader, channel, hop, &status)
                      : choose_channel(reply, reader, hop, &status)) &&
         (status == PH_PROBE_FOUND || refuse(info->name, status));
}

static void
warn_if_clipped(const CliProbeReply* reply)
{
  size_t count = 0;
  double* const samples = copy_loudest(&reply->found, &count);
  cli_channel_warn_clipped(reply->name, samples, count);
  free(samples);
}

bool
cli_probe_read_recording(CliProbeReply* reply, const CliArgs* args)
{
  int channel = 0;
  if (!cli_integer(args, "channel", 1, CLI_MAX_CHANNELS, &channel)) {
    return false;
  }

  reply->name = cli_text(args, "recorded");
  CliReader* const reader = cli_reader_open(reply->name, CLI_READ_AGAIN);
  const bool found = reader && search_file(reply, reader, channel);
  cli_reader_close(reader);
  if (found) {
    align(reply, 0.0);
    warn_if_clipped(reply);
  }
  return found;
}

double
cli_probe_latency_frames(const CliProbeReply* reply)
{
  return reply->skipped + reply->found.start;
}

double
cli_probe_clock_ppm(const CliProbeReply* reply)
{
  return 1e6 * (reply->found.rate_hz / reply->found.frames_per_second - 1.0);
}

CliProbeCapture
cli_probe_capture(const CliProbeReply* reply)
{
  const PhProbeReply* const found = &reply->found;
  const PhProbeSignal* const signal = &found->signal;
  const size_t frames = ph_capture_frames(found->rate_hz);
  const CliProbeCapture capture = {
    cli_alloc(frames, sizeof(float)), cli_alloc(frames, sizeof(float)), frames,
    found->rate_hz, cli_probe_latency_frames(reply)};
  ph_capture_signal(capture.dry, found->rate_hz, signal->rate_hz,
                    ph_from_db(signal->level_db));

  // The capture signal starts on a whole frame of the rate that it was made at.
  const double seconds =
    round(ph_probe_first_part(signal, PH_PROBE_CAPTURE)->start *
          signal->rate_hz) /
    signal->rate_hz;
  const double start = ph_probe_reply_frame(found, seconds);
  const double step = found->frames_per_second / found->rate_hz;
  const double first = floor(start) - PH_SINC_TAPS;
  const size_t count = (size_t)((double)frames * step + 2.0 * PH_SINC_TAPS);
  double* const samples = cli_alloc(count, sizeof *samples);
  PhSinc* const sinc = cli_alloc(1, sizeof *sinc);
  ph_probe_reply_copy(found, first, count, samples);
  ph_sinc_init(sinc);
  for (size_t n = 0; n < frames; ++n) {
    capture.wet[n] = (float)ph_sinc_read(sinc, samples, count,
                                         start - first + (double)n * step);
  }
  free(sinc);
  free(samples);
  return capture;
}

void
cli_probe_reply_free(CliProbeReply* reply)
{
  free(reply->samples);
}
