// Polyharm Mono and Stereo: the engine behind LV2 ports.

#include "core/engine/debounce.h"
#include "core/engine/engine.h"
#include "plugin/connections.h"
#include "plugin/descriptors.h"
#include "plugin/strip.h"

#include <stdlib.h>

typedef struct {
  PhStrip strip; ///< First, for the inline display
  PhConnections ports;
  PhEngine* engine;
  PhDebounce debounce;
  double rate_hz;
} Shaper;

static void
cleanup(LV2_Handle instance)
{
  Shaper* const self = instance;
  ph_strip_free(&self->strip);
  ph_engine_free(self->engine);
  free(self);
}

static LV2_Handle
instantiate(const LV2_Descriptor* descriptor,
            double rate_hz,
            const char* bundle_path,
            const LV2_Feature* const* features)
{
  (void)bundle_path;

  Shaper* const self = calloc(1, sizeof(Shaper));
  if (self && ph_connections_init(&self->ports, descriptor->URI)) {
    self->engine =
      ph_engine_new(rate_hz, self->ports.map.channels, PH_ENGINE_READINGS);
  }
  if (!self || !self->engine) {
    free(self);
    return NULL;
  }

  self->strip = ph_strip_new(self->ports.map.kind, rate_hz, features);
  self->rate_hz = rate_hz;
  ph_debounce_reset(&self->debounce, rate_hz);
  return self;
}

static void
connect_port(LV2_Handle instance, uint32_t index, void* data)
{
  ph_connections_connect(&((Shaper*)instance)->ports, index, data);
}

static void
activate(LV2_Handle instance)
{
  Shaper* const self = instance;
  ph_engine_reset(self->engine);
  ph_debounce_reset(&self->debounce, self->rate_hz);
}

/// Processes the block's frames from `start` to `end`.
static void
process(Shaper* self, size_t start, size_t end)
{
  const PhConnections* const ports = &self->ports;
  const bool connected = ph_connections_have_audio(ports);
  const float* in[PH_MAX_CHANNELS] = {NULL};
  float* out[PH_MAX_CHANNELS] = {NULL};
  for (int c = 0; connected && c < ports->map.channels; ++c) {
    in[c] = ports->audio_in[c] + start;
    out[c] = ports->audio_out[c] + start;
  }
  ph_engine_process(self->engine, in, out, connected ? end - start : 0U);
}

static void
run(LV2_Handle instance, uint32_t frames)
{
  Shaper* const self = instance;
  PhConnections* const ports = &self->ports;

  size_t at = 0U;
  ph_connections_read(ports);
  if (ph_debounce_run(&self->debounce, ports->values, frames, &at)) {
    process(self, 0U, at);
    ph_engine_set(self->engine, &self->debounce.settings);
  }
  process(self, at, frames);

  const float* const outputs = ph_engine_outputs(self->engine);
  ph_connections_write(ports, outputs);
  ph_strip_update(&self->strip, outputs, frames);
}

#define DESCRIPTOR(uri)                                           \
  {                                                               \
    uri, instantiate, connect_port, activate, run, NULL, cleanup, \
      ph_strip_extension_data                                     \
  }

const LV2_Descriptor ph_mono_descriptor = DESCRIPTOR(PH_URI_MONO);
const LV2_Descriptor ph_stereo_descriptor = DESCRIPTOR(PH_URI_STEREO);
