// What a frame's power spectrum says about a tone in it. Frequencies are in
// cycles a frame, and a power is a sum of squared amplitudes.
// Everything here is real-time safe.

#ifndef PH_MEASURE_PEAKS_H
#define PH_MEASURE_PEAKS_H

#include "core/measure/periodogram.h"
#include "core/measure/weighting.h"

typedef struct {
  double cycles;
  double power; ///< 0 if there is no peak
} PhPeak;

/// The strongest peak from `low` to `high`; of two within 0.1 dB, the lower.
PhPeak
ph_peaks_strongest(const PhPowers* powers, double low, double high);

/// All the power from `low` to `high`.
double
ph_peaks_power(const PhPowers* powers, double low, double high);

/// The same, weighted. One cycle a frame is `hz_per_cycle`.
double
ph_peaks_weighted_power(const PhPowers* powers,
                        double low,
                        double high,
                        PhWeighting weighting,
                        double hz_per_cycle);

/// The power from `low` to `high` that is not at a multiple of `spacing`. Each
/// multiple is widened to either side by `spread` times its own frequency.
double
ph_peaks_power_between(const PhPowers* powers,
                       double spacing,
                       double spread,
                       double low,
                       double high);

/// The largest m up to 16 with a peak above `power` at cycles/m; 1 if none.
int
ph_peaks_submultiple(const PhPowers* powers, double cycles, double power);

#endif
