// The plugin's readings, as the window shows them.

#ifndef PH_PLUGIN_UI_STATE_READINGS_H
#define PH_PLUGIN_UI_STATE_READINGS_H

#include "core/text/format.h"
#include "plugin/ui/state/state.h"

#include <stdbool.h>

/// Under this THD, the rounding of single-precision audio is what is measured.
#define PH_PRECISION_FLOOR_DB (-120.0)

/// A linear path reads under this, so a lower distortion is not given a figure.
#define PH_DISTORTION_FLOOR_DB (-80.0)

typedef struct {
  bool known;         ///< If not, `text` is a word or two in place of a figure.
  PhLabel text;       ///< With its unit
  PhLabel percent;    ///< The same in percent, for a ratio in dB
  const char* reason; ///< Why it is undefined, or NULL
} PhReading;

PhReading
ph_reading(const PhState* state, PhOutput output);

/// The output that a large figure shows. Distortion takes the place of the
/// measured THD while there is no steady tone to measure.
PhOutput
ph_figure_output(const PhState* state, PhOutput output);

/// Whether predicted and measured THD are both under PH_PRECISION_FLOOR_DB.
bool
ph_under_precision_floor(const PhState* state);

/// Whether a tone at `freq_hz` has no harmonic in the measuring band, so that
/// its THD is undefined.
bool
ph_no_harmonic_in_band(const PhState* state, double freq_hz);

/// Whether anything but silence is going into the path.
bool
ph_has_signal(const PhState* state);

typedef struct {
  double low;
  double high;
} PhSwing;

/// The range that the signal covers at the curve, after the pre EQ, Drive and
/// bias and before the limit. In silence it is that of the held level.
PhSwing
ph_signal_swing(const PhState* state);

/// What the bars are predicted for, such as "Sine, 997 Hz at −12.0 dBFS".
PhWords
ph_signal_text(const PhState* state);

#endif
