#include "cli/base/message.h"
#include "cli/preset/carla.h"
#include "cli/preset/index.h"
#include "cli/preset/store.h"
#include "cli/preset/values.h"
#include "core/text/suggest.h"

#include <lilv/lilv.h>
#include <lv2/atom/atom.h>
#include <lv2/urid/urid.h>

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

enum {
  TYPE_FLOAT = 1,
  TYPE_DOUBLE,
  TYPE_INT,
  TYPE_BOOL,
  TYPE_LONG,
  TYPE_OTHER
};

// Only numbers are read, so every other URI can share one URID.
static LV2_URID
map_uri(LV2_URID_Map_Handle handle, const char* uri)
{
  static const char* const types[TYPE_OTHER] = {
    [TYPE_FLOAT] = LV2_ATOM__Float, [TYPE_DOUBLE] = LV2_ATOM__Double,
    [TYPE_INT] = LV2_ATOM__Int,     [TYPE_BOOL] = LV2_ATOM__Bool,
    [TYPE_LONG] = LV2_ATOM__Long,
  };

  (void)handle;
  LV2_URID urid = TYPE_FLOAT;
  while (urid < TYPE_OTHER && strcmp(types[urid], uri) != 0) {
    ++urid;
  }
  return urid;
}

static double
number_of(const void* value, uint32_t type)
{
  switch (type) {
  case TYPE_FLOAT:
    return (double)*(const float*)value;
  case TYPE_DOUBLE:
    return *(const double*)value;
  case TYPE_INT:
  case TYPE_BOOL:
    return *(const int32_t*)value;
  case TYPE_LONG:
    return (double)*(const int64_t*)value;
  default:
    return (double)NAN;
  }
}

static void
take_value(const char* symbol,
           void* values,
           const void* value,
           uint32_t size,
           uint32_t type)
{
  (void)size;
  cli_preset_values_set(values, symbol, number_of(value, type));
}

static bool
load_state(CliPreset* preset, const CliPresetEntry* entry)
{
  LV2_URID_Map map = {NULL, map_uri};
  LilvWorld* const world = lilv_world_new();
  LilvNode* const subject = lilv_new_uri(world, entry->uri);
  LilvState* const state =
    lilv_state_new_from_file(world, &map, subject, entry->file);

  CliPresetValues values = cli_preset_values_start(preset, entry->file);
  if (state) {
    lilv_state_emit_port_values(state, take_value, &values);
  }

  lilv_state_free(state);
  lilv_node_free(subject);
  lilv_world_free(world);
  return cli_preset_values_finish(&values);
}

/// Indexes `file` into `list`, and picks its only preset or the one at `uri`.
static const CliPresetEntry*
pick(CliPresetList* list, const char* file, const char* uri)
{
  if (!cli_preset_index(list, file, false)) {
    return NULL;
  }
  for (size_t i = 0; i < list->count; ++i) {
    if (list->count == 1 || strcmp(list->entries[i].uri, uri) == 0) {
      return &list->entries[i];
    }
  }

  if (list->count == 0) {
    cli_error("\"%s\" holds no preset for Polyharm Mono or Stereo", file);
  } else {
    cli_error("\"%s\" holds %zu presets; give the name or file of one", file,
              list->count);
  }
  return NULL;
}

static bool
load_entry(CliPreset* preset, const CliPresetEntry* entry)
{
  // Indexing the preset's own file checks it, before lilv sees it.
  CliPresetList list = {0};
  const CliPresetEntry* const own = pick(&list, entry->file, entry->uri);
  const bool loaded = own && load_state(preset, own);
  cli_preset_list_free(&list);
  return loaded;
}

static bool
load_turtle(CliPreset* preset, const char* file)
{
  CliPresetList list = {0};
  const CliPresetEntry* const entry = pick(&list, file, "");
  const bool loaded = entry && load_entry(preset, entry);
  cli_preset_list_free(&list);
  return loaded;
}

static bool
load_file(CliPreset* preset, const char* file, const struct stat* info)
{
  if (S_ISDIR(info->st_mode)) {
    char manifest[PATH_MAX + 16];
    snprintf(manifest, sizeof(manifest), "%s/manifest.ttl", file);
    return load_turtle(preset, manifest);
  }
  return S_ISREG(info->st_mode) && cli_carla_recognises(file)
           ? cli_carla_load(preset, file)
           : load_turtle(preset, file);
}

