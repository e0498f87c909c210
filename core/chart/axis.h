// An axis: its range, its round ticks, and where a value falls on it.

#ifndef PH_CHART_AXIS_H
#define PH_CHART_AXIS_H

#include "core/text/format.h"

#include <stdbool.h>

#define PH_MAX_TICKS 96

typedef struct {
  const char* title; ///< May be NULL
  const char* unit;  ///< Shown as "title (unit)"; may be NULL
  double min;        ///< With `max` not above `min`, a chart fits its data
  double max;
  bool log;
  double step; ///< The least distance between linear ticks, such as 1; or 0
} PhAxis;

typedef struct {
  double value;
  PhLabel label; ///< Empty for a minor tick
} PhTick;

typedef struct {
  int count;
  PhTick ticks[PH_MAX_TICKS]; ///< In rising order
} PhTicks;

/// Whether `value` has a place on `axis`: finite, and above 0 on a log axis.
bool
ph_axis_accepts(const PhAxis* axis, double value);

/// Sets the range to round numbers that take in low…high, whatever they are.
void
ph_axis_fit(PhAxis* axis, double low, double high);

/// Where `value` falls: 0 at `min` and 1 at `max`.
double
ph_axis_position(const PhAxis* axis, double value);

/// The value at `position`.
double
ph_axis_value(const PhAxis* axis, double position);

/// Round ticks whose labels are at least 1 / `room` of the axis apart.
void
ph_axis_ticks(const PhAxis* axis, double room, PhTicks* ticks);

#endif
