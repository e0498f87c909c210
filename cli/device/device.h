// A device under test: something that takes a mono signal and gives a reply.
// It is an LV2 plugin, a program, a loop through JACK, or Polyharm's own
// engine.

#ifndef PH_CLI_DEVICE_DEVICE_H
#define PH_CLI_DEVICE_DEVICE_H

#include "cli/options/args.h"
#include "core/dsp/path.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct CliDevice CliDevice;

typedef struct {
  const char* name;   ///< For reports: "ZamTube", the command, or the ports
  double rate_hz;     ///< The rate of every signal and reply
  size_t tail_frames; ///< How much longer a reply is than its signal
} CliDeviceInfo;

/// Whether --lv2, --set, --command or --jack was given. --recorded names a
/// file, which the command reads itself.
bool
cli_has_device(const CliArgs* args);

/**
   Opens the device that the DEVICE options name. Returns NULL after an error.

   It runs at `rate_hz`, except under JACK, whose server sets the rate. So make
   the signal after this call. --channel, if the command has that option, picks
   among the outputs of a plugin or a program.
*/
CliDevice*
cli_device_open(const CliArgs* args, double rate_hz);

/// Opens Polyharm's own engine, with its latency, as a device.
CliDevice*
cli_device_open_engine(const PhPath* path, double rate_hz);

const CliDeviceInfo*
cli_device_info(const CliDevice* device);

/**
   Sends `signal`, then silence for as long as the device may lag behind it.

   Returns `frames + tail_frames` finite samples, to be freed with free(), or
   NULL after an error. The reply starts when the signal does, so the device's
   latency is still in it. A silent reply is an error.

   Each call starts the device afresh, which can be slow: send one long signal
   rather than many short ones.
*/
float*
cli_device_run(CliDevice* device, const float* signal, size_t frames);

/// Takes NULL too.
void
cli_device_close(CliDevice* device);

#endif
