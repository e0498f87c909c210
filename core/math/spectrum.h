// A harmonic spectrum, its THD, and the measuring band.
// Everything here is real-time safe.

#ifndef PH_MATH_SPECTRUM_H
#define PH_MATH_SPECTRUM_H

#include <complex.h>

#define PH_MAX_HARMONICS 4096

#define PH_BAND_LOW_HZ 20.0
#define PH_BAND_HIGH_HZ 20000.0

/// dc + Σ Re(h[k]·exp(ikωt)) for k = 1…count. It is 64 kB: pass it by pointer.
typedef struct {
  double freq_hz;
  double dc;
  double thd; ///< THD_F as a ratio; NaN where it is undefined
  int count;  ///< The highest harmonic listed
  double complex h[PH_MAX_HARMONICS + 1]; ///< h[0] is unused
} PhSpectrum;

/// Harmonic `k`, or the DC for k = 0. It is zero past the last one listed.
static inline double complex
ph_spectrum_at(const PhSpectrum* spectrum, int k)
{
  if (k == 0) {
    return spectrum->dc;
  }
  return k <= spectrum->count ? spectrum->h[k] : 0.0;
}

/// Sets harmonic `k`, or the DC for k = 0. It does not change `count`.
static inline void
ph_spectrum_set(PhSpectrum* spectrum, int k, double complex value)
{
  if (k == 0) {
    spectrum->dc = creal(value);
  } else {
    spectrum->h[k] = value;
  }
}

/// The top of the measuring band: 20 kHz, or 0.45 of the rate if that is lower.
double
ph_band_top_hz(double rate_hz);

/**
   How many harmonics of `freq_hz` lie at or below `top_hz`: from 1 to
   PH_MAX_HARMONICS. One within 100 ppm of the edge counts, so that a clock
   error does not change the answer.
*/
int
ph_band_count(double freq_hz, double top_hz);

/**
   THD_F from the fundamental's amplitude and the sum of the other harmonics'
   squared amplitudes. NaN if the fundamental is under -200 dB, or over 120 dB
   below the rest, where single-precision audio cannot tell it from nothing.
*/
double
ph_thd(double fundamental, double sum_of_squares);

/// THD_R, relative to the whole signal, from THD_F. Both are ratios.
double
ph_thd_r(double thd);

/// Sets `thd` from the harmonics listed. It is undefined if the list ends at
/// the fundamental, since no harmonic then lies in the band to be counted.
void
ph_spectrum_update_thd(PhSpectrum* spectrum);

/// Moves the time origin later by `angle_rad` of the fundamental's cycle.
void
ph_spectrum_rotate(PhSpectrum* spectrum, double angle_rad);

/// Copies the harmonics listed, and no more.
void
ph_spectrum_copy(PhSpectrum* to, const PhSpectrum* from);

#endif
