// The engine's settings, and their form as control values.
// Everything here is real-time safe.

#ifndef PH_CONTROLS_SETTINGS_H
#define PH_CONTROLS_SETTINGS_H

#include "core/controls/controls.h"
#include "core/dsp/path.h"
#include "core/math/wave.h"

#include <stdbool.h>

typedef struct {
  bool enabled;  ///< False is bypass
  bool use_tone; ///< The test tone replaces the input
  PhTone tone;
  PhPath path;
  bool meter;
  int channel; ///< The one that is analysed, from 0
} PhSettings;

/// The settings that the default controls give.
PhSettings
ph_settings_default(void);

/// Reads control values. Any float is accepted, and limited to its range.
PhSettings
ph_settings_from_inputs(const float inputs[PH_INPUT_COUNT]);

/// The default controls' path: a straight curve at 8x, with the DC block alone.
PhPath
ph_path_default(void);

/// Whether `input` is a setting of the path, as the functions below need.
bool
ph_path_has(PhInput input);

double
ph_path_get(const PhPath* path, PhInput input);

/// Sets one value, which is not limited to the control's range.
void
ph_path_set(PhPath* path, PhInput input, double value);

/// Whether every setting is the same.
bool
ph_path_equal(const PhPath* a, const PhPath* b);

/// Writes a path's controls, unlimited, and leaves the other inputs alone.
void
ph_path_to_inputs(const PhPath* path, float inputs[PH_INPUT_COUNT]);

#endif
