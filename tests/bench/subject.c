#include "tests/bench/subject.h"

#include "core/engine/engine.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  TestPlugin* plugin;
  PhEngine* engine; ///< Runs in the plugin's place, unless it is NULL
  const float* inputs[PH_INPUT_COUNT]; ///< The plugin's ports, for the engine
  float* automated;
  size_t frames; ///< Since the restart
} Hosted;

static void
set_engine(Hosted* hosted)
{
  float values[PH_INPUT_COUNT];
  for (int i = 0; i < PH_INPUT_COUNT; ++i) {
    values[i] = hosted->inputs[i] ? *hosted->inputs[i] : 0.0F;
  }
  const PhSettings settings = ph_settings_from_inputs(values);
  ph_engine_set(hosted->engine, &settings);
}

static void
restart_hosted(void* state)
{
  Hosted* const hosted = state;
  hosted->frames = 0U;
  test_plugin_reactivate(hosted->plugin);
  if (hosted->engine) {
    ph_engine_reset(hosted->engine);
    set_engine(hosted);
  }
}

static void
run_hosted(void* state, const float* in, float* out, size_t frames)
{
  Hosted* const hosted = state;
  if (hosted->automated) {
    *hosted->automated =
      (float)(0.1 * sin(8.0 * (double)hosted->frames / TEST_RATE_HZ));
    hosted->frames += frames;
  }

  static float other[TEST_BLOCK];
  const float* const ins[2] = {in, in};
  float* const outs[2] = {out, other};
  if (hosted->engine) {
    if (hosted->automated) {
      set_engine(hosted);
    }
    ph_engine_process(hosted->engine, ins, outs, frames);
  } else {
    test_plugin_connect(hosted->plugin, ins, outs, 0);
    test_plugin_run(hosted->plugin, frames);
  }
}

static void
free_hosted(void* state)
{
  Hosted* const hosted = state;
  ph_engine_free(hosted->engine);
  test_plugin_free(hosted->plugin);
  free(hosted);
}

static void
require(bool found, const char* name)
{
  if (!found) {
    fprintf(stderr, "bench: cannot load %s; is it on LV2_PATH?\n", name);
    exit(EXIT_FAILURE);
  }
}

static void
add_engine(Hosted* hosted, const PhPortMap* map, int set)
{
  hosted->engine = ph_engine_new_with_kernels(TEST_RATE_HZ, map->channels,
                                              PH_ENGINE_READINGS, set);
  for (uint32_t i = 0; i < map->count; ++i) {
    if (map->ports[i].type == PH_PORT_INPUT) {
      hosted->inputs[map->ports[i].id] = test_plugin_port(
        hosted->plugin, test_control_of(map->ports[i])->symbol);
    }
  }
  set_engine(hosted);
}

Subject
subject_new(const Setup* setup, int set)
{
  if (!setup->uri) {
    return subject_baseline(setup->controls &&
                            strcmp(setup->controls, "clip=1") == 0);
  }

  Hosted* const hosted = calloc(1, sizeof *hosted);
  if (!hosted) {
    abort();
  }
  TestPlugin* const plugin = test_plugin_new(setup->uri, TEST_RATE_HZ);
  require(plugin != NULL, setup->uri);
  require(!setup->preset || test_plugin_load_preset(plugin, setup->preset),
          setup->preset);
  test_plugin_set_all(plugin, setup->controls ? setup->controls : "");
  hosted->plugin = plugin;
  hosted->automated =
    setup->automated ? test_plugin_port(plugin, setup->automated) : NULL;

  PhPortMap map;
  if (set > 0 && ph_port_map_for_uri(&map, setup->uri)) {
    add_engine(hosted, &map, set);
  }
  return (Subject){hosted, test_plugin_channels(plugin), restart_hosted,
                   run_hosted, free_hosted};
}

void
subject_play(const Subject* subject, TestAudio in, float* out, size_t block)
{
  for (size_t at = 0; at < in.frames; at += block) {
    subject->run(subject->state, in.channel[0] + at, out + at, block);
  }
}
