// A small LV2 host on lilv, for the tests and the benchmark. It runs any plugin
// on LV2_PATH that needs no feature but urid:map. A misuse ends the program.

#ifndef PH_TESTS_PLUGIN_HOST_H
#define PH_TESTS_PLUGIN_HOST_H

#include <lilv/lilv.h>

#include <stdbool.h>
#include <stddef.h>

typedef struct TestPlugin TestPlugin;

/**
   Returns an active instance with its controls at their defaults; or NULL if
   the plugin is missing or refuses the rate.
*/
TestPlugin*
test_plugin_new(const char* uri, double rate_hz);

void
test_plugin_free(TestPlugin* plugin);

/// The number of audio inputs.
int
test_plugin_channels(const TestPlugin* plugin);

/// The buffer of a control input or output.
float*
test_plugin_port(TestPlugin* plugin, const char* symbol);

void
test_plugin_set(TestPlugin* plugin, const char* symbol, double value);

/// Sets several controls from text such as "source=1 c3=-0.25".
void
test_plugin_set_all(TestPlugin* plugin, const char* settings);

double
test_plugin_get(TestPlugin* plugin, const char* symbol);

/// Applies a preset by its label. Returns false if the plugin has no such one.
bool
test_plugin_load_preset(TestPlugin* plugin, const char* label);

/// Connects one buffer a channel, from `offset` frames in. Real-time safe.
void
test_plugin_connect(TestPlugin* plugin,
                    const float* const* in,
                    float* const* out,
                    size_t offset);

/// One call of the plugin's run(). Real-time safe.
void
test_plugin_run(TestPlugin* plugin, size_t frames);

/// Runs whole buffers through, in blocks of `block` frames. Real-time safe.
void
test_plugin_process(TestPlugin* plugin,
                    const float* const* in,
                    float* const* out,
                    size_t frames,
                    size_t block);

/// Deactivates and activates. Real-time safe.
void
test_plugin_reactivate(TestPlugin* plugin);

LilvWorld*
test_plugin_world(const TestPlugin* plugin);

const LilvPlugin*
test_plugin_description(const TestPlugin* plugin);

LilvInstance*
test_plugin_instance(const TestPlugin* plugin);

#endif
