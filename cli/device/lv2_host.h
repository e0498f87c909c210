// The features that a host offers to an LV2 plugin. The worker runs in the
// audio thread, since nothing here is in real time and the result is then
// repeatable.

#ifndef PH_CLI_DEVICE_LV2_HOST_H
#define PH_CLI_DEVICE_LV2_HOST_H

#include "cli/device/lv2_ports.h"

#include <lv2/urid/urid.h>

#include <stdbool.h>
#include <stdint.h>

/// Every block has this length, which suits plugins that need a power of two.
#define CLI_LV2_BLOCK_FRAMES 256U

/// The room in an atom port, unless the plugin asks for more.
#define CLI_LV2_SEQUENCE_BYTES 65536U

typedef struct CliLv2Host CliLv2Host;

/// Fails if the plugin requires a feature that is not on offer.
bool
cli_lv2_check_features(const CliLv2Plugin* plugin);

/**
   Loads the plugin's code, and gives it its default state. Returns NULL if that
   fails. Do this in a child process: there is no call that frees the host.
*/
CliLv2Host*
cli_lv2_host_new(const CliLv2Plugin* plugin);

LilvInstance*
cli_lv2_instance(const CliLv2Host* host);

LV2_URID
cli_lv2_urid(CliLv2Host* host, const char* uri);

/// Runs one block, and then delivers the worker's responses.
void
cli_lv2_run_block(CliLv2Host* host);

#endif
