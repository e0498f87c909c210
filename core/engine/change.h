// How far one set of settings is from another. That decides whether a change
// waits for more port writes, and whether it is a ramp or a cross-fade.
// Everything here is real-time safe.

#ifndef PH_ENGINE_CHANGE_H
#define PH_ENGINE_CHANGE_H

#include "core/controls/settings.h"

#include <stdbool.h>

/// Each control's step is a rough measure of how far it can move the level.
typedef struct {
  double total_db;   ///< The sum of the steps. The whole curve makes one.
  double largest_db; ///< The largest of them
  double wet_db;     ///< The sum of those that come before the auto gain
  bool discrete;     ///< A switch has changed that has no values in between
} PhChange;

/// Bypass and the meter's settings do not count.
PhChange
ph_settings_change(const PhSettings* from, const PhSettings* to);

#endif
