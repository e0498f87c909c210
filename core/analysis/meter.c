#include "core/analysis/meter.h"

#include "core/analysis/harmonic_fit.h"
#include "core/analysis/peaks.h"
#include "core/analysis/window.h"
#include "core/analysis/work.h"
#include "core/dsp/memory.h"
#include "core/math/constants.h"

#include <math.h>
#include <stdlib.h>

// Shares of a tone's power.
#define SILENCE 1e-20    ///< Not a share: -200 dBFS
#define MAX_STRAY 0.04   ///< All that is not a harmonic, in a tone that we find
#define MAX_SKIRT 1e-3   ///< What lies close beside the strongest harmonic
#define SUBMULTIPLE 1e-3 ///< A component below the fundamental, to be reported
#define WEAK_ANCHOR 1e-4 ///< A fundamental too weak to read the frequency from

/// A given frequency may be this far out.
#define HINT_ERROR 0.0101

/// Each fitted harmonic takes this many cycles' width of noise from the
/// residual.
#define FITTED_NOISE_CYCLES 2.456

typedef enum {
  STAGE_MEAN,     ///< Finds the DC, so that it cannot hide a low tone
  STAGE_WINDOW,   ///< Windows the samples, less that
  STAGE_SEARCH,   ///< Finds the tone in the spectrum
  STAGE_REFINE,   ///< Fits a few harmonics, and corrects the frequency
  STAGE_FIT,      ///< Fits them all
  STAGE_COPY,     ///< Copies the samples
  STAGE_SUBTRACT, ///< Takes the fit from them
  STAGE_REWINDOW, ///< Windows that residual
  STAGE_RESIDUAL, ///< Finds the noise in its spectrum
  STAGE_DONE,
} Stage;

struct PhMeter {
  double rate_hz;
  const PhKernels* kernels;
  PhPeriodogram* periodogram;
  double* window;
  size_t window_frames; ///< The length that `window` was made for
  double* work;

  const double* samples;
  size_t frames;
  PhMeterOptions options;
  Stage stage;
  size_t at; ///< The stage's progress, in samples, harmonics or passes
  double mean;
  double omega;

  PhHarmonicFit fit;
  PhMeasurement result;
};

PhMeter*
ph_meter_new(double rate_hz, size_t max_frames)
{
  if (!(rate_hz >= PH_MIN_RATE_HZ && rate_hz <= PH_MAX_RATE_HZ)) {
    return NULL;
  }
  PhMeter* const meter = ph_allocate(sizeof *meter);
  if (!meter) {
    return NULL;
  }

  meter->rate_hz = rate_hz;
  meter->kernels = ph_kernels(0);
  meter->stage = STAGE_DONE;
  meter->periodogram = ph_periodogram_new(max_frames);
  meter->window = ph_allocate(max_frames * sizeof(double));
  meter->work = ph_allocate(max_frames * sizeof(double));
  if (!meter->periodogram || !meter->window || !meter->work) {
    ph_meter_free(meter);
    return NULL;
  }
  meter->window_frames = max_frames;
  ph_window_fill(meter->window, max_frames, meter->kernels);
  return meter;
}

void
ph_meter_free(PhMeter* meter)
{
  if (meter) {
    ph_periodogram_free(meter->periodogram);
    free(meter->window);
    free(meter->work);
    free(meter);
  }
}

static double
to_cycles(const PhMeter* meter, double freq_hz)
{
  return freq_hz * (double)meter->frames / meter->rate_hz;
}

static double
tone_cycles(const PhMeter* meter)
{
  return meter->omega * (double)meter->frames / PH_TAU;
}

static double
band_top_hz(const PhMeter* meter)
{
  return meter->options.bandwidth_hz > 0.0
           ? fmin(meter->options.bandwidth_hz, 0.5 * meter->rate_hz)
           : ph_band_top_hz(meter->rate_hz);
}

/// A tone just above the band is still found, to say that no harmonic fits.
static double
search_top(const PhMeter* meter)
{
  const double given_hz = (1.0 + 2.0 * HINT_ERROR) * meter->options.freq_hz;
  return to_cycles(meter, fmax(fmax(band_top_hz(meter), 24000.0), given_hz));
}

static void
enter(PhMeter* meter, Stage stage)
{
  meter->stage = stage;
  meter->at = 0U;
}

static void
finish(PhMeter* meter, PhToneState state)
{
  meter->result.state = state;
  meter->stage = STAGE_DONE;
}

