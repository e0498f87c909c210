// Polyharm Mono and Stereo: the engine behind LV2 ports.

#include "core/controls/settings.h"
#include "core/engine/engine.h"
#include "plugin/connections.h"
#include "plugin/descriptors.h"
#include "plugin/strip.h"

#include <stdlib.h>

typedef struct {
  PhStrip strip; ///< First, for the inline display
  PhConnections ports;
  PhEngine* engine;
  bool fresh; ///< The engine has had no settings since its reset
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
  self->fresh = true;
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
  self->fresh = true;
}

static void
run(LV2_Handle instance, uint32_t frames)
{
  Shaper* const self = instance;
  PhConnections* const ports = &self->ports;

  if (ph_connections_read(ports) || self->fresh) {
    const PhSettings settings = ph_settings_from_inputs(ports->values);
    ph_engine_set(self->engine, &settings);
    self->fresh = false;
  }

  ph_engine_process(self->engine, ports->audio_in, ports->audio_out,
                    ph_connections_have_audio(ports) ? frames : 0);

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
