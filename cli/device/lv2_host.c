#include "cli/device/lv2_host.h"

#include "cli/audio/bytes.h"
#include "cli/base/message.h"

#include <lv2/atom/atom.h>
#include <lv2/buf-size/buf-size.h>
#include <lv2/log/log.h>
#include <lv2/options/options.h>
#include <lv2/parameters/parameters.h>
#include <lv2/state/state.h>
#include <lv2/worker/worker.h>

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAP, UNMAP, OPTIONS, SCHEDULE, LOG };

/// The features that have data come first, in the order above.
static const char* const feature_uris[] = {
  LV2_URID__map,
  LV2_URID__unmap,
  LV2_OPTIONS__options,
  LV2_WORKER__schedule,
  LV2_LOG__log,
  LV2_BUF_SIZE__boundedBlockLength,
  LV2_BUF_SIZE__fixedBlockLength,
  LV2_BUF_SIZE__powerOf2BlockLength,
  LV2_STATE__loadDefaultState,
  LV2_CORE__hardRTCapable,
  LV2_CORE__inPlaceBroken,
  LV2_CORE__isLive,
};

#define FEATURE_COUNT (sizeof feature_uris / sizeof *feature_uris)

/// A message to the worker or from it. They wait in a list, in order.
typedef struct Message {
  struct Message* next;
  uint32_t size;
  void* data;
} Message;

struct CliLv2Host {
  LilvInstance* instance;
  const LV2_Worker_Interface* worker;
  Message* requests;
  Message* responses;
  char** uris; ///< A URID is an index here, plus one
  uint32_t uri_count;

  // The plugin keeps pointers to the rest.
  LV2_URID_Map map;
  LV2_URID_Unmap unmap;
  LV2_Worker_Schedule schedule;
  LV2_Log_Log log;
  float rate_hz;
  LV2_Options_Option options[6];
  LV2_Feature features[FEATURE_COUNT];
  const LV2_Feature* feature_list[FEATURE_COUNT + 1];
};

bool
cli_lv2_check_features(const CliLv2Plugin* plugin)
{
  LilvNodes* const required = lilv_plugin_get_required_features(plugin->plugin);
  bool ok = true;
  LILV_FOREACH(nodes, i, required)
  {
    const char* const uri = lilv_node_as_string(lilv_nodes_get(required, i));
    bool offered = false;
    for (size_t f = 0; f < FEATURE_COUNT; ++f) {
      offered = offered || strcmp(uri, feature_uris[f]) == 0;
    }
    ok =
      ok && (offered || CLI_FAIL("%s needs the feature %s; run it in another "
                                 "host, with --command or --jack",
                                 plugin->name, uri));
  }
  lilv_nodes_free(required);
  return ok;
}

LV2_URID
cli_lv2_urid(CliLv2Host* host, const char* uri)
{
  for (uint32_t i = 0; i < host->uri_count; ++i) {
    if (strcmp(host->uris[i], uri) == 0) {
      return i + 1;
    }
  }
  host->uris =
    cli_need(realloc(host->uris, (host->uri_count + 1) * sizeof(char*)));
  host->uris[host->uri_count] = cli_format("%s", uri);
  return ++host->uri_count;
}

static LV2_URID
map_uri(LV2_URID_Map_Handle host, const char* uri)
{
  return cli_lv2_urid(host, uri);
}

static const char*
unmap_uri(LV2_URID_Unmap_Handle handle, LV2_URID urid)
{
  const CliLv2Host* const host = handle;
  return urid > 0 && urid <= host->uri_count ? host->uris[urid - 1] : NULL;
}

static LV2_Worker_Status
enqueue(void* list, uint32_t size, const void* data)
{
  Message** end = list;
  while (*end) {
    end = &(*end)->next;
  }
  CliBytes copy = {0};
  *end = cli_alloc(1, sizeof **end);
  **end = (Message){.size = size, .data = cli_put(&copy, data, size)};
  return LV2_WORKER_SUCCESS;
}

static void
dequeue(Message** list)
{
  Message* const first = *list;
  *list = first->next;
  free(first->data);
  free(first);
}