void
ph_meter_start(PhMeter* meter,
               const double* samples,
               size_t frames,
               const PhMeterOptions* options)
{
  meter->samples = samples;
  meter->frames = frames;
  meter->options = *options;
  meter->mean = 0.0;
  enter(meter, STAGE_MEAN);
  if (frames < PH_METER_MIN_FRAMES) {
    finish(meter, PH_TONE_TOO_SHORT);
  } else if (frames != meter->window_frames) {
    meter->window_frames = frames;
    ph_window_fill(meter->window, frames, meter->kernels);
  }
}

/// Begins a fit at `omega`: of all harmonics, or of those near the anchor.
static void
start_fit(PhMeter* meter, Stage stage)
{
  const double cycles = tone_cycles(meter);
  if (!(cycles > 0.99 * PH_METER_MIN_CYCLES)) {
    finish(meter, PH_TONE_TOO_SHORT);
    return;
  }
  const int limit = ph_harmonic_fit_limit(meter->frames, meter->omega);
  if (limit < meter->result.anchor) {
    finish(meter, PH_TONE_UNSTEADY);
    return;
  }

  // Harmonics outside the band would leak into it if they were left out.
  const int wanted =
    stage == STAGE_REFINE
      ? meter->result.anchor + (int)(0.25 * PH_WINDOW_REACH_CYCLES / cycles)
      : ph_band_count(cycles, to_cycles(meter, band_top_hz(meter)) +
                                0.25 * PH_WINDOW_REACH_CYCLES);
  const int count =
    wanted > meter->result.anchor ? wanted : meter->result.anchor;
  ph_harmonic_fit_start(&meter->fit, meter->work, meter->frames, meter->omega,
                        count < limit ? count : limit);
  meter->stage = stage;
}

static void
start_from(PhMeter* meter, double cycles, int anchor, Stage stage)
{
  meter->omega = PH_TAU * cycles / (double)meter->frames;
  meter->result.anchor = anchor;
  meter->at = 0U;
  start_fit(meter, stage);
}

static void
start_search(PhMeter* meter)
{
  const PhMeterOptions* const options = &meter->options;
  if (options->exact) {
    start_from(meter, to_cycles(meter, options->freq_hz), 1, STAGE_FIT);
  } else if (options->follow_anchor > 0) {
    start_from(meter, to_cycles(meter, options->follow_hz),
               options->follow_anchor, STAGE_REFINE);
  } else {
    ph_periodogram_start(meter->periodogram, meter->work, meter->frames,
                         search_top(meter));
    enter(meter, STAGE_SEARCH);
  }
}

/// The power in the band that belongs to no harmonic series through the tone.
static double
stray_power(const PhMeter* meter,
            const PhPowers* powers,
            double cycles,
            int divisor)
{
  return ph_peaks_power_between(powers, cycles / divisor,
                                to_cycles(meter, PH_BAND_LOW_HZ),
                                to_cycles(meter, band_top_hz(meter)));
}

static void
find_strongest(PhMeter* meter, const PhPowers* powers)
{
  const double low = to_cycles(meter, 0.95 * PH_MIN_FREQ_HZ);
  const double total = ph_peaks_power(powers, 0.0, search_top(meter));
  const PhPeak peak = ph_peaks_strongest(powers, low - 0.5, search_top(meter));
  if (total < SILENCE) {
    finish(meter, PH_TONE_SILENT);
  } else if (peak.cycles < low) {
    finish(meter, PH_TONE_UNSTEADY);
  } else if (peak.cycles < 0.9 * PH_METER_MIN_CYCLES) {
    finish(meter, PH_TONE_TOO_SHORT);
  } else {
    // Most music ends here, before the costly fit.
    const int divisor =
      ph_peaks_submultiple(powers, peak.cycles, SUBMULTIPLE * peak.power);
    if (stray_power(meter, powers, peak.cycles, divisor) >
        4.0 * MAX_STRAY * total) {
      finish(meter, PH_TONE_UNSTEADY);
    } else {
      start_from(meter, fmax(peak.cycles, PH_METER_MIN_CYCLES), 1,
                 STAGE_REFINE);
    }
  }
}

