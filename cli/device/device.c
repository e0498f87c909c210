#include "cli/device/device.h"

#include "cli/audio/engine.h"
#include "cli/audio/reader.h"
#include "cli/base/message.h"
#include "cli/device/kind.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/// This is longer than the latency of any sound card or ordinary plugin.
#define TAIL_SECONDS 1.0

static const char* const kinds[] = {"lv2", "command", "jack", "recorded"};

bool
cli_has_device(const CliArgs* args)
{
  return cli_has(args, "lv2") || cli_has(args, "set") ||
         cli_has(args, "command") || cli_has(args, "jack");
}

static bool
check_options(const CliArgs* args)
{
  for (size_t i = 0; i < sizeof kinds / sizeof *kinds; ++i) {
    for (size_t j = 0; j < i; ++j) {
      if (!cli_not_both(args, kinds[j], kinds[i])) {
        return false;
      }
    }
  }
  return (cli_has(args, "lv2") ||
          cli_refuse(args, "set",
                     "sets a plugin's control; name the plugin with --lv2")) &&
         (!cli_has(args, "jack") ||
          cli_refuse(args, "channel",
                     "does not apply to --jack; name that channel's port"));
}

static bool
open_kind(CliDevice* device, const CliArgs* args)
{
  if (cli_has(args, "lv2")) {
    return cli_lv2_open(device, args);
  }
  if (cli_has(args, "command")) {
    return cli_program_open(device, cli_text(args, "command"));
  }
  if (!cli_has(args, "jack")) {
    return CLI_FAIL("no device was named; give --lv2, --command or --jack");
  }
#ifdef CLI_HAS_JACK
  const double asked_hz = device->info.rate_hz;
  return cli_jack_open(device, cli_text(args, "jack")) &&
         (!cli_has(args, "rate") || device->info.rate_hz == asked_hz ||
          CLI_FAIL("the JACK server runs at %g Hz; leave out --rate",
                   device->info.rate_hz));
#else
  return CLI_FAIL("this build has no JACK; build it with -Djack=enabled, or "
                  "record the device and give --recorded");
#endif
}

static CliDevice*
finish_opening(CliDevice* device)
{
  device->info.name = device->name;
  device->info.tail_frames = (size_t)(TAIL_SECONDS * device->info.rate_hz);
  return device;
}

CliDevice*
cli_device_open(const CliArgs* args, double rate_hz)
{
  CliDevice* const device = cli_alloc(1, sizeof *device);
  *device = (CliDevice){.info.rate_hz = rate_hz, .channel = 1};
  if (!check_options(args) ||
      !cli_integer(args, "channel", 1, CLI_MAX_CHANNELS, &device->channel) ||
      !open_kind(device, args)) {
    cli_device_close(device);
    return NULL;
  }
  return finish_opening(device);
}

static bool
run_engine(const CliDevice* device, const CliExchange* exchange)
{
  const size_t frames = exchange->frames + exchange->tail_frames;
  PhEngine* const engine =
    cli_engine_new(device->state, device->info.rate_hz, 1);
  memcpy(exchange->reply, exchange->signal, frames * sizeof(float));
  cli_engine_run(engine, exchange->reply, frames);
  ph_engine_free(engine);
  return true;
}

CliDevice*
cli_device_open_engine(const PhPath* path, double rate_hz)
{
  CliDevice* const device = cli_alloc(1, sizeof *device);
  *device =
    (CliDevice){.info.rate_hz = rate_hz,
                .name = cli_format("Polyharm"),
                .state = memcpy(cli_alloc(1, sizeof *path), path, sizeof *path),
                .run = run_engine,
                .close = free};
  return finish_opening(device);
}

const CliDeviceInfo*
cli_device_info(const CliDevice* device)
{
  return &device->info;
}

static bool
check_reply(const CliDeviceInfo* info, const float* reply, size_t frames)
{
  bool moves = false;
  for (size_t i = 0; i < frames; ++i) {
    if (!isfinite(reply[i])) {
      return CLI_FAIL("%s gave %s at %.3f s; try other settings, or a lower "
                      "--level",
                      info->name, isnan(reply[i]) ? "NaN" : "infinity",
                      (double)i / info->rate_hz);
    }
    moves = moves || reply[i] != reply[0];
  }
  return moves ||
         CLI_FAIL("the reply of %s is silent; check its settings", info->name);
}

float*
cli_device_run(CliDevice* device, const float* signal, size_t frames)
{
  const size_t total = frames + device->info.tail_frames;
  float* const padded = cli_alloc(total, sizeof(float));
  const CliExchange exchange = {memcpy(padded, signal, frames * sizeof(float)),
                                cli_alloc(total, sizeof(float)), frames,
                                device->info.tail_frames};
  const bool ok = device->run(device, &exchange) &&
                  check_reply(&device->info, exchange.reply, total);
  free(padded);
  if (!ok) {
    free(exchange.reply);
    return NULL;
  }
  return exchange.reply;
}

void
cli_device_close(CliDevice* device)
{
  if (device) {
    if (device->close) {
      device->close(device->state);
    }
    free(device->name);
    free(device);
  }
}
