// The power of a wave's harmonics after the analog post EQ and filter, summed
// harmonic by harmonic. Parseval's identity gives the power of the harmonics
// that are still to come, and the filters' range of gain above the last one
// bounds what they can add. Everything here is real-time safe.

#ifndef PH_PREDICT_THD_SERIES_H
#define PH_PREDICT_THD_SERIES_H

#include "core/dsp/eq_design.h"
#include "core/dsp/path.h"

#include <complex.h>
#include <stdbool.h>

typedef struct {
  const PhFilterSpec* filter;
  int band_count;
  PhBiquad bands[PH_EQ_BANDS]; ///< Those of the post EQ that are not flat
  double remaining; ///< The unfiltered power of the harmonics to come
  double noise;     ///< The rounding error in `remaining`
  double sum;       ///< The filtered power of those so far
  double total;     ///< The estimate for them all
  double error;     ///< A bound on the error in `total`
} PhThdSeries;

/// `power` is the sum of the squared amplitudes from the second harmonic up.
void
ph_thd_series_start(PhThdSeries* series, const PhPath* path, double power);

/// Adds harmonic `k` of `freq_hz`, unfiltered. Begin with k = 2.
void
ph_thd_series_add(PhThdSeries* series,
                  double freq_hz,
                  int k,
                  double complex harmonic);

#endif
