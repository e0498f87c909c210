#include "cli/base/message.h"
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
add_bundle(CliPresetList* list, const char* folder, const char* bundle)
{
  char manifest[PATH_MAX];
  if (snprintf(manifest, sizeof(manifest), "%s/%s/manifest.ttl", folder,
               bundle) < PATH_MAX &&
      mentions_us(manifest)) {
    (void)cli_preset_index(list, manifest, true);
  }
}

static void
add_folder(CliPresetList* list, const char* folder)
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
add_search_path(CliPresetList* list, const char* path)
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
add_own_bundle(CliPresetList* list)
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

/// A bundle can be reached by several paths. Its first copy is the one kept.
static void
remove_repeats(CliPresetList* list)
{
  for (size_t first = 0; first < list->count; ++first) {
    for (size_t i = list->count - 1; i > first; --i) {
      if (strcmp(list->entries[i].uri, list->entries[first].uri) == 0) {
        cli_preset_list_remove(list, i);
      }
    }
  }
}

/**
   When Ardour saves over a preset from this command, it writes a new bundle and
   leaves ours on disk. The command never saves under a name that a host has
   used, so the host's is the later one. It inherits the description, which
   Ardour does not store.
*/
static void
remove_replaced(CliPresetList* list)
{
  for (size_t i = list->count; i-- > 0;) {
    const CliPresetEntry* const ours = &list->entries[i];
    bool replaced = false;
    for (size_t k = 0; k < list->count; ++k) {
      CliPresetEntry* const other = &list->entries[k];
      if (ours->origin == CLI_PRESET_COMMAND &&
          other->origin == CLI_PRESET_HOST &&
          strcmp(other->name, ours->name) == 0) {
        replaced = true;
        if (!other->description[0]) {
          free(other->description);
          other->description = cli_need(strdup(ours->description));
        }
      }
    }
    if (replaced) {
      cli_preset_list_remove(list, i);
    }
  }
}

static int
compare_entries(const void* left, const void* right)
{
  const CliPresetEntry* const a = left;
  const CliPresetEntry* const b = right;
  if ((a->origin == CLI_PRESET_FACTORY) != (b->origin == CLI_PRESET_FACTORY)) {
    return a->origin == CLI_PRESET_FACTORY ? -1 : 1;
  }
  const int order = strcasecmp(a->name, b->name);
  return order ? order : strcmp(a->file, b->file);
}

void
cli_preset_list(CliPresetList* list)
{
  const char* const lv2_path = getenv("LV2_PATH");

  *list = (CliPresetList){0};
  add_own_bundle(list);
  add_search_path(list, "~/.lv2");
  add_search_path(list, lv2_path ? lv2_path : SYSTEM_PATH);
  remove_repeats(list);
  remove_replaced(list);
  if (list->count > 0) {
    qsort(list->entries, list->count, sizeof(CliPresetEntry), compare_entries);
  }
}