/// A factory preset's name without a heading such as "Workbench: ".
static const char*
short_name(const CliPresetEntry* entry)
{
  const char* const colon =
    entry->origin == CLI_PRESET_FACTORY ? strstr(entry->name, ": ") : NULL;
  return colon ? colon + 2 : entry->name;
}

/// Version 0.2 called the preset "Workbench: Square" "Bench: Square".
static const char*
former_name(const CliPresetEntry* entry, char name[CLI_PRESET_MAX_TEXT])
{
  if (short_name(entry) == entry->name) {
    return entry->name;
  }
  snprintf(name, CLI_PRESET_MAX_TEXT, "Bench: %s", short_name(entry));
  return name;
}

bool
cli_preset_is_named(const CliPresetEntry* entry, const char* name)
{
  char former[CLI_PRESET_MAX_TEXT];
  return strcmp(entry->name, name) == 0 || strcmp(entry->uri, name) == 0 ||
         strcmp(former_name(entry, former), name) == 0;
}

/// The same but for ASCII case, spaces, hyphens and underscores.
static bool
are_alike(const char* a, const char* b)
{
  for (;; ++a, ++b) {
    a += strspn(a, " -_");
    b += strspn(b, " -_");
    if (!*a || !*b || strncasecmp(a, b, 1) != 0) {
      return !*a && !*b;
    }
  }
}

static bool
is_named_loosely(const CliPresetEntry* entry, const char* name)
{
  char former[CLI_PRESET_MAX_TEXT];
  return are_alike(entry->name, name) || are_alike(short_name(entry), name) ||
         are_alike(former_name(entry, former), name);
}

static bool
same_sound(const CliPreset* a, const CliPreset* b)
{
  for (int i = 0; i < PH_INPUT_COUNT; ++i) {
    if (ph_input_is_in_presets((PhInput)i) && a->inputs[i] != b->inputs[i]) {
      return false;
    }
  }
  return true;
}

typedef bool (*Matcher)(const CliPresetEntry* entry, const char* name);

static const CliPresetEntry*
find(const CliPresetList* list, Matcher matches, const char* name)
{
  for (size_t i = 0; i < list->count; ++i) {
    if (matches(&list->entries[i], name)) {
      return &list->entries[i];
    }
  }
  return NULL;
}

// Ardour keeps a preset for each plugin, so one name may be in two files.
static bool
load_matches(CliPreset* preset,
             const CliPresetList* list,
             Matcher matches,
             const char* name)
{
  const CliPresetEntry* const first = find(list, matches, name);
  if (!load_entry(preset, first)) {
    return false;
  }

  for (const CliPresetEntry* e = first + 1; e < list->entries + list->count;
       ++e) {
    CliPreset other;
    if (!matches(e, name)) {
      continue;
    }
    if (!load_entry(&other, e)) {
      return false;
    }
    if (!same_sound(preset, &other)) {
      return CLI_FAIL("two presets are named \"%s\"; give the file: \"%s\" "
                      "or \"%s\"",
                      name, first->file, e->file);
    }
  }
  return true;
}

static bool
report_missing(const CliPresetList* list, const char* name)
{
  PhSuggestion suggestion = {.word = name};
  for (size_t i = 0; i < list->count; ++i) {
    ph_suggest(&suggestion, list->entries[i].name);
    ph_suggest(&suggestion, short_name(&list->entries[i]));
  }
  if (suggestion.best) {
    return CLI_FAIL("no preset or file \"%s\"; did you mean \"%s\"?", name,
                    suggestion.best);
  }
  return CLI_FAIL("no preset or file \"%s\"; see polyharm presets", name);
}

bool
cli_preset_load(CliPreset* preset, const char* name_or_file)
{
  CliPresetList list;
  cli_preset_list(&list);

  // An exact name comes first, so that a stray file cannot take its place.
  struct stat info;
  bool loaded = false;
  if (find(&list, cli_preset_is_named, name_or_file)) {
    loaded = load_matches(preset, &list, cli_preset_is_named, name_or_file);
  } else if (stat(name_or_file, &info) == 0) {
    loaded = load_file(preset, name_or_file, &info);
  } else if (find(&list, is_named_loosely, name_or_file)) {
    loaded = load_matches(preset, &list, is_named_loosely, name_or_file);
  } else {
    loaded = report_missing(&list, name_or_file);
  }
  if (loaded && preset->inputs[PH_IN_ENABLED] == 0.0F) {
    cli_warn("\"%s\" was saved in bypass; it is used switched on",
             name_or_file);
  }

  cli_preset_list_free(&list);
  return loaded;
}
