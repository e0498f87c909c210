// The ports of an LV2 plugin, and the values that --set gives to its controls.

#ifndef PH_CLI_DEVICE_LV2_PORTS_H
#define PH_CLI_DEVICE_LV2_PORTS_H

#include <lilv/lilv.h>

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
  CLI_PORT_UNUSED, ///< An optional port of an unknown type
  CLI_PORT_CONTROL,
  CLI_PORT_AUDIO,
  CLI_PORT_CV, ///< A control with a value for each sample; a side chain too
  CLI_PORT_ATOM,
} CliPortType;

typedef struct {
  CliPortType type;
  bool is_input;
  const char* symbol;
  float value; ///< For a control or a CV input
  float min;   ///< Infinite if the plugin gives none
  float max;
  size_t min_bytes; ///< The room that an atom port asks for
} CliLv2Port;

typedef struct {
  LilvWorld* world;
  const LilvPlugin* plugin;
  const char* name;
  double rate_hz;
  CliLv2Port* ports; ///< To be freed with free()
  uint32_t port_count;
  uint32_t output; ///< The index of the port whose audio is the reply
} CliLv2Plugin;

/// Fills in the ports with their defaults. `channel` picks the output, from 1.
bool
cli_lv2_read_ports(CliLv2Plugin* plugin, int channel);

/// Applies one SYMBOL=VALUE.
bool
cli_lv2_set(CliLv2Plugin* plugin, const char* setting);

#endif