CLI_PRINTF(3, 0)
static int
log_list(LV2_Log_Handle handle, LV2_URID type, const char* format, va_list list)
{
  (void)handle;
  (void)type;
  return vfprintf(stderr, format, list);
}

CLI_PRINTF(3, 4)
static int
log_text(LV2_Log_Handle handle, LV2_URID type, const char* format, ...)
{
  va_list list;
  va_start(list, format);
  const int count = log_list(handle, type, format, list);
  va_end(list);
  return count;
}

static void
set_options(CliLv2Host* host)
{
  static const int32_t block_frames = CLI_LV2_BLOCK_FRAMES;
  static const int32_t sequence_bytes = CLI_LV2_SEQUENCE_BYTES;
  const struct {
    const char* key;
    const char* type;
    const void* value;
  } options[] = {
    {LV2_PARAMETERS__sampleRate, LV2_ATOM__Float, &host->rate_hz},
    {LV2_BUF_SIZE__minBlockLength, LV2_ATOM__Int, &block_frames},
    {LV2_BUF_SIZE__maxBlockLength, LV2_ATOM__Int, &block_frames},
    {LV2_BUF_SIZE__nominalBlockLength, LV2_ATOM__Int, &block_frames},
    {LV2_BUF_SIZE__sequenceSize, LV2_ATOM__Int, &sequence_bytes},
  };
  for (size_t i = 0; i < sizeof options / sizeof *options; ++i) {
    host->options[i] =
      (LV2_Options_Option){.context = LV2_OPTIONS_INSTANCE,
                           .key = cli_lv2_urid(host, options[i].key),
                           .size = sizeof(int32_t),
                           .type = cli_lv2_urid(host, options[i].type),
                           .value = options[i].value};
  }
}

static void
set_features(CliLv2Host* host)
{
  host->map = (LV2_URID_Map){host, map_uri};
  host->unmap = (LV2_URID_Unmap){host, unmap_uri};
  host->schedule = (LV2_Worker_Schedule){&host->requests, enqueue};
  host->log = (LV2_Log_Log){NULL, log_text, log_list};
  set_options(host);

  void* const data[FEATURE_COUNT] = {[MAP] = &host->map,
                                     [UNMAP] = &host->unmap,
                                     [OPTIONS] = host->options,
                                     [SCHEDULE] = &host->schedule,
                                     [LOG] = &host->log};
  for (size_t i = 0; i < FEATURE_COUNT; ++i) {
    host->features[i] = (LV2_Feature){feature_uris[i], data[i]};
    host->feature_list[i] = &host->features[i];
  }
}

CliLv2Host*
cli_lv2_host_new(const CliLv2Plugin* plugin)
{
  CliLv2Host* const host = cli_alloc(1, sizeof *host);
  host->rate_hz = (float)plugin->rate_hz;
  set_features(host);
  host->instance = lilv_plugin_instantiate(plugin->plugin, plugin->rate_hz,
                                           host->feature_list);
  if (!host->instance) {
    return NULL;
  }

  host->worker =
    lilv_instance_get_extension_data(host->instance, LV2_WORKER__interface);
  LilvState* const state = lilv_state_new_from_world(
    plugin->world, &host->map, lilv_plugin_get_uri(plugin->plugin));
  if (state && lilv_state_get_num_properties(state) > 0) {
    lilv_state_restore(state, host->instance, NULL, NULL, 0,
                       host->feature_list);
  }
  lilv_state_free(state);
  return host;
}

LilvInstance*
cli_lv2_instance(const CliLv2Host* host)
{
  return host->instance;
}

void
cli_lv2_run_block(CliLv2Host* host)
{
  const LV2_Worker_Interface* const worker = host->worker;
  LV2_Handle handle = lilv_instance_get_handle(host->instance);
  lilv_instance_run(host->instance, CLI_LV2_BLOCK_FRAMES);
  if (!worker) {
    return;
  }

  for (; host->requests; dequeue(&host->requests)) {
    worker->work(handle, enqueue, &host->responses, host->requests->size,
                 host->requests->data);
  }
  for (; host->responses; dequeue(&host->responses)) {
    worker->work_response(handle, host->responses->size, host->responses->data);
  }
  if (worker->end_run) {
    worker->end_run(handle);
  }
}
