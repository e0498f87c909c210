// The state of the plugin and its readings, in plain words.

#ifndef PH_PLUGIN_UI_STATUS_H
#define PH_PLUGIN_UI_STATUS_H

#include "core/chart/theme.h"
#include "core/controls/controls.h"
#include "core/text/format.h"
#include "plugin/ui/model.h"

#include <stdbool.h>

typedef struct {
  PhInk ink;
  const char* headline;
  PhWords detail;
} PhStatus;

PhStatus
ph_status(const PhModel* model);

/// Why a control does nothing in the present mode; NULL if it does something.
const char*
ph_idle_reason(const PhModel* model, PhInput input);

/// What the bars are predicted for, such as "sine, 997 Hz at −12.0 dBFS".
PhWords
ph_signal_text(const PhModel* model);

/// Whether a reading has a value now.
bool
ph_reading_known(const PhModel* model, PhOutput output);

/// A reading with its unit; a dash or a few words when there is no figure.
PhLabel
ph_reading_text(const PhModel* model, PhOutput output);

/// A known reading in dB, as a percentage.
PhLabel
ph_reading_percent(const PhModel* model, PhOutput output);

#endif