/// Finds the given fundamental, or a harmonic of it if it is weak or missing.
static void
find_given(PhMeter* meter, const PhPowers* powers)
{
  const double given = to_cycles(meter, meter->options.freq_hz);
  PhPeak best = {given, 0.0};
  int anchor = 1;
  for (int k = 1; k <= PH_MAX_DEGREE; ++k) {
    const double reach = HINT_ERROR * k * given + 1.0;
    const PhPeak peak =
      ph_peaks_strongest(powers, k * given - reach, k * given + reach);
    if (peak.power * (anchor == 1 ? WEAK_ANCHOR : 1.0) > best.power) {
      best = peak;
      anchor = k;
    }
  }

  if (given < 0.99 * PH_METER_MIN_CYCLES) {
    finish(meter, PH_TONE_TOO_SHORT);
  } else if (best.power < SILENCE) {
    finish(meter, ph_peaks_power(powers, 0.0, search_top(meter)) < SILENCE
                    ? PH_TONE_SILENT
                    : PH_TONE_UNSTEADY);
  } else {
    start_from(meter, fmax(best.cycles / anchor, PH_METER_MIN_CYCLES), anchor,
               STAGE_REFINE);
  }
}

static void
refine(PhMeter* meter)
{
  const int anchor = meter->result.anchor;
  const double change = ph_harmonic_fit_correction(&meter->fit, meter->samples,
                                                   meter->mean, anchor);
  const double cycles = fabs(change) * anchor * (double)meter->frames / PH_TAU;
  if (!(cycles < 1.5)) {
    finish(meter, PH_TONE_UNSTEADY);
    return;
  }
  meter->omega += change;
  start_fit(meter,
            cycles < 1e-9 || ++meter->at == 8U ? STAGE_FIT : STAGE_REFINE);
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
         PH_WINDOW_NOISE_CYCLES / (width - 0.5 * FITTED_NOISE_CYCLES);
}

static void
list_harmonics(PhMeter* meter, int in_band)
{
  const PhHarmonicFit* const fit = &meter->fit;
  PhMeasurement* const result = &meter->result;
  PhSpectrum* const spectrum = &result->spectrum;
  const int most = meter->options.max_harmonic;
  spectrum->freq_hz = meter->omega * meter->rate_hz / PH_TAU;
  spectrum->dc = meter->mean + creal(fit->c[0]);
  spectrum->count = most > 0 && most < in_band ? most : in_band;
  for (int k = 1; k <= spectrum->count; ++k) {
    spectrum->h[k] = 2.0 * fit->c[k];
  }
  ph_spectrum_update_thd(spectrum);

  result->phase_rad =
    carg(fit->c[1] * ph_window_centring(meter->frames, -meter->omega));
  ph_spectrum_rotate(spectrum, -carg(fit->c[1]));
  spectrum->h[1] = cabs(spectrum->h[1]);
}

static void
measure_noise(PhMeter* meter, const PhPowers* residual, int in_band)
{
  PhMeasurement* const result = &meter->result;
  const double cycles = tone_cycles(meter);
  result->floor_power = 0.0;
  for (int k = 2; k <= result->spectrum.count; ++k) {
    result->floor_power += noise_beside(residual, k * cycles, cycles);
  }

  // Not all of the noise that the fit took went into the harmonics.
  result->noise_power =
    ph_peaks_power(residual, to_cycles(meter, PH_BAND_LOW_HZ),
                   to_cycles(meter, band_top_hz(meter))) +
    result->floor_power * (FITTED_NOISE_CYCLES / PH_WINDOW_NOISE_CYCLES - 1.0);
  for (int k = result->spectrum.count + 1; k <= in_band; ++k) {
    result->noise_power += 4.0 * ph_norm(meter->fit.c[k]);
  }
}

static void
judge(PhMeter* meter, const PhPowers* residual)
{
  const PhHarmonicFit* const fit = &meter->fit;
  PhMeasurement* const result = &meter->result;
  const double cycles = tone_cycles(meter);
  const int band = ph_band_count(cycles, to_cycles(meter, band_top_hz(meter)));
  const int in_band = band < fit->count ? band : fit->count;
  list_harmonics(meter, in_band);
  measure_noise(meter, residual, in_band);

  double power = 0.0;
  int strongest = 1;
  for (int k = 1; k <= fit->count; ++k) {
    power += 4.0 * ph_norm(fit->c[k]);
    strongest = ph_norm(fit->c[k]) > ph_norm(fit->c[strongest]) ? k : strongest;
  }
  const double peak = 4.0 * ph_norm(fit->c[strongest]);
  const int divisor =
    ph_peaks_submultiple(residual, cycles, SUBMULTIPLE * peak);
  const double width = fmin(PH_WINDOW_LOBE_CYCLES, 0.5 * cycles / divisor);
  result->submultiple_hz =
    divisor > 1 ? result->spectrum.freq_hz / divisor : 0.0;
  result->skirt_power = ph_peaks_power(residual, strongest * cycles - width,
                                       strongest * cycles + width);

  const bool given = meter->options.freq_hz > 0.0;
  if (power < SILENCE) {
    finish(meter, PH_TONE_SILENT);
  } else if (result->skirt_power > MAX_SKIRT * peak ||
             (!given && stray_power(meter, residual, cycles, divisor) >
                          MAX_STRAY * power)) {
    finish(meter, PH_TONE_UNSTEADY);
  } else {
    finish(meter, PH_TONE_STEADY);
  }
}

