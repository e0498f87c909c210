#include "tests/bench/subject.h"

#include "core/engine/engine.h"
#include "tests/plugin/host.h"

#include <stdio.h>
#include <stdlib.h>

PhPoly
bench_curve(int degree)
{
  PhPoly curve = {PH_BASIS_CHEBYSHEV, {0.0, 0.8}};
  for (int n = 2; n <= degree; ++n) {
    curve.c[n] = 0.01;
  }
  return curve;
}

static void
run_plugin(void* state, const float* in, float* out, size_t frames)
{
  static float other[BENCH_MAX_BLOCK];
  const float* const ins[2] = {in, in};
  float* const outs[2] = {out, other};
  test_plugin_connect(state, ins, outs, 0);
  test_plugin_run(state, frames);
}

static void
free_plugin(void* state)
{
  test_plugin_free(state);
}

Subject
subject_plugin(const char* uri, const char* controls, int degree)
{
  TestPlugin* const plugin = test_plugin_new(uri, BENCH_RATE_HZ);
  if (!plugin) {
    fprintf(stderr, "bench: %s is not on LV2_PATH\n", uri);
    exit(EXIT_FAILURE);
  }

  if (degree > 0) {
    const PhPoly curve = bench_curve(degree);
    test_plugin_set(plugin, "basis", curve.basis);
    for (int n = 0; n < PH_TERMS; ++n) {
      test_plugin_set(plugin, ph_input_control((PhInput)(PH_IN_C0 + n))->symbol,
                      curve.c[n]);
    }
  }
  test_plugin_set_all(plugin, controls);
  return (Subject){plugin, test_plugin_channels(plugin), run_plugin,
                   free_plugin};
}

static void
run_engine(void* state, const float* in, float* out, size_t frames)
{
  ph_engine_process(state, &in, &out, frames);
}

static void
free_engine(void* state)
{
  ph_engine_free(state);
}

Subject
subject_engine(int set)
{
  PhEngine* const engine =
    ph_engine_new_with_kernels(BENCH_RATE_HZ, 1, PH_ENGINE_AUDIO, set);
  PhSettings settings = ph_settings_default();
  settings.path.curve = bench_curve(PH_MAX_DEGREE);
  ph_engine_set(engine, &settings);
  return (Subject){engine, 1, run_engine, free_engine};
}
