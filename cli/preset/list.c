#include "cli/preset/bundle_dir.h"
#include "cli/preset/index.h"
#include "cli/preset/store.h"
#include "plugin/ports.h"

#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define FACTORY_PREFIX PH_URI_PREFIX "preset#"
#define SYSTEM_PATH "/usr/local/lib/lv2:/usr/lib/lv2:/usr/lib64/lv2"

/// Whether a manifest is worth parsing: most are for other plugins.
static bool
mentions_us(const char* manifest)
{
  FILE* const stream = fopen(manifest, "rb");
  if (!stream) {
    return false;
  }

  bool found = false;
  char* line = NULL;
  size_t size = 0;
  while (!found && getline(&line, &size, stream) > 0) {
    found = strstr(line, PH_URI_PREFIX) != NULL;
  }
  free(line);
  fclose(stream);
  return found;
}

// Hosts pass over a bundle that they cannot read, and so does this.
static void
add_bundle(PhPresetList* list, const char* folder, const char* bundle)
{
  char manifest[PATH_MAX];
  PhPresetMessage ignored;
  if (snprintf(manifest, sizeof(manifest), "%s/%s/manifest.ttl", folder,
               bundle) < PATH_MAX &&
      mentions_us(manifest)) {
    (void)ph_preset_index(list, manifest, &ignored);
  }
}

static void
add_folder(PhPresetList* list, const char* folder)
{
  DIR* const dir = opendir(folder);
  if (!dir) {
    return;
  }
  for (const struct dirent* e = readdir(dir); e; e = readdir(dir)) {
    if (e->d_name[0] != '.') {
      add_bundle(list, folder, e->d_name);
    }
  }
  closedir(dir);
}

static void
add_search_path(PhPresetList* list, const char* path)
{
  const char* const home = getenv("HOME");
  while (path && *path) {
    const size_t length = strcspn(path, ":");
    const int tilde = path[0] == '~' && path[1] == '/' && home ? 1 : 0;
    char folder[PATH_MAX];
    if (snprintf(folder, sizeof(folder), "%s%.*s", tilde ? home : "",
                 (int)length - tilde, path + tilde) < PATH_MAX) {
      add_folder(list, folder);
    }
    path += length + (path[length] ? 1 : 0);
  }
}

/// The bundle that was built or installed with this program, wherever that is.
static void
add_own_bundle(PhPresetList* list)
{
  static const char* const places[] = {
    "../lv2/polyharm.lv2",     // In the build folder
    "../lib/lv2/polyharm.lv2", // Under a prefix, even one that has been moved
  };

  char* const program = realpath("/proc/self/exe", NULL);
  char* const slash = program ? strrchr(program, '/') : NULL;
  if (slash) {
    *slash = '\0';
    for (size_t i = 0; i < sizeof(places) / sizeof(places[0]); ++i) {
      add_bundle(list, program, places[i]);
    }
  }
  free(program);
  add_bundle(list, PH_BUNDLE_DIR, ".");
}

/// Moves each preset that was found before to the end; returns the count left.
static size_t
set_repeats_aside(PhPresetList* list)
{
  size_t kept = 0;
  for (size_t i = 0; i < list->count; ++i) {
    const PhPresetEntry entry = list->entries[i];
    bool seen = false;
    for (size_t k = 0; k < kept && !seen; ++k) {
      seen = strcmp(list->entries[k].uri, entry.uri) == 0;
    }
    if (!seen) {
      list->entries[i] = list->entries[kept];
      list->entries[kept++] = entry;
    }
  }
  return kept;
}

static int
compare_entries(const void* left, const void* right)
{
  const PhPresetEntry* const a = left;
  const PhPresetEntry* const b = right;
  if (a->factory != b->factory) {
    return a->factory ? -1 : 1;
  }
  const int order = strcasecmp(a->name, b->name);
  return order ? order : strcmp(a->file, b->file);
}

void
ph_preset_list(PhPresetList* list)
{
  const char* const lv2_path = getenv("LV2_PATH");

  *list = (PhPresetList){0};
  add_own_bundle(list);
  add_search_path(list, "~/.lv2");
  add_search_path(list, lv2_path ? lv2_path : SYSTEM_PATH);
  ph_preset_list_truncate(list, set_repeats_aside(list));

  for (size_t i = 0; i < list->count; ++i) {
    list->entries[i].factory = strncmp(list->entries[i].uri, FACTORY_PREFIX,
                                       strlen(FACTORY_PREFIX)) == 0;
  }
  if (list->count > 0) {
    qsort(list->entries, list->count, sizeof(PhPresetEntry), compare_entries);
  }
}