/// In several sums, so that each addition need not wait for the last.
static double
dot(const double* a, const double* b, size_t count)
{
  double sums[4] = {0.0};
  size_t n = 0;
  for (; n + 4U <= count; n += 4U) {
    for (size_t i = 0; i < 4U; ++i) {
      sums[i] += a[n + i] * b[n + i];
    }
  }
  for (; n < count; ++n) {
    sums[0] += a[n] * b[n];
  }
  return sums[0] + sums[1] + sums[2] + sums[3];
}

/// One slice of a stage that is a plain loop over the samples.
static void
step_samples(PhMeter* meter, double* budget)
{
  const size_t end = ph_work_slice_end(meter->at, meter->frames, PH_WORK_SLICE);
  const double* const samples = meter->samples;
  const double* const window = meter->window;
  double* const work = meter->work;
  const double mean = meter->mean;
  if (meter->stage == STAGE_MEAN) {
    meter->mean += dot(window + meter->at, samples + meter->at, end - meter->at) /
                   (PH_WINDOW_MEAN * (double)meter->frames);
  } else if (meter->stage == STAGE_WINDOW) {
    for (size_t n = meter->at; n < end; ++n) {
      work[n] = window[n] * (samples[n] - mean);
    }
  } else if (meter->stage == STAGE_COPY) {
    const double dc = mean + creal(meter->fit.c[0]);
    for (size_t n = meter->at; n < end; ++n) {
      work[n] = samples[n] - dc;
    }
  } else {
    for (size_t n = meter->at; n < end; ++n) {
      work[n] *= window[n];
    }
  }

  *budget -= 0.5 * (double)(end - meter->at);
  meter->at = end;
  if (end < meter->frames) {
    return;
  }
  enter(meter, (Stage)(meter->stage + 1));
  if (meter->stage == STAGE_SEARCH) {
    start_search(meter);
  } else if (meter->stage == STAGE_RESIDUAL) {
    ph_periodogram_start(meter->periodogram, work, meter->frames,
                         search_top(meter));
  }
}

static void
step_spectrum(PhMeter* meter, double* budget)
{
  const PhPowers* const powers =
    ph_periodogram_step(meter->periodogram, budget);
  if (!powers) {
    return;
  }

  *budget -= 3.0 * (double)powers->bins;
  if (meter->stage == STAGE_RESIDUAL) {
    judge(meter, powers);
  } else if (meter->options.freq_hz > 0.0) {
    find_given(meter, powers);
  } else {
    find_strongest(meter, powers);
  }
}

static void
step_subtract(PhMeter* meter, double* budget)
{
  const int k = (int)++meter->at;
  const double omega = k * meter->omega;
  meter->kernels->add_sinusoid(meter->work, meter->frames, omega,
                               -2.0 * meter->fit.c[k] *
                                 ph_window_centring(meter->frames, -omega));
  *budget -= ph_work_sinusoid(meter->frames);
  if (k == meter->fit.count) {
    enter(meter, STAGE_REWINDOW);
  }
}

const PhMeasurement*
ph_meter_step(PhMeter* meter, double* budget)
{
  while (meter->stage != STAGE_DONE && *budget > 0.0) {
    switch (meter->stage) {
    case STAGE_SEARCH:
    case STAGE_RESIDUAL:
      step_spectrum(meter, budget);
      break;
    case STAGE_REFINE:
      if (ph_harmonic_fit_step(&meter->fit, budget)) {
        *budget -= 4.0 * ph_work_sinusoid(meter->frames);
        refine(meter);
      }
      break;
    case STAGE_FIT:
      if (ph_harmonic_fit_step(&meter->fit, budget)) {
        enter(meter, STAGE_COPY);
      }
      break;
    case STAGE_SUBTRACT:
      step_subtract(meter, budget);
      break;
    default:
      step_samples(meter, budget);
      break;
    }
  }
  return meter->stage == STAGE_DONE ? &meter->result : NULL;
}

const PhMeasurement*
ph_meter_run(PhMeter* meter,
             const double* samples,
             size_t frames,
             const PhMeterOptions* options)
{
  double budget = HUGE_VAL;
  ph_meter_start(meter, samples, frames, options);
  return ph_meter_step(meter, &budget);
}
