// Polyharm Meter: passes audio on, and measures it.

#include "core/dsp/fpu.h"
#include "core/dsp/path.h"
#include "core/engine/readings.h"
#include "core/measure/live_meter.h"
#include "plugin/connections.h"
#include "plugin/descriptors.h"
#include "plugin/strip.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
  PhStrip strip; ///< First, for the inline display
  PhConnections ports;
  PhLiveMeter* meter;
  PhMeterOptions options;
  float outputs[PH_OUTPUT_COUNT];
} Meter;

static void
cleanup(LV2_Handle instance)
{
  Meter* const self = instance;
  ph_strip_free(&self->strip);
  ph_live_meter_free(self->meter);
  free(self);
}

static LV2_Handle
instantiate(const LV2_Descriptor* descriptor,
            double rate_hz,
            const char* bundle_path,
            const LV2_Feature* const* features)
{
  (void)bundle_path;

  Meter* const self = calloc(1, sizeof(Meter));
  if (self && ph_connections_init(&self->ports, descriptor->URI)) {
    self->meter = ph_live_meter_new(rate_hz);
  }
  if (!self || !self->meter) {
    free(self);
    return NULL;
  }

  self->strip = ph_strip_new(self->ports.map.kind, rate_hz, features);
  ph_outputs_reset(self->outputs);
  return self;
}

static void
connect_port(LV2_Handle instance, uint32_t index, void* data)
{
  ph_connections_connect(&((Meter*)instance)->ports, index, data);
}

static void
activate(LV2_Handle instance)
{
  Meter* const self = instance;
  ph_live_meter_restart(self->meter, 0.0);
  ph_outputs_reset(self->outputs);
}

static void
follow_fundamental(Meter* self)
{
  const double freq_hz = (double)ph_control_limit(
    ph_input_control(PH_IN_FUNDAMENTAL), self->ports.values[PH_IN_FUNDAMENTAL]);
  if (freq_hz != self->options.freq_hz) {
    self->options.freq_hz = freq_hz;
    activate(self);
  }
}

static void
pass_and_measure(Meter* self, uint32_t frames)
{
  // This comes before denormals are turned off, so that they pass too.
  const float* const in = self->ports.audio_in[0];
  float* const out = self->ports.audio_out[0];
  for (uint32_t i = 0; i < frames; ++i) {
    out[i] = fabsf(in[i]) <= PH_MAX_SAMPLE ? in[i] : 0.0F;
  }

  const PhFpuMode mode = ph_fpu_enter();
  if (ph_live_meter_feed(self->meter, out, frames, &self->options)) {
    ph_readings_set_measured(self->outputs, ph_live_meter_reading(self->meter));
  }
  ph_fpu_leave(mode);
}

static void
run(LV2_Handle instance, uint32_t frames)
{
  Meter* const self = instance;
  if (ph_connections_read(&self->ports)) {
    follow_fundamental(self);
  }
  if (ph_connections_have_audio(&self->ports)) {
    pass_and_measure(self, frames);
  }
  ph_connections_write(&self->ports, self->outputs);
  ph_strip_update(&self->strip, self->outputs, frames);
}

const LV2_Descriptor ph_meter_descriptor = {
  .URI = PH_URI_METER,
  .instantiate = instantiate,
  .connect_port = connect_port,
  .activate = activate,
  .run = run,
  .cleanup = cleanup,
  .extension_data = ph_strip_extension_data,
};
