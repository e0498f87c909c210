#include "plugin/connections.h"

#include <string.h>

bool
ph_connections_init(PhConnections* connections, const char* uri)
{
  *connections = (PhConnections){0};
  ph_inputs_reset(connections->values);
  return ph_port_map_for_uri(&connections->map, uri);
}

void
ph_connections_connect(PhConnections* connections, uint32_t index, void* data)
{
  if (index >= connections->map.count) {
    return;
  }

  const PhPort port = connections->map.ports[index];
  switch (port.type) {
  case PH_PORT_AUDIO_IN:
    connections->audio_in[port.id] = data;
    break;
  case PH_PORT_AUDIO_OUT:
    connections->audio_out[port.id] = data;
    break;
  case PH_PORT_INPUT:
    connections->inputs[port.id] = data;
    break;
  case PH_PORT_OUTPUT:
    connections->outputs[port.id] = data;
    break;
  }
}

bool
ph_connections_have_audio(const PhConnections* connections)
{
  for (int c = 0; c < connections->map.channels; ++c) {
    if (!connections->audio_in[c] || !connections->audio_out[c]) {
      return false;
    }
  }
  return true;
}

// Compared as floats, a NaN that stays on a port would be news in every block.
static uint32_t
bits_of(float value)
{
  uint32_t bits = 0;
  memcpy(&bits, &value, sizeof(bits));
  return bits;
}

bool
ph_connections_read(PhConnections* connections)
{
  bool changed = false;
  for (int i = 0; i < PH_INPUT_COUNT; ++i) {
    if (connections->inputs[i]) {
      const float value = *connections->inputs[i];
      changed |= bits_of(value) != bits_of(connections->values[i]);
      connections->values[i] = value;
    }
  }
  return changed;
}

void
ph_connections_write(const PhConnections* connections,
                     const float outputs[PH_OUTPUT_COUNT])
{
  for (int i = 0; i < PH_OUTPUT_COUNT; ++i) {
    if (connections->outputs[i]) {
      *connections->outputs[i] = outputs[i];
    }
  }
}
