#include "cli/preset/carla.h"
#include "cli/preset/index.h"
#include "cli/preset/message.h"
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
  ph_preset_values_set(values, symbol, number_of(value, type));
}

static bool
load_state(PhPreset* preset, const PhPresetEntry* entry, PhPresetMessage* error)
{
  LV2_URID_Map map = {NULL, map_uri};
  LilvWorld* const world = lilv_world_new();
  LilvNode* const subject = lilv_new_uri(world, entry->uri);
  LilvState* const state =
    lilv_state_new_from_file(world, &map, subject, entry->file);

  PhPresetValues values = ph_preset_values_start(preset, entry->file, error);
  if (state) {
    lilv_state_emit_port_values(state, take_value, &values);
  }

  lilv_state_free(state);
  lilv_node_free(subject);
  lilv_world_free(world);
  return ph_preset_values_finish(&values);
}

/// Indexes `file` into `list`, and picks its only preset or the one at `uri`.
static const PhPresetEntry*
pick(PhPresetList* list,
     const char* file,
     const char* uri,
     PhPresetMessage* error)
{
  if (!ph_preset_index(list, file, error)) {
    return NULL;
  }
  for (size_t i = 0; i < list->count; ++i) {
    if (list->count == 1 || strcmp(list->entries[i].uri, uri) == 0) {
      return &list->entries[i];
    }
  }

  if (list->count == 0) {
    ph_preset_say(error, "\"%s\" holds no preset for Polyharm Mono or Stereo",
                  file);
  } else {
    ph_preset_say(error,
                  "\"%s\" holds %zu presets; give the name or file of one",
                  file, list->count);
  }
  return NULL;
}

static bool
load_entry(PhPreset* preset, const PhPresetEntry* entry, PhPresetMessage* error)
{
  // Indexing the preset's own file checks it, before lilv sees it.
  PhPresetList list = {0};
  const PhPresetEntry* const own = pick(&list, entry->file, entry->uri, error);
  const bool loaded = own && load_state(preset, own, error);
  ph_preset_list_free(&list);
  return loaded;
}

static bool
load_turtle(PhPreset* preset, const char* file, PhPresetMessage* error)
{
  PhPresetList list = {0};
  const PhPresetEntry* const entry = pick(&list, file, "", error);
  const bool loaded = entry && load_entry(preset, entry, error);
  ph_preset_list_free(&list);
  return loaded;
}

static bool
load_file(PhPreset* preset,
          const char* file,
          const struct stat* info,
          PhPresetMessage* error)
{
  if (S_ISDIR(info->st_mode)) {
    char manifest[PATH_MAX + 16];
    snprintf(manifest, sizeof(manifest), "%s/manifest.ttl", file);
    return load_turtle(preset, manifest, error);
  }
  return S_ISREG(info->st_mode) && ph_carla_recognises(file)
           ? ph_carla_load(preset, file, error)
           : load_turtle(preset, file, error);
}

static bool
is_named(const PhPresetEntry* entry, const char* name)
{
  return strcmp(entry->name, name) == 0 || strcmp(entry->uri, name) == 0;
}

/// A factory preset's name without a heading such as "Bench: ".
static const char*
short_name(const PhPresetEntry* entry)
{
  const char* const colon = entry->factory ? strstr(entry->name, ": ") : NULL;
  return colon ? colon + 2 : entry->name;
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
is_named_loosely(const PhPresetEntry* entry, const char* name)
{
  return are_alike(entry->name, name) || are_alike(short_name(entry), name);
}

static bool
same_sound(const PhPreset* a, const PhPreset* b)
{
  for (int i = PH_IN_SOURCE; i <= PH_IN_GAIN; ++i) {
    if (a->inputs[i] != b->inputs[i]) {
      return false;
    }
  }
  return true;
}

typedef bool (*Matcher)(const PhPresetEntry* entry, const char* name);

static const PhPresetEntry*
find(const PhPresetList* list, Matcher matches, const char* name)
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
load_matches(PhPreset* preset,
             const PhPresetList* list,
             Matcher matches,
             const char* name,
             PhPresetMessage* error)
{
  const PhPresetEntry* const first = find(list, matches, name);
  if (!load_entry(preset, first, error)) {
    return false;
  }

  for (const PhPresetEntry* e = first + 1; e < list->entries + list->count;
       ++e) {
    PhPreset other;
    if (matches(e, name) &&
        !(load_entry(&other, e, error) && same_sound(preset, &other))) {
      return PH_PRESET_FAIL(
        error,
        "two presets are named \"%s\"; give the file: \"%s\" "
        "or \"%s\"",
        name, first->file, e->file);
    }
  }
  return true;
}

static bool
report_missing(const PhPresetList* list,
               const char* name,
               PhPresetMessage* error)
{
  PhSuggestion suggestion = {.word = name};
  for (size_t i = 0; i < list->count; ++i) {
    ph_suggest(&suggestion, list->entries[i].name);
    ph_suggest(&suggestion, short_name(&list->entries[i]));
  }
  if (suggestion.best) {
    return PH_PRESET_FAIL(error,
                          "no preset or file \"%s\"; did you mean \"%s\"?",
                          name, suggestion.best);
  }
  return PH_PRESET_FAIL(error, "no preset or file \"%s\"; see polyharm presets",
                        name);
}

bool
ph_preset_load(PhPreset* preset,
               const char* name_or_file,
               PhPresetMessage* error)
{
  PhPresetList list;
  ph_preset_list(&list);

  // An exact name comes first, so that a stray file cannot take its place.
  struct stat info;
  bool loaded = false;
  if (find(&list, is_named, name_or_file)) {
    loaded = load_matches(preset, &list, is_named, name_or_file, error);
  } else if (stat(name_or_file, &info) == 0) {
    loaded = load_file(preset, name_or_file, &info, error);
  } else if (find(&list, is_named_loosely, name_or_file)) {
    loaded = load_matches(preset, &list, is_named_loosely, name_or_file, error);
  } else {
    loaded = report_missing(&list, name_or_file, error);
  }

  ph_preset_list_free(&list);
  return loaded;
}
