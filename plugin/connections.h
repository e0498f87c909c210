// The host's buffers for one instance. Everything here is real-time safe.

#ifndef PH_PLUGIN_CONNECTIONS_H
#define PH_PLUGIN_CONNECTIONS_H

#include "core/controls/controls.h"
#include "core/engine/engine.h"
#include "plugin/ports.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct {
  PhPortMap map;
  const float* audio_in[PH_MAX_CHANNELS];
  float* audio_out[PH_MAX_CHANNELS];
  const float* inputs[PH_INPUT_COUNT];
  float* outputs[PH_OUTPUT_COUNT];
  float values[PH_INPUT_COUNT]; ///< The inputs as last read, or their defaults
} PhConnections;

/// Starts with nothing connected. Returns false if `uri` is not a plugin.
bool
ph_connections_init(PhConnections* connections, const char* uri);

void
ph_connections_connect(PhConnections* connections, uint32_t index, void* data);

/// Whether every audio port has a buffer.
bool
ph_connections_have_audio(const PhConnections* connections);

/// Updates `values`. Returns true if the bits of any of them changed.
bool
ph_connections_read(PhConnections* connections);

/// Writes every connected output, since instances may share these buffers.
void
ph_connections_write(const PhConnections* connections,
                     const float outputs[PH_OUTPUT_COUNT]);

#endif
