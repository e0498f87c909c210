#include "cli/audio/engine.h"

#include "cli/base/message.h"

PhEngine*
cli_engine_new(const PhPath* path, double rate_hz, int channels)
{
  PhEngine* const engine =
    cli_need(ph_engine_new(rate_hz, channels, PH_ENGINE_AUDIO));
  PhSettings settings = ph_settings_default();
  settings.path = *path;
  settings.meter = false;
  ph_engine_set(engine, &settings);
  return engine;
}

void
cli_engine_run(PhEngine* engine, float* samples, size_t count)
{
  const float* const in = samples;
  ph_engine_process(engine, &in, &samples, count);
}
