// Seeded cases whose THD is -100 dB, the lowest that the readings promise.
// There, a hundredth of a decibel is a tenth of a float's last place.

#ifndef PH_TESTS_CORE_LOW_THD_H
#define PH_TESTS_CORE_LOW_THD_H

#include "core/controls/settings.h"
#include "tests/support/random.h"

/// How many curves the cases go through.
#define LOW_THD_CURVES 8

/// Errors in THD, in dB, against the outside measurement.
typedef struct {
  double predicted;
  double measured;
  double outside_db; ///< The THD itself
} ThdErrors;

/// A case for a sine up to 6.6 kHz, at a random phase, factor, drive, mix and
/// gain. The sine is the settings' tone, whether or not that is in use.
PhSettings
low_thd_case(TestRandom* random, int curve, double freq_hz);

/// Plays a case for 2 s, with a set of kernels. Without the test tone, the
/// input is the same sine, rounded to the nearest floats.
ThdErrors
low_thd_errors(const PhSettings* settings, int set, double rate_hz);

/// How far that rounding alone moves the THD, in dB, with no engine: the drive,
/// the curve and the mix are applied to each sample in double precision.
double
low_thd_input_error(const PhSettings* settings, double rate_hz);

#endif
