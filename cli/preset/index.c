#include "cli/preset/index.h"

#include "cli/preset/message.h"
#include "plugin/ports.h"

#include <lilv/lilv.h>
#include <lv2/core/lv2.h>
#include <lv2/presets/presets.h>
#include <serd/serd.h>
#include <sord/sord.h>

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
  SordWorld* world;
  SordModel* model;
  unsigned error_line; ///< Of the first syntax error, or 0
} Graph;

static const uint8_t*
bytes(const char* text)
{
  return (const uint8_t*)text;
}

static SerdStatus
note_error(void* handle, const SerdError* error)
{
  Graph* const graph = handle;
  graph->error_line = graph->error_line ? graph->error_line : error->line;
  return SERD_SUCCESS;
}

static bool
read_stream(Graph* graph, FILE* stream, const char* path)
{
  SerdNode base = serd_node_new_file_uri(bytes(path), NULL, NULL, true);
  SerdEnv* const env = serd_env_new(&base);
  SerdReader* const reader =
    sord_new_reader(graph->model, env, SERD_TURTLE, NULL);
  serd_reader_set_strict(reader, true);
  serd_reader_set_error_sink(reader, note_error, graph);

  const SerdStatus status =
    serd_reader_read_file_handle(reader, stream, bytes(path));

  serd_reader_free(reader);
  serd_env_free(env);
  serd_node_free(&base);
  return status <= SERD_FAILURE && !graph->error_line;
}

static bool
read_file(Graph* graph, const char* path, PhPresetMessage* error)
{
  struct stat info;
  if (stat(path, &info) == 0 && !S_ISREG(info.st_mode)) {
    return PH_PRESET_FAIL(error, "\"%s\" is not a regular file", path);
  }
  FILE* const stream = fopen(path, "rb");
  if (!stream) {
    return PH_PRESET_FAIL(error, "cannot read \"%s\": %s", path,
                          strerror(errno));
  }

  const bool read = read_stream(graph, stream, path);
  fclose(stream);
  if (!read && graph->error_line) {
    return PH_PRESET_FAIL(
      error,
      "\"%s\", line %u: not valid Turtle; a preset is UTF-8 "
      "text, with points in its numbers",
      path, graph->error_line);
  }
  return read || PH_PRESET_FAIL(error, "\"%s\" is not valid Turtle", path);
}

static SordIter*
search(const Graph* graph,
       const SordNode* subject,
       const char* predicate,
       const char* object)
{
  SordNode* const p = sord_new_uri(graph->world, bytes(predicate));
  SordNode* const o = object ? sord_new_uri(graph->world, bytes(object)) : NULL;
  SordIter* const found = sord_search(graph->model, subject, p, o, NULL);
  sord_node_free(graph->world, o);
  sord_node_free(graph->world, p);
  return found;
}

/// The first object that matches, as text; or NULL. It lasts as the graph does.
static const char*
lookup(const Graph* graph,
       const SordNode* subject,
       const char* predicate,
       const char* object)
{
  SordIter* const found = search(graph, subject, predicate, object);
  const SordNode* const node =
    found ? sord_iter_get_node(found, SORD_OBJECT) : NULL;
  sord_iter_free(found);
  return node ? (const char*)sord_node_get_string(node) : NULL;
}

// Lilv skips a port that lacks its symbol or value, and takes one of several.
static bool
ports_are_whole(const Graph* graph, const SordNode* preset)
{
  static const char* const needed[] = {LV2_CORE__symbol, LV2_PRESETS__value};

  bool whole = true;
  SordIter* const port = search(graph, preset, LV2_CORE__port, NULL);
  for (; !sord_iter_end(port); sord_iter_next(port)) {
    for (int i = 0; i < 2; ++i) {
      SordIter* const found =
        search(graph, sord_iter_get_node(port, SORD_OBJECT), needed[i], NULL);
      whole = whole && found && sord_iter_next(found);
      sord_iter_free(found);
    }
  }
  sord_iter_free(port);
  return whole;
}

static void
free_entry(PhPresetEntry* entry)
{
  free(entry->name);
  free(entry->description);
  free(entry->uri);
  free(entry->file);
}

