#include "core/measure/residual.h"

#include "core/math/constants.h"
#include "core/measure/cos4_window.h"
#include "core/measure/peaks.h"

#include <math.h>

/// The level of a tone that flutters wavers too, so it may have a larger skirt.
#define MAX_FLUTTER_SKIRT 1e-2

/// What flutter leaves within this distance of the tone is not noise.
#define FLUTTER_NOTCH_HZ 20.0

/// Each fitted harmonic takes this many cycles' width of noise from the
/// residual.
#define FITTED_NOISE_CYCLES 2.456

/// The noise under a harmonic is judged from this many cycles to each side.
#define NOISE_REACH_CYCLES 8.0

/// One side with this many times the other's power holds hum or an alias.
#define MAX_SIDE_RATIO 7.0

/// The part of the residual's band that counts as noise: all but a notch.
typedef struct {
  double low[2];
  double high[2];
} NoiseBand;

static NoiseBand
noise_band(const PhMeterFrame* frame, double notch, double half_width)
{
  const double low = frame->band_low;
  const double top = frame->band_top;
  return (NoiseBand){{low, ph_clamp(notch + half_width, low, top)},
                     {ph_clamp(notch - half_width, low, top), top}};
}

static double
tone_cycles(const PhHarmonicFit* fit)
{
  return fit->omega * (double)fit->frames / PH_TAU;
}

/// Wow must not move a harmonic at the band's top, as that of 10 kHz is, in and
/// out of the count.
static int
harmonics_in_band(const PhMeasurement* result,
                  const PhMeterFrame* frame,
                  const PhHarmonicFit* fit)
{
  const double margin = result->flutter > 0.0 ? PH_MAX_WOW : 0.0;
  const int count =
    ph_band_count(tone_cycles(fit), (1.0 + margin) * frame->band_top);
  return count < fit->count ? count : fit->count;
}

static void
list_harmonics(PhMeasurement* result,
               const PhMeterFrame* frame,
               const PhHarmonicFit* fit)
{
  const int in_band = harmonics_in_band(result, frame, fit);
  PhSpectrum* const spectrum = &result->spectrum;
  const int most = frame->options.max_harmonic;
  spectrum->freq_hz = fit->omega * frame->rate_hz / PH_TAU;
  spectrum->count = most > 0 && most < in_band ? most : in_band;
  for (int k = 1; k <= spectrum->count; ++k) {
    spectrum->h[k] = 2.0 * fit->c[k];
  }
  ph_spectrum_update_thd(spectrum);

  result->phase_rad =
    carg(fit->c[1] * ph_cos4_centring(frame->frames, -fit->omega));
  ph_spectrum_rotate(spectrum, -carg(fit->c[1]));
  spectrum->h[1] = cabs(spectrum->h[1]);
}

/// The power that noise alone would give a harmonic at `cycles`.
static double
noise_under(const PhPowers* residual, double cycles, double spacing)
{
  const double width = fmin(NOISE_REACH_CYCLES, 0.5 * spacing);
  const double below = ph_peaks_power(residual, cycles - width, cycles);
  const double above = ph_peaks_power(residual, cycles, cycles + width);
  return 0.5 *
         fmin(below + above, (1.0 + MAX_SIDE_RATIO) * fmin(below, above)) *
         PH_COS4_NOISE_CYCLES / (width - 0.5 * FITTED_NOISE_CYCLES);
}

