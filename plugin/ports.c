#include "plugin/ports.h"

#include <string.h>

static bool
has_input(PhPluginKind kind, int input)
{
  if (kind == PH_PLUGIN_METER || input == PH_IN_FUNDAMENTAL) {
    return kind == PH_PLUGIN_METER && input == PH_IN_FUNDAMENTAL;
  }
  return input != PH_IN_CHANNEL || kind == PH_PLUGIN_STEREO;
}

static bool
has_output(PhPluginKind kind, int output)
{
  return kind != PH_PLUGIN_METER || output == PH_OUT_LOCKED ||
         strncmp(ph_output_control((PhOutput)output)->symbol, "meas_", 5) == 0;
}

static void
add(PhPortMap* map, PhPortType type, int id)
{
  map->ports[map->count++] = (PhPort){type, id};
}

PhPortMap
ph_port_map(PhPluginKind kind)
{
  static const char* const uris[] = {PH_URI_MONO, PH_URI_STEREO, PH_URI_METER};

  PhPortMap map = {.kind = kind,
                   .uri = uris[kind],
                   .channels = kind == PH_PLUGIN_STEREO ? 2 : 1};
  for (int c = 0; c < map.channels; ++c) {
    add(&map, PH_PORT_AUDIO_IN, c);
  }
  for (int c = 0; c < map.channels; ++c) {
    add(&map, PH_PORT_AUDIO_OUT, c);
  }
  for (int i = 0; i < PH_INPUT_COUNT; ++i) {
    if (has_input(kind, i)) {
      add(&map, PH_PORT_INPUT, i);
    }
  }
  for (int i = 0; i < PH_OUTPUT_COUNT; ++i) {
    if (has_output(kind, i)) {
      add(&map, PH_PORT_OUTPUT, i);
    }
  }
  return map;
}

bool
ph_port_map_for_uri(PhPortMap* map, const char* uri)
{
  for (int kind = 0; kind < PH_PLUGIN_COUNT; ++kind) {
    *map = ph_port_map((PhPluginKind)kind);
    if (strcmp(map->uri, uri) == 0) {
      return true;
    }
  }
  return false;
}

int
ph_port_index(const PhPortMap* map, PhPortType type, int id)
{
  for (uint32_t i = 0; i < map->count; ++i) {
    if (map->ports[i].type == type && map->ports[i].id == id) {
      return (int)i;
    }
  }
  return -1;
}