static bool
append(PhPresetList* list, const PhPresetEntry* entry)
{
  PhPresetEntry* const entries =
    realloc(list->entries, (list->count + 1) * sizeof(PhPresetEntry));
  if (!entries) {
    return false;
  }
  list->entries = entries;

  PhPresetEntry* const copy = &entries[list->count];
  *copy = (PhPresetEntry){.name = strdup(entry->name),
                          .description = strdup(entry->description),
                          .uri = strdup(entry->uri),
                          .file = strdup(entry->file)};
  if (copy->name && copy->description && copy->uri && copy->file) {
    ++list->count;
    return true;
  }
  free_entry(copy);
  return false;
}

static void
graph_init(Graph* graph)
{
  SordWorld* const world = sord_world_new();
  *graph = (Graph){.world = world,
                   .model = sord_new(world, SORD_SPO | SORD_OPS, false)};
  sord_world_set_error_sink(world, note_error, graph);
}

static void
graph_free(Graph* graph)
{
  sord_free(graph->model);
  sord_world_free(graph->world);
}

/// Fills in what `graph` says of the entry's preset.
static void
describe(const Graph* graph, PhPresetEntry* entry)
{
  SordNode* const preset = sord_new_uri(graph->world, bytes(entry->uri));
  const char* const label = lookup(graph, preset, LILV_NS_RDFS "label", NULL);
  const char* const comment =
    lookup(graph, preset, LILV_NS_RDFS "comment", NULL);
  entry->name = label ? (char*)label : entry->name;
  entry->description = comment ? (char*)comment : entry->description;
  sord_node_free(graph->world, preset);
}

static bool
add_preset(const Graph* graph,
           const SordNode* preset,
           char* path,
           PhPresetList* list,
           PhPresetMessage* error)
{
  if (!ports_are_whole(graph, preset)) {
    return PH_PRESET_FAIL(error,
                          "\"%s\": each port needs one lv2:symbol and one "
                          "pset:value, with a point and not a comma",
                          path);
  }

  const char* const link = lookup(graph, preset, LILV_NS_RDFS "seeAlso", NULL);
  const bool follow = link && strncmp(link, "file:", 5) == 0 &&
                      !lookup(graph, preset, LV2_CORE__port, NULL);
  char* const linked = follow ? lilv_file_uri_parse(link, NULL) : NULL;

  char nothing[] = "";
  PhPresetEntry entry = {.description = nothing,
                         .uri = (char*)sord_node_get_string(preset),
                         .file = linked ? linked : path};
  char* const slash = strrchr(entry.file, '/');
  entry.name = slash ? slash + 1 : entry.file;
  describe(graph, &entry);

  // A preset whose own file is broken is still listed; loading it says why.
  Graph own;
  graph_init(&own);
  if (linked) {
    (void)read_file(&own, linked, error);
    describe(&own, &entry);
  }

  const bool added = append(list, &entry);
  graph_free(&own);
  lilv_free(linked);
  return added || PH_PRESET_FAIL(error, "out of memory");
}

bool
ph_preset_index(PhPresetList* list, const char* file, PhPresetMessage* error)
{
  char* const path = realpath(file, NULL);
  if (!path) {
    return PH_PRESET_FAIL(error, "cannot read \"%s\": %s", file,
                          strerror(errno));
  }

  Graph graph;
  graph_init(&graph);
  bool done = read_file(&graph, path, error);

  SordIter* const i =
    search(&graph, NULL, LILV_NS_RDF "type", LV2_PRESETS__Preset);
  for (; done && !sord_iter_end(i); sord_iter_next(i)) {
    const SordNode* const preset = sord_iter_get_node(i, SORD_SUBJECT);
    if (sord_node_get_type(preset) == SORD_URI &&
        (lookup(&graph, preset, LV2_CORE__appliesTo, PH_URI_MONO) ||
         lookup(&graph, preset, LV2_CORE__appliesTo, PH_URI_STEREO))) {
      done = add_preset(&graph, preset, path, list, error);
    }
  }

  sord_iter_free(i);
  graph_free(&graph);
  free(path);
  return done;
}

void
ph_preset_list_truncate(PhPresetList* list, size_t count)
{
  while (list->count > count) {
    free_entry(&list->entries[--list->count]);
  }
}

void
ph_preset_list_free(PhPresetList* list)
{
  ph_preset_list_truncate(list, 0);
  free(list->entries);
  list->entries = NULL;
}
