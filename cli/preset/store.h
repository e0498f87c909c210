// LV2 presets on disk: the factory's, and those saved by hosts or by us.

#ifndef PH_CLI_PRESET_STORE_H
#define PH_CLI_PRESET_STORE_H

#include "core/controls.h"
#include "core/dsp/path.h"

#include <stdbool.h>
#include <stddef.h>

/// The longest name or description that can be saved, in bytes.
#define PH_PRESET_MAX_TEXT 1000

/// One line for the user, with no program name and no newline.
typedef struct {
  char text[8192];
} PhPresetMessage;

/// Control values; ph_settings_from_inputs() turns them into a tone and a path.
typedef struct {
  float inputs[PH_INPUT_COUNT]; ///< Defaults, where the preset is silent
} PhPreset;

typedef struct {
  char* name;
  char* description; ///< Empty if there is none
  char* uri;
  char* file;
  bool factory;
} PhPresetEntry;

/// Factory presets first, then by name.
typedef struct {
  PhPresetEntry* entries;
  size_t count;
} PhPresetList;

typedef struct {
  const char* name;
  const char* description; ///< May be NULL
  const PhPath* path;
  const PhPreset* base; ///< Gives the source and test tone; may be NULL
  bool replace;         ///< Replace an earlier save of this name
} PhPresetRequest;

typedef struct {
  PhPresetMessage file;  ///< Where it was written
  PhPresetMessage note;  ///< How the curve was converted to fit; or empty
  PhPresetMessage error; ///< Why it was not written; or empty
} PhPresetSaved;

/**
   Loads a preset by name, URI, Turtle file, bundle folder or Carla state file.

   Every value is inside its control's range. On failure `error` names the
   cause, and suggests a name if one is close.
*/
bool
ph_preset_load(PhPreset* preset,
               const char* name_or_file,
               PhPresetMessage* error);

/**
   Finds the presets in this program's own bundle, in ~/.lv2, and on LV2_PATH
   or, without that, in the system's LV2 folders.
*/
void
ph_preset_list(PhPresetList* list);

void
ph_preset_list_free(PhPresetList* list);

/**
   Saves a preset for the mono and stereo plugins in ~/.lv2, whole or not at
   all. A path that does not fit the ports is converted to one that sounds the
   same, or refused.
*/
bool
ph_preset_save(const PhPresetRequest* request, PhPresetSaved* saved);

#endif
