#include "core/measure/meter.h"

#include "core/dsp/allocate.h"
#include "core/dsp/work.h"
#include "core/math/constants.h"
#include "core/math/sums.h"
#include "core/measure/cos4_window.h"
#include "core/measure/flutter.h"
#include "core/measure/harmonic_fit.h"
#include "core/measure/residual.h"
#include "core/measure/tone_search.h"

#include <math.h>
#include <stdlib.h>

/// A clock's error must not make four cycles count as too few.
#define ENOUGH_CYCLES (0.99 * PH_METER_MIN_CYCLES)

/// Harmonics further apart than this many cycles leak under 1e-10 into each
/// other.
#define LEAKAGE_CYCLES (0.25 * PH_COS4_REACH_CYCLES)

/// The frequency is refined until it moves by less than this many cycles.
#define CONVERGED_CYCLES 1e-9
#define MAX_REFINEMENTS 8U

/// A correction of half the window's main lobe shows that no tone is there.
#define MAX_CORRECTION_CYCLES (0.5 * PH_COS4_LOBE_CYCLES)

typedef enum {
  STAGE_MEAN,     ///< Finds the DC, so that it cannot hide a low tone
  STAGE_WINDOW,   ///< Windows the samples, less the DC
  STAGE_SEARCH,   ///< Finds the tone in their spectrum
  STAGE_FLUTTER,  ///< Takes out wow and flutter; if there is any, windows again
  STAGE_REFINE,   ///< Fits a few harmonics, and corrects the frequency
  STAGE_FIT,      ///< Fits them all
  STAGE_COPY,     ///< Copies the samples
  STAGE_SUBTRACT, ///< Takes the fit from them
  STAGE_REWINDOW, ///< Windows that residual
  STAGE_RESIDUAL, ///< Finds the noise in its spectrum
  STAGE_DONE,
} Stage;

struct PhMeter {
  const PhKernels* kernels;
  PhPeriodogram* periodogram;
  PhFlutterCorrector* corrector;
  double* window; ///< For the length of `frame`
  double* work;

  const double* given;              ///< The caller's samples
  const double* samples;            ///< Those, or their copy without flutter
  const PhFlutterResult* corrected; ///< NULL until flutter has been looked for
  PhMeterFrame frame;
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

  meter->frame = (PhMeterFrame){.rate_hz = rate_hz, .frames = max_frames};
  meter->kernels = ph_kernels(0);
  meter->stage = STAGE_DONE;
  meter->periodogram = ph_periodogram_new(max_frames);
  meter->corrector = ph_flutter_corrector_new(rate_hz, max_frames);
  meter->window = ph_allocate(max_frames * sizeof(double));
  meter->work = ph_allocate(max_frames * sizeof(double));
  if (!meter->periodogram || !meter->corrector || !meter->window ||
      !meter->work) {
    ph_meter_free(meter);
    return NULL;
  }
  ph_cos4_fill(meter->window, max_frames, meter->kernels);
  return meter;
}

void
ph_meter_free(PhMeter* meter)
{
  if (meter) {
    ph_periodogram_free(meter->periodogram);
    ph_flutter_corrector_free(meter->corrector);
    free(meter->window);
    free(meter->work);
    free(meter);
  }
}

static double
cycles_of(const PhMeter* meter, double omega)
{
  return omega * (double)meter->frame.frames / PH_TAU;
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
  const double rate_hz = meter->frame.rate_hz;
  const double named_cycles = options->freq_hz * (double)frames / rate_hz;
  meter->given = meter->samples = samples;
  meter->corrected = NULL;
  if (frames < PH_METER_MIN_FRAMES ||
      (options->freq_hz > 0.0 && named_cycles < ENOUGH_CYCLES)) {
    finish(meter, PH_TONE_TOO_SHORT);
    return;
  }

  if (frames != meter->frame.frames) {
    ph_cos4_fill(meter->window, frames, meter->kernels);
  }
  meter->frame = ph_meter_frame(rate_hz, frames, options);
  meter->mean = meter->result.flutter = 0.0;
  meter->result.flutter_unknown = false;
  enter(meter, STAGE_MEAN);
}

/// Begins a fit at `omega`: of all harmonics, or of those near the anchor.
static void
start_fit(PhMeter* meter, Stage stage)
{
  const double cycles = cycles_of(meter, meter->omega);
  if (!(cycles > ENOUGH_CYCLES)) {
    finish(meter, PH_TONE_TOO_SHORT);
    return;
  }
  const int anchor = meter->result.anchor;
  const int limit = ph_harmonic_fit_limit(meter->frame.frames, meter->omega);
  if (limit < anchor) {
    finish(meter, PH_TONE_UNSTEADY);
    return;
  }

  // Harmonics outside the band would leak into it if they were left out.
  const int wanted =
    stage == STAGE_REFINE
      ? anchor + (int)(LEAKAGE_CYCLES / cycles)
      : ph_band_count(cycles, meter->frame.band_top + LEAKAGE_CYCLES);
  const int count = wanted > anchor ? wanted : anchor;
  ph_harmonic_fit_start(&meter->fit, meter->work, meter->frame.frames,
                        meter->omega, count < limit ? count : limit);
  meter->stage = stage;
}

/// Goes on from an estimate of the tone's frequency.
static void
adopt_tone(PhMeter* meter, double freq_hz, int anchor)
{
  meter->omega = PH_TAU * freq_hz / meter->frame.rate_hz;
  meter->result.anchor = anchor;
  if (meter->frame.options.exact) {
    start_fit(meter, STAGE_FIT);
  } else {
    ph_flutter_corrector_start(
      meter->corrector, &(PhFlutterTone){meter->samples, meter->frame.frames,
                                         meter->mean, meter->omega, anchor});
    enter(meter, STAGE_FLUTTER);
  }
}

