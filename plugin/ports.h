// The three plugins, and their ports by LV2 index. The audio ports come first,
// and the table of controls gives every other port's index.

#ifndef PH_PLUGIN_PORTS_H
#define PH_PLUGIN_PORTS_H

#include "core/controls/controls.h"

#include <stdbool.h>
#include <stdint.h>

#define PH_URI_PREFIX "urn:polyharm:"
#define PH_URI_MONO PH_URI_PREFIX "mono"
#define PH_URI_STEREO PH_URI_PREFIX "stereo"
#define PH_URI_METER PH_URI_PREFIX "meter"
#define PH_URI_UI PH_URI_PREFIX "ui"

/// No plugin has more ports than this.
#define PH_MAX_PORTS (4 + PH_INPUT_COUNT + PH_OUTPUT_COUNT)

typedef enum {
  PH_PORT_AUDIO_IN,  ///< `id` is the channel, from 0
  PH_PORT_AUDIO_OUT, ///< `id` is the channel, from 0
  PH_PORT_INPUT,     ///< `id` is a PhInput
  PH_PORT_OUTPUT,    ///< `id` is a PhOutput
} PhPortType;

typedef struct {
  PhPortType type;
  int id;
} PhPort;

/// A plugin's ports, by LV2 index.
typedef struct {
  PhPluginKind kind;
  const char* uri;
  int channels;
  uint32_t count;
  PhPort ports[PH_MAX_PORTS];
} PhPortMap;

PhPortMap
ph_port_map(PhPluginKind kind);

/// Returns false if `uri` is not one of the three.
bool
ph_port_map_for_uri(PhPortMap* map, const char* uri);

/// The LV2 index of a port, or -1 if this plugin does not have it.
int
ph_port_index(const PhPortMap* map, PhPortType type, int id);

#endif
