#include "core/measure/meter.h"

#include "core/analysis/work.h"
#include "core/dsp/memory.h"
#include "core/math/constants.h"
#include "core/measure/cos4_window.h"
#include "core/measure/harmonic_fit.h"
#include "core/measure/meter_frame.h"
#include "core/measure/residual.h"
#include "core/measure/tone_search.h"

#include <math.h>
#include <stdlib.h>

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
  const PhKernels* kernels;
  PhPeriodogram* periodogram;
  double* window;
  size_t window_frames; ///< The length that `window` was made for
  double* work;

  const double* samples;
  PhScope scope;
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

  meter->scope.rate_hz = rate_hz;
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
  ph_cos4_fill(meter->window, max_frames, meter->kernels);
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
tone_cycles(const PhMeter* meter)
{
  return meter->omega * (double)meter->scope.frames / PH_TAU;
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
  meter->scope.frames = frames;
  meter->scope.options = *options;
  meter->mean = 0.0;
  enter(meter, STAGE_MEAN);
  if (frames < PH_METER_MIN_FRAMES) {
    finish(meter, PH_TONE_TOO_SHORT);
  } else if (frames != meter->window_frames) {
    meter->window_frames = frames;
    ph_cos4_fill(meter->window, frames, meter->kernels);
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
  const int limit = ph_harmonic_fit_limit(meter->scope.frames, meter->omega);
  if (limit < meter->result.anchor) {
    finish(meter, PH_TONE_UNSTEADY);
    return;
  }

  // Harmonics outside the band would leak into it if they were left out.
  const int wanted =
    stage == STAGE_REFINE
      ? meter->result.anchor + (int)(0.25 * PH_COS4_REACH_CYCLES / cycles)
      : ph_band_count(cycles, ph_scope_band_top(&meter->scope) +
                                0.25 * PH_COS4_REACH_CYCLES);
  const int count =
    wanted > meter->result.anchor ? wanted : meter->result.anchor;
  ph_harmonic_fit_start(&meter->fit, meter->work, meter->scope.frames,
                        meter->omega, count < limit ? count : limit);
  meter->stage = stage;
}

static void
start_from(PhMeter* meter, double cycles, int anchor, Stage stage)
{
  meter->omega = PH_TAU * cycles / (double)meter->scope.frames;
  meter->result.anchor = anchor;
  meter->at = 0U;
  start_fit(meter, stage);
}

static void
start_search(PhMeter* meter)
{
  const PhMeterOptions* const options = &meter->scope.options;
  if (options->exact) {
    start_from(meter, ph_scope_cycles(&meter->scope, options->freq_hz), 1,
               STAGE_FIT);
  } else if (options->follow_anchor > 0) {
    start_from(meter, ph_scope_cycles(&meter->scope, options->follow_hz),
               options->follow_anchor, STAGE_REFINE);
  } else {
    ph_periodogram_start(meter->periodogram, meter->work, meter->scope.frames,
                         ph_scope_search_top(&meter->scope));
    enter(meter, STAGE_SEARCH);
  }
}

static void
refine(PhMeter* meter)
{
  const int anchor = meter->result.anchor;
  const double change = ph_harmonic_fit_correction(&meter->fit, meter->samples,
                                                   meter->mean, anchor);
  const double cycles =
    fabs(change) * anchor * (double)meter->scope.frames / PH_TAU;
  if (!(cycles < 1.5)) {
    finish(meter, PH_TONE_UNSTEADY);
    return;
  }
  meter->omega += change;
  start_fit(meter,
            cycles < 1e-9 || ++meter->at == 8U ? STAGE_FIT : STAGE_REFINE);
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
  const size_t end =
    ph_work_slice_end(meter->at, meter->scope.frames, PH_WORK_SLICE);
  const double* const samples = meter->samples;
  const double* const window = meter->window;
  double* const work = meter->work;
  const double mean = meter->mean;
  if (meter->stage == STAGE_MEAN) {
    meter->mean +=
      dot(window + meter->at, samples + meter->at, end - meter->at) /
      (PH_COS4_MEAN * (double)meter->scope.frames);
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
  if (end < meter->scope.frames) {
    return;
  }
  enter(meter, (Stage)(meter->stage + 1));
  if (meter->stage == STAGE_SEARCH) {
    start_search(meter);
  } else if (meter->stage == STAGE_RESIDUAL) {
    ph_periodogram_start(meter->periodogram, work, meter->scope.frames,
                         ph_scope_search_top(&meter->scope));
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
    finish(meter, ph_verdict(&meter->result, &meter->scope, &meter->fit,
                             meter->mean, powers));
    return;
  }

  const PhFind find = ph_search_tone(&meter->scope, powers);
  if (find.state == PH_TONE_STEADY) {
    start_from(meter, find.cycles, find.anchor, STAGE_REFINE);
  } else {
    finish(meter, find.state);
  }
}

static void
step_subtract(PhMeter* meter, double* budget)
{
  const int k = (int)++meter->at;
  const double omega = k * meter->omega;
  meter->kernels->add_sinusoid(meter->work, meter->scope.frames, omega,
                               -2.0 * meter->fit.c[k] *
                                 ph_cos4_centring(meter->scope.frames, -omega));
  *budget -= ph_work_sinusoid(meter->scope.frames);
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
        *budget -= 4.0 * ph_work_sinusoid(meter->scope.frames);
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
