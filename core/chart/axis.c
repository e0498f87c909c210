#include "core/chart/axis.h"

#include "core/math/constants.h"

#include <math.h>

/// Values are kept inside this size, so that no span overflows.
#define LARGEST 1e300

/// Rounding may put a tick this many steps outside the range.
#define SLACK 1e-6

/// Data that vary by less than this share of their size are drawn as constant.
#define FLAT 1e-9

/// Past these many decades, a logarithmic axis has no room for minor ticks at
/// 2 to 9, and then none for the decades that have no label.
#define MOST_DECADES_WITH_DIGITS 7.0
#define MOST_DECADES_WITH_TICKS 40.0

/// From 1 to 2 is 0.3 of a decade, so labels at 2 and 5 need this much room.
#define ROOM_FOR_2_AND_5 3.3

/// Linear labels use k and M from this step and this reach up, and an exponent
/// under the fine step.
#define METRIC_STEP 500.0
#define METRIC_REACH 5000.0
#define FINE_STEP 1e-4

/// A shorter logarithmic axis holds too few ticks, and gets evenly spaced ones.
#define LEAST_DECADES 0.9

// The least of 1, 2 and 5 times a power of ten that is not under `least`.
static double
round_step(double least)
{
  const double decade = pow(10.0, floor(log10(least)));
  const double ratio = least / decade - SLACK;
  if (ratio <= 2.0) {
    return ratio <= 1.0 ? decade : 2.0 * decade;
  }
  return ratio <= 5.0 ? 5.0 * decade : 10.0 * decade;
}

bool
ph_axis_accepts(const PhAxis* axis, double value)
{
  return isfinite(value) && (!axis->log || value > 0.0);
}

void
ph_axis_fit(PhAxis* axis, double low, double high)
{
  if (!ph_axis_accepts(axis, low) || !ph_axis_accepts(axis, high) ||
      high < low) {
    low = axis->log ? 1.0 : 0.0;
    high = axis->log ? 10.0 : 1.0;
  }
  low = ph_clamp(low, axis->log ? 1.0 / LARGEST : -LARGEST, LARGEST);
  high = ph_clamp(high, low, LARGEST);

  const double size = fmax(fabs(low), fabs(high));
  const bool flat = high - low <= fmax(FLAT * size, 1.0 / LARGEST);
  if (axis->log) {
    axis->min = 1.0 / round_step((flat ? 2.0 : 1.0) / low);
    axis->max = round_step((flat ? 2.0 : 1.0) * high);
    return;
  }

  const double pad = size > 1.0 / LARGEST ? 0.1 * size : 1.0;
  low -= flat ? pad : 0.0;
  high += flat ? pad : 0.0;
  const double step = round_step(fmax((high - low) / 10.0, axis->step));
  axis->min = floor(low / step + SLACK) * step;
  axis->max = fmax(ceil(high / step - SLACK) * step, axis->min + step);
}

double
ph_axis_position(const PhAxis* axis, double value)
{
  if (axis->log) {
    return (log(value) - log(axis->min)) / (log(axis->max) - log(axis->min));
  }
  return (value - axis->min) / (axis->max - axis->min);
}

double
ph_axis_value(const PhAxis* axis, double position)
{
  if (axis->log) {
    return exp(log(axis->min) + position * (log(axis->max) - log(axis->min)));
  }
  return axis->min + position * (axis->max - axis->min);
}

static void
add(PhTicks* ticks, double value, PhLabel label)
{
  if (ticks->count < PH_MAX_TICKS) {
    ticks->ticks[ticks->count++] = (PhTick){value, label};
  }
}

static PhLabel
linear_label(const PhAxis* axis, double value, double step)
{
  if (step >= METRIC_STEP &&
      fmax(fabs(axis->min), fabs(axis->max)) >= METRIC_REACH) {
    return ph_format_metric(value, 12);
  }
  if (step < FINE_STEP) {
    return ph_format_digits(value, 12);
  }
  return ph_format_fixed(value, (int)ceil(-log10(step) - SLACK));
}

static void
linear_ticks(const PhAxis* axis, double least, PhTicks* ticks)
{
  const double step = round_step(fmax(least, axis->step));
  const double first = ceil(axis->min / step - SLACK);
  for (int i = 0; i < PH_MAX_TICKS; ++i) {
    const double value = (first + i) * step;
    if (!(value <= axis->max + SLACK * step)) {
      break;
    }
    add(ticks, value, linear_label(axis, value, step));
  }
}

static void
log_ticks(const PhAxis* axis, double decades, double room, PhTicks* ticks)
{
  const double labels_per_decade = room / decades;
  const int stride = (int)ceil(1.0 / labels_per_decade);
  const int last_digit = decades <= MOST_DECADES_WITH_DIGITS ? 9 : 1;
  const int last = (int)floor(log10(axis->max) + SLACK);
  for (int power = (int)floor(log10(axis->min)); power <= last; ++power) {
    for (int digit = 1; digit <= last_digit; ++digit) {
      const double value = digit * pow(10.0, power);
      const bool major = digit == 1 ? power % stride == 0
                                    : (digit == 2 || digit == 5) &&
                                        labels_per_decade >= ROOM_FOR_2_AND_5;
      if (value >= axis->min * (1.0 - SLACK) &&
          value <= axis->max * (1.0 + SLACK) &&
          (major || decades <= MOST_DECADES_WITH_TICKS)) {
        add(ticks, value, major ? ph_format_metric(value, 6) : (PhLabel){""});
      }
    }
  }
}

void
ph_axis_ticks(const PhAxis* axis, double room, PhTicks* ticks)
{
  ticks->count = 0;
  if (!ph_axis_accepts(axis, axis->min) || !ph_axis_accepts(axis, axis->max) ||
      axis->max <= axis->min) {
    return;
  }

  room = ph_clamp(room, 1.0, 40.0);
  if (!axis->log) {
    linear_ticks(axis, (axis->max - axis->min) / room, ticks);
    return;
  }

  const double decades = log10(axis->max) - log10(axis->min);
  if (decades < LEAST_DECADES) {
    // Ticks crowd at the top end, so that is where the room is counted.
    linear_ticks(axis, axis->max - ph_axis_value(axis, 1.0 - 1.0 / room),
                 ticks);
  } else {
    log_ticks(axis, decades, room, ticks);
  }
}
