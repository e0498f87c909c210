// The state of the plugin, in plain words.

#ifndef PH_PLUGIN_UI_STATE_STATUS_H
#define PH_PLUGIN_UI_STATE_STATUS_H

#include "core/chart/theme.h"
#include "core/text/format.h"
#include "plugin/ui/state/state.h"

typedef struct {
  PhInk ink;
  const char* headline;
  PhWords detail;
} PhStatus;

PhStatus
ph_status(const PhState* state);

/// Why a control does nothing in the present mode; NULL if it does something.
const char*
ph_idle_reason(const PhState* state, PhInput input);

#endif