static void
start_spectrum(PhMeter* meter, Stage stage)
{
  ph_periodogram_start(meter->periodogram, meter->work, meter->frame.frames,
                       meter->frame.search_top);
  enter(meter, stage);
}

static void
after_windowing(PhMeter* meter)
{
  const PhMeterOptions* const options = &meter->frame.options;
  if (meter->corrected) {
    start_fit(meter, STAGE_REFINE);
  } else if (options->exact) {
    adopt_tone(meter, options->freq_hz, 1);
  } else if (options->follow_anchor > 0) {
    adopt_tone(meter, options->follow_hz, options->follow_anchor);
  } else {
    start_spectrum(meter, STAGE_SEARCH);
  }
}

/// One slice of a stage that is a plain loop over the samples.
static void
step_samples(PhMeter* meter, double* budget)
{
  const size_t frames = meter->frame.frames;
  const size_t end = ph_work_slice_end(meter->at, frames, PH_WORK_SLICE);
  const double* const samples = meter->samples;
  const double* const window = meter->window;
  double* const work = meter->work;
  const double mean = meter->mean;
  const Stage stage = meter->stage;
  if (stage == STAGE_MEAN) {
    meter->mean +=
      ph_dot(window + meter->at, samples + meter->at, end - meter->at) /
      (PH_COS4_MEAN * (double)frames);
  } else if (stage == STAGE_WINDOW) {
    for (size_t n = meter->at; n < end; ++n) {
      work[n] = window[n] * (samples[n] - mean);
    }
  } else if (stage == STAGE_COPY) {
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
  if (end < frames) {
    return;
  }
  enter(meter, (Stage)(stage + 1));
  if (stage == STAGE_WINDOW) {
    after_windowing(meter);
  } else if (stage == STAGE_REWINDOW) {
    start_spectrum(meter, STAGE_RESIDUAL);
  }
}

/**
   Whether the flutter that was taken out was more likely a pair of aliases. Two
   that lie on both sides of the tone move its phase just as flutter does, but
   they are weak, and they come with stronger aliases elsewhere in the band.
*/
static bool
is_false_flutter(const PhMeter* meter)
{
  const PhMeasurement* const result = &meter->result;
  if (result->flutter == 0.0) {
    return false;
  }
  const double share = meter->corrected->sideband_share;
  const double anchor_power = ph_norm(2.0 * meter->fit.c[result->anchor]);
  return share < PH_MAX_SKIRT && share * anchor_power < result->noise_power;
}

/// Ends the measurement, or repeats it on the samples as they were given.
static void
conclude(PhMeter* meter, const PhPowers* residual)
{
  finish(meter, ph_residual_analyse(&meter->result, &meter->frame, &meter->fit,
                                    meter->mean, residual));
  if (is_false_flutter(meter)) {
    meter->samples = meter->given;
    meter->result.flutter = 0.0;
    enter(meter, STAGE_WINDOW);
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
    conclude(meter, powers);
    return;
  }

  const PhToneEstimate tone = ph_tone_search(&meter->frame, powers);
  if (tone.state == PH_TONE_STEADY) {
    adopt_tone(meter, tone.cycles * meter->frame.hz_per_cycle, tone.anchor);
  } else {
    finish(meter, tone.state);
  }
}

static void
step_flutter(PhMeter* meter, double* budget)
{
  const PhFlutterResult* const corrected =
    ph_flutter_corrector_step(meter->corrector, budget);
  if (!corrected) {
    return;
  }

  meter->corrected = corrected;
  meter->samples = corrected->samples;
  meter->omega = corrected->omega;
  meter->result.flutter = corrected->flutter;
  meter->result.flutter_unknown = corrected->too_short;
  if (corrected->flutter > 0.0) {
    enter(meter, STAGE_WINDOW);
  } else {
    start_fit(meter, STAGE_REFINE);
  }
}

static void
refine(PhMeter* meter)
{
  const int anchor = meter->result.anchor;
  const double change = ph_harmonic_fit_correction(&meter->fit, meter->samples,
                                                   meter->mean, anchor);
  const double cycles = cycles_of(meter, fabs(change) * anchor);
  if (!(cycles < MAX_CORRECTION_CYCLES)) {
    finish(meter, PH_TONE_UNSTEADY);
    return;
  }
  meter->omega += change;
  const bool done = cycles < CONVERGED_CYCLES || ++meter->at == MAX_REFINEMENTS;
  start_fit(meter, done ? STAGE_FIT : STAGE_REFINE);
}

static void
step_subtract(PhMeter* meter, double* budget)
{
  const int k = (int)++meter->at;
  const double omega = k * meter->omega;
  meter->kernels->add_sinusoid(meter->work, meter->frame.frames, omega,
                               -2.0 * meter->fit.c[k] *
                                 ph_cos4_centring(meter->frame.frames, -omega));
  *budget -= ph_work_sinusoid(meter->frame.frames);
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
    case STAGE_FLUTTER:
      step_flutter(meter, budget);
      break;
    case STAGE_REFINE:
      if (ph_harmonic_fit_step(&meter->fit, budget)) {
        *budget -= 4.0 * ph_work_sinusoid(meter->frame.frames);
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

const double*
ph_meter_samples(const PhMeter* meter)
{
  return meter->samples;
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
