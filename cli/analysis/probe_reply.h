// Gets a device's reply to the probe signal: by running it, or from a file.

#ifndef PH_CLI_ANALYSIS_PROBE_REPLY_H
#define PH_CLI_ANALYSIS_PROBE_REPLY_H

#include "cli/device/device.h"
#include "cli/options/args.h"
#include "core/measure/probe_reply.h"

#include <stdbool.h>
#include <stddef.h>

/// Start from all zeros, and end with cli_probe_reply_free().
typedef struct {
  const char* name;   ///< Of the device or the file
  int channel;        ///< Of a file, from 1; 0 for a device that was run
  float* samples;     ///< Those of `found`
  double skipped;     ///< The frames of a file that come before them
  PhProbeReply found; ///< Aligned
} CliProbeReply;

/// The capture signal and the reply to it. Release each with free().
typedef struct {
  float* dry;
  float* wet; ///< Less the lead-in, the latency and the clock's error
  size_t frames;
  double rate_hz;
  double delay_frames; ///< The lead-in and the latency that were taken out
} CliProbeCapture;

/// Reads --level or --amplitude as the highest peak to send.
bool
cli_probe_read_level(const CliArgs* args, double* level_db);

/// Lays the signal out. Fails if the rate is too low.
bool
cli_probe_signal_init(PhProbeSignal* signal, double level_db, double rate_hz);

/// Sends the signal through a device, which must outlast the reply.
bool
cli_probe_run_device(CliProbeReply* reply, CliDevice* device, double level_db);

/// Finds the signal in the file that --recorded names: in --channel, or else in
/// the first channel that holds it.
bool
cli_probe_read_recording(CliProbeReply* reply, const CliArgs* args);

/// Where the signal starts in the reply: the latency, plus a file's lead-in.
double
cli_probe_latency_frames(const CliProbeReply* reply);

/// How far above their frequencies the reply's tones are.
double
cli_probe_clock_ppm(const CliProbeReply* reply);

/// The latency is that of the impulse response's peak, so a model's own delay
/// may be a few milliseconds to either side. Polarity and gain are left in.
CliProbeCapture
cli_probe_capture(const CliProbeReply* reply);

void
cli_probe_reply_free(CliProbeReply* reply);

#endif
