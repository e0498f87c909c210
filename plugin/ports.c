#include "plugin/ports.h"

#include <string.h>

static void
place(PhPortMap* map, unsigned index, PhPortType type, int id)
{
  map->ports[index] = (PhPort){type, id};
  ++map->count;
}

PhPortMap
ph_port_map(PhPluginKind kind)
{
  static const char* const uris[] = {PH_URI_MONO, PH_URI_STEREO, PH_URI_METER};

  PhPortMap map = {.kind = kind,
                   .uri = uris[kind],
                   .channels = kind == PH_PLUGIN_STEREO ? 2 : 1};
  for (int c = 0; c < map.channels; ++c) {
    place(&map, (unsigned)c, PH_PORT_AUDIO_IN, c);
    place(&map, (unsigned)(map.channels + c), PH_PORT_AUDIO_OUT, c);
  }
  for (int i = 0; i < PH_INPUT_COUNT; ++i) {
    const unsigned index = ph_input_control((PhInput)i)->ports[kind];
    if (index > 0U) {
      place(&map, index, PH_PORT_INPUT, i);
    }
  }
  for (int i = 0; i < PH_OUTPUT_COUNT; ++i) {
    const unsigned index = ph_output_control((PhOutput)i)->ports[kind];
    if (index > 0U) {
      place(&map, index, PH_PORT_OUTPUT, i);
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