static void
measure_noise(PhMeasurement* result,
              const PhMeterFrame* frame,
              const PhHarmonicFit* fit,
              const PhPowers* residual,
              const NoiseBand* band)
{
  const PhWeighting weighting = result->weighting = frame->options.weighting;
  result->noise_power = result->weighted_noise_power = 0.0;
  result->floor_power = result->weighted_floor_power = 0.0;
  for (int i = 0; i < 2; ++i) {
    const double power = ph_peaks_power(residual, band->low[i], band->high[i]);
    result->noise_power += power;
    result->weighted_noise_power +=
      weighting == PH_WEIGHTING_NONE
        ? power
        : ph_peaks_weighted_power(residual, band->low[i], band->high[i],
                                  weighting, frame->hz_per_cycle);
  }

  // The fit took more noise from the residual than it put into a harmonic, and
  // the difference is given back. A harmonic that is not counted is all noise.
  const double cycles = tone_cycles(fit);
  const int in_band = harmonics_in_band(result, frame, fit);
  for (int k = 2; k <= in_band; ++k) {
    const bool counted = k <= result->spectrum.count;
    const double floor =
      counted ? noise_under(residual, k * cycles, cycles) : 0.0;
    const double noise =
      counted ? floor * (FITTED_NOISE_CYCLES / PH_COS4_NOISE_CYCLES - 1.0)
              : 4.0 * ph_norm(fit->c[k]);
    const double gain =
      ph_weighting_power_gain(weighting, k * result->spectrum.freq_hz);
    result->floor_power += floor;
    result->noise_power += noise;
    result->weighted_floor_power += gain * floor;
    result->weighted_noise_power += gain * noise;
  }
}

static void
find_spur(PhMeasurement* result,
          const PhMeterFrame* frame,
          const PhPowers* residual,
          const NoiseBand* band)
{
  const PhPeak below =
    ph_peaks_strongest(residual, band->low[0], band->high[0]);
  const PhPeak above =
    ph_peaks_strongest(residual, band->low[1], band->high[1]);
  const PhPeak spur = above.power > below.power ? above : below;
  result->spur_amplitude = sqrt(spur.power);
  result->spur_hz = spur.cycles * frame->hz_per_cycle;
}

PhToneState
ph_residual_analyse(PhMeasurement* result,
                    const PhMeterFrame* frame,
                    const PhHarmonicFit* fit,
                    double mean,
                    const PhPowers* residual)
{
  double power = 0.0;
  int strongest = 1;
  for (int k = 1; k <= fit->count; ++k) {
    power += 4.0 * ph_norm(fit->c[k]);
    strongest = ph_norm(fit->c[k]) > ph_norm(fit->c[strongest]) ? k : strongest;
  }
  const double cycles = tone_cycles(fit);
  const double peak_cycles = strongest * cycles;
  const double peak_power = 4.0 * ph_norm(fit->c[strongest]);
  const int divisor = ph_peaks_submultiple(
    residual, cycles, PH_MIN_SUBMULTIPLE_SHARE * peak_power);
  const double spacing = cycles / divisor;
  const double skirt = fmin(PH_COS4_LOBE_CYCLES, 0.5 * spacing);
  const double notch =
    fmin(FLUTTER_NOTCH_HZ / frame->hz_per_cycle, 0.5 * spacing);
  const NoiseBand band =
    noise_band(frame, peak_cycles, result->flutter > 0.0 ? notch : 0.0);

  result->spectrum.dc = mean + creal(fit->c[0]);
  list_harmonics(result, frame, fit);
  measure_noise(result, frame, fit, residual, &band);
  find_spur(result, frame, residual, &band);
  result->submultiple_hz =
    divisor > 1 ? result->spectrum.freq_hz / divisor : 0.0;
  result->skirt_power =
    ph_peaks_power(residual, peak_cycles - skirt, peak_cycles + skirt);

  if (power < PH_SILENT_POWER) {
    return PH_TONE_SILENT;
  }
  const double max_skirt =
    ph_measurement_flutters(result) ? MAX_FLUTTER_SKIRT : PH_MAX_SKIRT;
  const bool named = frame->options.freq_hz > 0.0;
  const bool unsteady =
    result->skirt_power > max_skirt * peak_power ||
    (!named &&
     ph_peaks_power_between(residual, spacing, 0.0, frame->band_low,
                            frame->band_top) > PH_MAX_INHARMONIC_SHARE * power);
  return unsteady ? PH_TONE_UNSTEADY : PH_TONE_STEADY;
}
