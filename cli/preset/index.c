#include "cli/preset/index.h"

#include "cli/base/message.h"
#include "cli/preset/turtle.h"
#include "plugin/ports.h"

#include <lilv/lilv.h>
#include <lv2/core/lv2.h>
#include <lv2/presets/presets.h>
#include <serd/serd.h>
#include <sord/sord.h>

#include <errno.h>
#include <fnmatch.h>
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

/// Returns NULL, or an error message to be freed.
static char*
read_file(Graph* graph, const char* path)
{
  struct stat info;
  if (stat(path, &info) == 0 && !S_ISREG(info.st_mode)) {
    return cli_format("\"%s\" is not a regular file", path);
  }
  FILE* const stream = fopen(path, "rb");
  if (!stream) {
    return cli_format("cannot read \"%s\": %s", path, strerror(errno));
  }

  const bool read = read_stream(graph, stream, path);
  fclose(stream);
  if (!read && graph->error_line) {
    return cli_format("\"%s\", line %u: not valid Turtle; a preset is UTF-8 "
                      "text, with points in its numbers",
                      path, graph->error_line);
  }
  return read ? NULL : cli_format("\"%s\" is not valid Turtle", path);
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

/// Replaces `*field` with a copy of `text`, unless that is NULL.
static void
set_text(char** field, const char* text)
{
  if (text) {
    free(*field);
    *field = cli_need(strdup(text));
  }
}

/// Fills in what `graph` says of the entry's preset.
static void
describe(const Graph* graph, CliPresetEntry* entry)
{
  SordNode* const preset = sord_new_uri(graph->world, bytes(entry->uri));
  const char* const comment =
    lookup(graph, preset, LILV_NS_RDFS "comment", NULL);
  entry->has_comment = entry->has_comment || comment;
  set_text(&entry->name, lookup(graph, preset, LILV_NS_RDFS "label", NULL));
  set_text(&entry->description, comment);
  set_text(&entry->description,
           lookup(graph, preset, CLI_DCTERMS "description", NULL));
  sord_node_free(graph->world, preset);
}

static CliPresetOrigin
origin_of(const CliPresetEntry* entry)
{
  if (fnmatch(PH_URI_PREFIX "preset#*", entry->uri, 0) == 0) {
    return CLI_PRESET_FACTORY;
  }
  static const char saved[] =
    "*/" CLI_PRESET_BUNDLE_PREFIX "*.lv2/" CLI_PRESET_FILE;
  return fnmatch(saved, entry->file, 0) == 0 ? CLI_PRESET_COMMAND
                                             : CLI_PRESET_HOST;
}

static void
add_preset(const Graph* graph,
           const SordNode* preset,
           const char* path,
           CliPresetList* list)
{
  const char* const link = lookup(graph, preset, LILV_NS_RDFS "seeAlso", NULL);
  const bool follow = link && strncmp(link, "file:", 5) == 0 &&
                      !lookup(graph, preset, LV2_CORE__port, NULL);
  char* const linked = follow ? lilv_file_uri_parse(link, NULL) : NULL;
  const char* const file = linked ? linked : path;
  const char* const slash = strrchr(file, '/');

  CliPresetEntry entry = {0};
  set_text(&entry.name, slash ? slash + 1 : file);
  set_text(&entry.description, "");
  set_text(&entry.uri, (const char*)sord_node_get_string(preset));
  set_text(&entry.file, file);
  entry.origin = origin_of(&entry);
  describe(graph, &entry);

  // A preset whose own file is broken is still listed; loading it says why.
  if (linked) {
    Graph own;
    graph_init(&own);
    free(read_file(&own, linked));
    describe(&own, &entry);
    graph_free(&own);
    lilv_free(linked);
  }

  list->entries =
    cli_need(realloc(list->entries, (list->count + 1) * sizeof(entry)));
  list->entries[list->count++] = entry;
}

static bool
is_for_the_shaper(const Graph* graph, const SordNode* preset)
{
  return sord_node_get_type(preset) == SORD_URI &&
         (lookup(graph, preset, LV2_CORE__appliesTo, PH_URI_MONO) ||
          lookup(graph, preset, LV2_CORE__appliesTo, PH_URI_STEREO));
}

bool
cli_preset_index(CliPresetList* list, const char* file, bool quiet)
{
  char* const resolved = realpath(file, NULL);
  const char* const path = resolved ? resolved : file;
  Graph graph;
  graph_init(&graph);
  char* error = read_file(&graph, path);

  SordIter* const i =
    search(&graph, NULL, LILV_NS_RDF "type", LV2_PRESETS__Preset);
  for (; !error && !sord_iter_end(i); sord_iter_next(i)) {
    const SordNode* const preset = sord_iter_get_node(i, SORD_SUBJECT);
    if (!is_for_the_shaper(&graph, preset)) {
      continue;
    }
    if (ports_are_whole(&graph, preset)) {
      add_preset(&graph, preset, path, list);
    } else {
      error = cli_format("\"%s\": each port needs one lv2:symbol and one "
                         "pset:value, with a point and not a comma",
                         path);
    }
  }
  sord_iter_free(i);
  graph_free(&graph);
  free(resolved);

  const bool done = !error;
  if (error && !quiet) {
    cli_error("%s", error);
  }
  free(error);
  return done;
}

void
cli_preset_list_remove(CliPresetList* list, size_t index)
{
  CliPresetEntry* const entry = &list->entries[index];
  free(entry->name);
  free(entry->description);
  free(entry->uri);
  free(entry->file);
  memmove(entry, entry + 1, (--list->count - index) * sizeof(*entry));
}

void
cli_preset_list_free(CliPresetList* list)
{
  while (list->count > 0) {
    cli_preset_list_remove(list, list->count - 1);
  }
  free(list->entries);
  list->entries = NULL;
}
