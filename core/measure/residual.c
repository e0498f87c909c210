#include "core/measure/residual.h"

#include "core/math/constants.h"
#include "core/measure/cos4_window.h"
#include "core/measure/peaks.h"

#include <math.h>

/// What may lie close beside the strongest harmonic, as a share of its power.
#define MAX_SKIRT 1e-3

/// Each fitted harmonic takes this many cycles' width of noise from the
/// residual.
#define FITTED_NOISE_CYCLES 2.456

static double
tone_cycles(const PhHarmonicFit* fit)
{
  return fit->omega * (double)fit->frames / PH_TAU;
}

/// The amplitude that noise alone would give a harmonic at `cycles`, squared.
static double
noise_beside(const PhPowers* residual, double cycles, double spacing)
{
  // One side much louder than the other holds hum or an alias, not noise.
  const double width = fmin(8.0, 0.5 * spacing);
  const double below = ph_peaks_power(residual, cycles - width, cycles);
  const double above = ph_peaks_power(residual, cycles, cycles + width);
  return fmin(0.5 * (below + above), 4.0 * fmin(below, above)) *
         PH_COS4_NOISE_CYCLES / (width - 0.5 * FITTED_NOISE_CYCLES);
}

static void
list_harmonics(PhMeasurement* result,
               const PhScope* scope,
               const PhHarmonicFit* fit,
               int in_band)
{
  PhSpectrum* const spectrum = &result->spectrum;
  const int most = scope->options.max_harmonic;
  spectrum->freq_hz = fit->omega * scope->rate_hz / PH_TAU;
  spectrum->count = most > 0 && most < in_band ? most : in_band;
  for (int k = 1; k <= spectrum->count; ++k) {
    spectrum->h[k] = 2.0 * fit->c[k];
  }
  ph_spectrum_update_thd(spectrum);

  result->phase_rad =
    carg(fit->c[1] * ph_cos4_centring(scope->frames, -fit->omega));
  ph_spectrum_rotate(spectrum, -carg(fit->c[1]));
  spectrum->h[1] = cabs(spectrum->h[1]);
}

static void
measure_noise(PhMeasurement* result,
              const PhScope* scope,
              const PhHarmonicFit* fit,
              const PhPowers* residual,
              int in_band)
{
  const double cycles = tone_cycles(fit);
  result->floor_power = 0.0;
  for (int k = 2; k <= result->spectrum.count; ++k) {
    result->floor_power += noise_beside(residual, k * cycles, cycles);
  }

  // Not all of the noise that the fit took went into the harmonics.
  result->noise_power =
    ph_peaks_power(residual, ph_scope_cycles(scope, PH_BAND_LOW_HZ),
                   ph_scope_band_top(scope)) +
    result->floor_power * (FITTED_NOISE_CYCLES / PH_COS4_NOISE_CYCLES - 1.0);
  for (int k = result->spectrum.count + 1; k <= in_band; ++k) {
    result->noise_power += 4.0 * ph_norm(fit->c[k]);
  }
}

PhToneState
ph_verdict(PhMeasurement* result,
           const PhScope* scope,
           const PhHarmonicFit* fit,
           double mean,
           const PhPowers* residual)
{
  const double cycles = tone_cycles(fit);
  const int band = ph_band_count(cycles, ph_scope_band_top(scope));
  const int in_band = band < fit->count ? band : fit->count;
  result->spectrum.dc = mean + creal(fit->c[0]);
  list_harmonics(result, scope, fit, in_band);
  measure_noise(result, scope, fit, residual, in_band);

  double power = 0.0;
  int strongest = 1;
  for (int k = 1; k <= fit->count; ++k) {
    power += 4.0 * ph_norm(fit->c[k]);
    strongest = ph_norm(fit->c[k]) > ph_norm(fit->c[strongest]) ? k : strongest;
  }
  const double peak = 4.0 * ph_norm(fit->c[strongest]);
  const int divisor =
    ph_peaks_submultiple(residual, cycles, PH_SCOPE_SUBMULTIPLE * peak);
  const double width = fmin(PH_COS4_LOBE_CYCLES, 0.5 * cycles / divisor);
  result->submultiple_hz =
    divisor > 1 ? result->spectrum.freq_hz / divisor : 0.0;
  result->skirt_power = ph_peaks_power(residual, strongest * cycles - width,
                                       strongest * cycles + width);

  if (power < PH_SCOPE_SILENCE) {
    return PH_TONE_SILENT;
  }
  const bool given = scope->options.freq_hz > 0.0;
  const bool unsteady =
    result->skirt_power > MAX_SKIRT * peak ||
    (!given && ph_scope_stray_power(scope, residual, cycles / divisor) >
                 PH_SCOPE_MAX_STRAY * power);
  return unsteady ? PH_TONE_UNSTEADY : PH_TONE_STEADY;
}
