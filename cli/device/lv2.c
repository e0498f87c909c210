// --lv2: an installed plugin, run in a child process.

#include "cli/base/descriptor.h"
#include "cli/base/message.h"
#include "cli/base/signals.h"
#include "cli/device/child.h"
#include "cli/device/kind.h"
#include "cli/device/lv2_find.h"
#include "cli/device/lv2_host.h"
#include "core/dsp/fpu.h"

#include <lv2/atom/atom.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/// The plugin first gets this much silence, in which its controls reach their
/// values and its offsets die away.
#define SETTLING_SECONDS 1.0

/// A plugin that takes this long to load, or to run one block, has hung.
#define PATIENCE_SECONDS 10.0

#define BLOCK_BYTES (CLI_LV2_BLOCK_FRAMES * sizeof(float))

typedef struct {
  const CliLv2Plugin* plugin;
  const float* signal;
  size_t frames;
  size_t settling_blocks;
  size_t blocks; ///< In all
} Run;

static size_t
port_bytes(const CliLv2Port* port)
{
  if (port->type != CLI_PORT_ATOM) {
    return BLOCK_BYTES;
  }
  return port->min_bytes > CLI_LV2_SEQUENCE_BYTES ? port->min_bytes
                                                  : CLI_LV2_SEQUENCE_BYTES;
}

/// Fills a port's buffer for the next block. Every audio input gets `signal`.
static void
prepare_port(CliLv2Host* host,
             const CliLv2Port* port,
             void* buffer,
             const float* signal)
{
  if (port->type == CLI_PORT_ATOM) {
    // An input has no events, and an output is told how much room it has.
    const size_t size = port->is_input ? sizeof(LV2_Atom_Sequence_Body)
                                       : port_bytes(port) - sizeof(LV2_Atom);
    const char* const type =
      port->is_input ? LV2_ATOM__Sequence : LV2_ATOM__Chunk;
    *(LV2_Atom_Sequence*)buffer =
      (LV2_Atom_Sequence){.atom = {(uint32_t)size, cli_lv2_urid(host, type)}};
  } else if (port->is_input && port->type == CLI_PORT_AUDIO) {
    memcpy(buffer, signal, BLOCK_BYTES);
  } else if (port->is_input) {
    const size_t count = port->type == CLI_PORT_CV ? CLI_LV2_BLOCK_FRAMES : 1;
    for (size_t i = 0; i < count; ++i) {
      ((float*)buffer)[i] = port->value;
    }
  }
}

/// The child's work. It writes each block of the output as soon as it has it.
static int
host_plugin(const void* user, int result)
{
  const Run* const run = user;
  const CliLv2Plugin* const plugin = run->plugin;
  CliLv2Host* const host = cli_lv2_host_new(plugin);
  if (!host) {
    return EXIT_FAILURE;
  }

  float signal[CLI_LV2_BLOCK_FRAMES] = {0};
  void** const buffers = cli_alloc(plugin->port_count, sizeof(void*));
  for (uint32_t i = 0; i < plugin->port_count; ++i) {
    const CliLv2Port* const port = &plugin->ports[i];
    buffers[i] = cli_alloc(port_bytes(port), 1);
    prepare_port(host, port, buffers[i], signal);
    lilv_instance_connect_port(cli_lv2_instance(host), i,
                               port->type == CLI_PORT_UNUSED ? NULL
                                                             : buffers[i]);
  }
  lilv_instance_activate(cli_lv2_instance(host));
  ph_fpu_enter(); // Live hosts turn denormals off, and plugins count on it

  bool ok = true;
  size_t sent = 0;
  for (size_t block = 0; block < run->blocks && ok; ++block) {
    for (size_t i = 0;
         i < CLI_LV2_BLOCK_FRAMES && block >= run->settling_blocks; ++i) {
      signal[i] = sent < run->frames ? run->signal[sent++] : 0.0F;
    }
    for (uint32_t i = 0; i < plugin->port_count; ++i) {
      prepare_port(host, &plugin->ports[i], buffers[i], signal);
    }
    cli_lv2_run_block(host);
    ok = cli_write_fully(result, buffers[plugin->output], BLOCK_BYTES);
  }
  _exit(ok ? EXIT_SUCCESS : EXIT_FAILURE);
}

static bool
report_failure(const Run* run, const CliChildEnd* end)
{
  const CliLv2Plugin* const plugin = run->plugin;
  const size_t blocks = end->result.size / BLOCK_BYTES;
  const double seconds = ((double)blocks - (double)run->settling_blocks) *
                         CLI_LV2_BLOCK_FRAMES / plugin->rate_hz;
  char* const when = seconds < 0.0 ? cli_format("as it started")
                                   : cli_format("at %.3f s", seconds);
  char* const said = *end->message
                       ? cli_format("it said: %s", end->message)
                       : cli_format("try other settings, or tell its author");
  if (end->hung) {
    cli_error("%s hung %s, and was stopped after %g s; %s", plugin->name, when,
              PATIENCE_SECONDS, said);
  } else if (end->signal) {
    cli_error("%s crashed %s (%s); %s", plugin->name, when,
              strsignal(end->signal), said);
  } else {
    cli_error("%s failed %s; %s", plugin->name, when, said);
  }
  free(when);
  free(said);
  return false;
}

static bool
run_plugin(const CliDevice* device, const CliExchange* exchange)
{
  const size_t total = exchange->frames + exchange->tail_frames;
  Run run = {.plugin = device->state,
             .signal = exchange->signal,
             .frames = exchange->frames,
             .settling_blocks = (size_t)ceil(
               SETTLING_SECONDS * device->info.rate_hz / CLI_LV2_BLOCK_FRAMES)};
  run.blocks = run.settling_blocks + total / CLI_LV2_BLOCK_FRAMES + 1;
  const CliChildJob job = {host_plugin, &run, PATIENCE_SECONDS,
                           (double)(run.blocks * BLOCK_BYTES)};

  const sigset_t mask = cli_hold_signals();
  CliChildEnd end;
  const bool ok =
    cli_run_child(&job, &end) &&
    (end.result.size == run.blocks * BLOCK_BYTES || report_failure(&run, &end));
  cli_release_signals(&mask);
  if (ok) {
    memcpy(exchange->reply, end.result.data + run.settling_blocks * BLOCK_BYTES,
           total * sizeof(float));
  }
  cli_child_end_free(&end);
  return ok;
}

static void
close_plugin(void* state)
{
  CliLv2Plugin* const plugin = state;
  lilv_world_free(plugin->world);
  free(plugin->ports);
  free(plugin);
}

bool
cli_lv2_open(CliDevice* device, const CliArgs* args)
{
  CliLv2Plugin* const plugin = cli_alloc(1, sizeof *plugin);
  device->state = plugin;
  device->run = run_plugin;
  device->close = close_plugin;
  plugin->rate_hz = device->info.rate_hz;
  plugin->world = cli_lv2_load_world();
  plugin->plugin = cli_lv2_find(plugin->world, cli_text(args, "lv2"));
  if (!plugin->plugin) {
    return false;
  }

  plugin->name = device->name = cli_lv2_name(plugin->plugin);
  bool ok = cli_lv2_check_features(plugin) &&
            cli_lv2_read_ports(plugin, device->channel);
  for (int i = 0; ok && cli_nth_text(args, "set", i); ++i) {
    ok = cli_lv2_set(plugin, cli_nth_text(args, "set", i));
  }
  return ok;
}
