#include "tests/plugin/host.h"

#include <lv2/atom/atom.h>
#include <lv2/presets/presets.h>
#include <lv2/urid/urid.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_PORTS 256U
#define MAX_CHANNELS 8
#define MAX_URIS 256U

typedef struct {
  LV2_Atom_Sequence header;
  char room[8192];
} Sequence;

struct TestPlugin {
  LilvWorld* world;
  const LilvPlugin* description;
  LilvInstance* instance;
  LV2_URID_Map map;
  char* uris[MAX_URIS];
  float controls[MAX_PORTS];
  uint32_t audio[2][MAX_CHANNELS]; ///< Port indices: inputs, then outputs
  int audio_count[2];
  Sequence events_in;
  Sequence events_out;
  LV2_Atom empty_events_out;
};

static _Noreturn void
fail(const char* problem, const char* subject)
{
  fprintf(stderr, "host: %s: %s\n", problem, subject);
  abort();
}

static LV2_URID
map_uri(LV2_URID_Map_Handle handle, const char* uri)
{
  char** const uris = ((TestPlugin*)handle)->uris;
  for (uint32_t i = 0; i < MAX_URIS; ++i) {
    if (!uris[i]) {
      uris[i] = strdup(uri);
    }
    if (uris[i] && strcmp(uris[i], uri) == 0) {
      return i + 1;
    }
  }
  fail("too many URIs", uri);
}

static bool
port_is_a(const TestPlugin* plugin, uint32_t index, const char* class_uri)
{
  LilvNode* const node = lilv_new_uri(plugin->world, class_uri);
  const bool result = lilv_port_is_a(
    plugin->description,
    lilv_plugin_get_port_by_index(plugin->description, index), node);
  lilv_node_free(node);
  return result;
}

static void
connect_ports(TestPlugin* plugin, const char* uri)
{
  const uint32_t count = lilv_plugin_get_num_ports(plugin->description);
  if (count > MAX_PORTS) {
    fail("too many ports", uri);
  }
  lilv_plugin_get_port_ranges_float(plugin->description, NULL, NULL,
                                    plugin->controls);
  plugin->events_in.header.atom = (LV2_Atom){
    sizeof(LV2_Atom_Sequence_Body), map_uri(plugin, LV2_ATOM__Sequence)};
  plugin->empty_events_out = (LV2_Atom){sizeof(plugin->events_out.room),
                                        map_uri(plugin, LV2_ATOM__Chunk)};

  for (uint32_t i = 0; i < count; ++i) {
    const bool out = port_is_a(plugin, i, LV2_CORE__OutputPort);
    void* buffer = NULL;
    if (port_is_a(plugin, i, LV2_CORE__ControlPort)) {
      plugin->controls[i] =
        isnan(plugin->controls[i]) ? 0 : plugin->controls[i];
      buffer = &plugin->controls[i];
    } else if (port_is_a(plugin, i, LV2_ATOM__AtomPort)) {
      buffer = out ? &plugin->events_out : &plugin->events_in;
    } else if (port_is_a(plugin, i, LV2_CORE__AudioPort) &&
               plugin->audio_count[out] < MAX_CHANNELS) {
      plugin->audio[out][plugin->audio_count[out]++] = i;
    } else {
      fail("cannot connect a port", uri);
    }
    lilv_instance_connect_port(plugin->instance, i, buffer);
  }
}

// A plugin that does not ask for the map gets no feature at all, as in
// lv2apply.
static LilvInstance*
instantiate(TestPlugin* plugin, double rate_hz)
{
  LilvNode* const node = lilv_new_uri(plugin->world, LV2_URID__map);
  const bool wants_map = lilv_plugin_has_feature(plugin->description, node);
  lilv_node_free(node);

  const LV2_Feature feature = {LV2_URID__map, &plugin->map};
  const LV2_Feature* const features[] = {wants_map ? &feature : NULL, NULL};
  return lilv_plugin_instantiate(plugin->description, rate_hz, features);
}

TestPlugin*
test_plugin_new(const char* uri, double rate_hz)
{
  TestPlugin* const plugin = calloc(1, sizeof(TestPlugin));
  if (!plugin) {
    fail("out of memory", uri);
  }
  plugin->map = (LV2_URID_Map){plugin, map_uri};
  plugin->world = lilv_world_new();
  lilv_world_load_all(plugin->world);

  LilvNode* const node = lilv_new_uri(plugin->world, uri);
  plugin->description =
    lilv_plugins_get_by_uri(lilv_world_get_all_plugins(plugin->world), node);
  lilv_node_free(node);

  plugin->instance = plugin->description ? instantiate(plugin, rate_hz) : NULL;
  if (!plugin->instance) {
    test_plugin_free(plugin);
    return NULL;
  }

  connect_ports(plugin, uri);
  lilv_instance_activate(plugin->instance);
  return plugin;
}

