// The engine's live readings: it decides what to predict and what to measure,
// and does a little of each in every block.
// All but new and free are real-time safe.

#ifndef PH_ENGINE_MONITOR_H
#define PH_ENGINE_MONITOR_H

#include "core/controls/controls.h"
#include "core/controls/settings.h"

#include <stddef.h>

typedef struct PhMonitor PhMonitor;

/// It keeps `outputs` up to date. Returns NULL if memory is short.
PhMonitor*
ph_monitor_new(double rate_hz, float outputs[PH_OUTPUT_COUNT]);

void
ph_monitor_free(PhMonitor* monitor);

/// Forgets all readings. Call ph_monitor_set() before the next block.
void
ph_monitor_reset(PhMonitor* monitor);

/// With `use_tone`, the settings' tone must be the one that is really playing.
void
ph_monitor_set(PhMonitor* monitor, const PhSettings* settings);

/// Takes a block of the analysed channel's input and output. It may be empty.
void
ph_monitor_run(PhMonitor* monitor,
               const float* in,
               const float* out,
               size_t frames);

#endif
