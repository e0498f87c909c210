// LV2 presets on disk: the factory's, and those saved by hosts or by this
// command.

#ifndef PH_CLI_PRESET_STORE_H
#define PH_CLI_PRESET_STORE_H

#include "core/controls/controls.h"
#include "core/dsp/path.h"

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>

/// The longest name or description that can be saved, in bytes.
#define CLI_PRESET_MAX_TEXT 1000

/// Control values; ph_settings_from_inputs() turns them into a tone and a path.
typedef struct {
  float inputs[PH_INPUT_COUNT]; ///< Defaults, where the preset is silent
} CliPreset;

typedef enum {
  CLI_PRESET_FACTORY,
  CLI_PRESET_COMMAND, ///< Saved by this command
  CLI_PRESET_HOST,    ///< Saved by a host, or written by hand
} CliPresetOrigin;

typedef struct {
  char* name;
  char* description; ///< Empty if there is none
  char* uri;
  char* file;
  CliPresetOrigin origin;
  bool has_comment; ///< Ardour takes such a preset for a factory one
} CliPresetEntry;

/// Factory presets first, then by name.
typedef struct {
  CliPresetEntry* entries;
  size_t count;
} CliPresetList;

typedef struct {
  const char* name;
  const char* description; ///< May be NULL
  const PhPath* path;
  const CliPreset* base; ///< Gives the source and test tone; may be NULL
  bool replace;          ///< Replace an earlier save of this name
} CliPresetRequest;

typedef struct {
  char text[PATH_MAX + 128];
} CliPresetFile;

/**
   Loads a preset by name, URI, Turtle file, bundle folder or Carla state file.
   Every value is then inside its control's range.
*/
bool
cli_preset_load(CliPreset* preset, const char* name_or_file);

/// Whether `name` is the entry's name, its URI or its former name.
bool
cli_preset_is_named(const CliPresetEntry* entry, const char* name);

/**
   Finds the presets in this program's own bundle, in ~/.lv2, and on LV2_PATH
   or, without that, in the system's LV2 folders. A preset that a host has saved
   over is left out.
*/
void
cli_preset_list(CliPresetList* list);

void
cli_preset_list_free(CliPresetList* list);

/**
   Saves a preset for the mono and stereo plugins in ~/.lv2, whole or not at
   all. A path that does not fit the ports is converted to one that sounds the
   same, or refused.
*/
bool
cli_preset_save(const CliPresetRequest* request, CliPresetFile* file);

/// Writes a preset that this command saved again, in today's form.
bool
cli_preset_upgrade(const CliPresetEntry* entry);

#endif