void
test_plugin_free(TestPlugin* plugin)
{
  if (!plugin) {
    return;
  }
  if (plugin->instance) {
    lilv_instance_deactivate(plugin->instance);
    lilv_instance_free(plugin->instance);
  }
  lilv_world_free(plugin->world);
  for (uint32_t i = 0; i < MAX_URIS; ++i) {
    free(plugin->uris[i]);
  }
  free(plugin);
}

int
test_plugin_channels(const TestPlugin* plugin)
{
  return plugin->audio_count[0];
}

float*
test_plugin_port(TestPlugin* plugin, const char* symbol)
{
  const LilvPlugin* const description = plugin->description;
  for (uint32_t i = 0; i < lilv_plugin_get_num_ports(description); ++i) {
    const LilvNode* const node = lilv_port_get_symbol(
      description, lilv_plugin_get_port_by_index(description, i));
    if (strcmp(lilv_node_as_string(node), symbol) == 0) {
      return &plugin->controls[i];
    }
  }
  fail("no such port", symbol);
}

void
test_plugin_set(TestPlugin* plugin, const char* symbol, double value)
{
  *test_plugin_port(plugin, symbol) = (float)value;
}

void
test_plugin_set_all(TestPlugin* plugin, const char* settings)
{
  const char* text = settings + strspn(settings, " ");
  while (*text) {
    char symbol[64];
    const size_t length = strcspn(text, "=");
    if (text[length] != '=' || length >= sizeof(symbol)) {
      fail("not SYMBOL=VALUE", text);
    }
    snprintf(symbol, sizeof(symbol), "%.*s", (int)length, text);

    char* end = NULL;
    test_plugin_set(plugin, symbol, strtod(text + length + 1, &end));
    if (end == text + length + 1 || (*end && *end != ' ')) {
      fail("not a number", text);
    }
    text = end + strspn(end, " ");
  }
}

double
test_plugin_get(TestPlugin* plugin, const char* symbol)
{
  return (double)*test_plugin_port(plugin, symbol);
}

// Ardour takes floats alone from a preset, so anything else is a fault.
static void
set_from_preset(const char* symbol,
                void* handle,
                const void* value,
                uint32_t size,
                uint32_t type)
{
  if (type != map_uri(handle, LV2_ATOM__Float) || size != sizeof(float)) {
    fail("a preset's value is not a float", symbol);
  }
  memcpy(test_plugin_port(handle, symbol), value, sizeof(float));
}

bool
test_plugin_load_preset(TestPlugin* plugin, const char* label)
{
  LilvNode* const type = lilv_new_uri(plugin->world, LV2_PRESETS__Preset);
  LilvNodes* const presets = lilv_plugin_get_related(plugin->description, type);

  bool found = false;
  LILV_FOREACH(nodes, i, presets)
  {
    const LilvNode* const preset = lilv_nodes_get(presets, i);
    lilv_world_load_resource(plugin->world, preset);
    LilvState* const state =
      lilv_state_new_from_world(plugin->world, &plugin->map, preset);
    const char* const name = state ? lilv_state_get_label(state) : NULL;
    if (name && strcmp(name, label) == 0) {
      lilv_state_emit_port_values(state, set_from_preset, plugin);
      found = true;
    }
    lilv_state_free(state);
  }

  lilv_nodes_free(presets);
  lilv_node_free(type);
  return found;
}

void
test_plugin_connect(TestPlugin* plugin,
                    const float* const* in,
                    float* const* out,
                    size_t offset)
{
  for (int c = 0; c < plugin->audio_count[0]; ++c) {
    lilv_instance_connect_port(plugin->instance, plugin->audio[0][c],
                               (void*)(in[c] + offset));
  }
  for (int c = 0; c < plugin->audio_count[1]; ++c) {
    lilv_instance_connect_port(plugin->instance, plugin->audio[1][c],
                               out[c] + offset);
  }
}

void
test_plugin_run(TestPlugin* plugin, size_t frames)
{
  plugin->events_out.header.atom = plugin->empty_events_out;
  lilv_instance_run(plugin->instance, (uint32_t)frames);
}

void
test_plugin_process(TestPlugin* plugin,
                    const float* const* in,
                    float* const* out,
                    size_t frames,
                    size_t block)
{
  for (size_t done = 0; done < frames; done += block) {
    test_plugin_connect(plugin, in, out, done);
    test_plugin_run(plugin, frames - done < block ? frames - done : block);
  }
}

void
test_plugin_reactivate(TestPlugin* plugin)
{
  lilv_instance_deactivate(plugin->instance);
  lilv_instance_activate(plugin->instance);
}

LilvWorld*
test_plugin_world(const TestPlugin* plugin)
{
  return plugin->world;
}

const LilvPlugin*
test_plugin_description(const TestPlugin* plugin)
{
  return plugin->description;
}

LilvInstance*
test_plugin_instance(const TestPlugin* plugin)
{
  return plugin->instance;
}
