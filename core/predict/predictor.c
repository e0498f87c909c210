#include "core/predict/predictor.h"

#include "core/controls/settings.h"
#include "core/dsp/allocate.h"
#include "core/dsp/dc_block.h"
#include "core/dsp/filter.h"
#include "core/dsp/generator.h"
#include "core/dsp/oversampling.h"
#include "core/dsp/work.h"
#include "core/math/closed_form.h"
#include "core/math/constants.h"
#include "core/math/etap.h"
#include "core/math/limit.h"
#include "core/predict/period.h"

#include <math.h>
#include <stdlib.h>

/// With more points a period than this, aliases are too weak to matter.
#define MAX_FOLDED_POINTS 8192

/// An alias this close to a harmonic is measured as a part of it.
#define FOLD_HZ 0.02

/// No band-limited tone overshoots its ideal peak by more.
#define MAX_OVERSHOOT 1.5

typedef enum {
  STAGE_IDEAL,    ///< The papers' numbers
  STAGE_TONE,     ///< The ideal tone's own harmonics
  STAGE_DRIVEN,   ///< Those as they are made, and as they reach the limit
  STAGE_SINE,     ///< After the curve, by the ideal methods
  STAGE_PERIOD,   ///< After the curve, from points of a period
  STAGE_RESPONSE, ///< After the rest of the path
  STAGE_DONE,
} Stage;

struct PhPredictor {
  double rate_hz;
  PhOversampling design;

  PhTone tone;
  PhPath path;
  Stage stage;
  int k; ///< The next harmonic, in stages that take them one by one

  PhSpectrum made;
  PhSpectrum driven;
  PhPrediction result;
  PhIdeal ideal;
  PhPeriod period;
};

PhPredictor*
ph_predictor_new(double rate_hz)
{
  if (!(rate_hz >= PH_MIN_RATE_HZ && rate_hz <= PH_MAX_RATE_HZ)) {
    return NULL;
  }

  PhPredictor* const predictor = ph_allocate(sizeof *predictor);
  if (predictor) {
    predictor->rate_hz = rate_hz;
    predictor->stage = STAGE_DONE;
    ph_oversampling_init(&predictor->design, rate_hz);
    ph_ideal_init(&predictor->ideal);
  }
  return predictor;
}

void
ph_predictor_free(PhPredictor* predictor)
{
  free(predictor);
}

static double
gain_before(const PhPredictor* predictor, const PhPath* path, double freq_hz)
{
  return ph_from_db(path->drive_db) *
         ph_oversampling_up_gain(&predictor->design, path->oversampling,
                                 freq_hz / predictor->rate_hz);
}

PhPathResponse
ph_predictor_response(const PhPredictor* predictor,
                      const PhPath* path,
                      double freq_hz)
{
  const double rate_hz = predictor->rate_hz;
  const double gain = ph_from_db(path->gain_db);
  PhPathResponse response = {gain_before(predictor, path, freq_hz), 0.0,
                             gain * (1.0 - path->mix)};
  if (freq_hz < 0.5 * rate_hz) {
    response.after =
      gain * path->mix *
      ph_oversampling_down_gain(&predictor->design, path->oversampling,
                                freq_hz / rate_hz) *
      ph_filter_response(&path->filter, rate_hz, freq_hz) *
      (path->dc_block ? ph_dc_block_response(rate_hz, freq_hz) : 1.0);
  }
  return response;
}

static void
start(PhPredictor* predictor,
      const PhTone* tone,
      const PhPath* path,
      double tolerance)
{
  predictor->tone = *tone;
  predictor->path = *path;
  predictor->stage = STAGE_IDEAL;
  if (tone->wave == PH_WAVE_BURST) {
    predictor->tone.wave = PH_WAVE_SINE;
  }

  PhPrediction* const result = &predictor->result;
  const int count =
    ph_band_count(tone->freq_hz, ph_band_top_hz(predictor->rate_hz));
  result->predicted.freq_hz = tone->freq_hz;
  result->predicted.count = count;

  PhIdealJob job = {predictor->tone, path->curve, path->filter,
                    count > PH_MAX_DEGREE ? count : PH_MAX_DEGREE, tolerance};
  job.tone.amplitude *= ph_from_db(path->drive_db);
  ph_ideal_start(&predictor->ideal, &job, &result->ideal);
}

void
ph_predictor_start(PhPredictor* predictor,
                   const PhTone* tone,
                   const PhPath* path)
{
  start(predictor, tone, path, 1e-6);
}

static void
finish_ideal(PhPredictor* predictor)
{
  PhPrediction* const result = &predictor->result;
  const PhIdealJob* const done = &predictor->ideal.job;
  result->method = predictor->ideal.method;
  result->approximate_thd = (double)NAN;
  result->approximate_equation = 0;
  if (ph_ideal_keeps_form(done) && !isnan(result->ideal.thd)) {
    result->approximate_thd = ph_approximate_thd(&done->tone, &done->filter,
                                                 &result->approximate_equation);
  }

  const PhTone* const tone = &predictor->tone;
  PhIdealJob job = {*tone, ph_poly_identity(), ph_path_default().filter, 1,
                    0.0};
  job.tone.amplitude = 1.0;
  if (tone->wave != PH_WAVE_SINE) {
    job.count = ph_band_count(
      tone->freq_hz,
      PH_BAND_LIMIT_STOP * ph_tone_max_freq_hz(tone->wave, predictor->rate_hz));
  }
  ph_ideal_start(&predictor->ideal, &job, &predictor->made);
  predictor->stage = STAGE_TONE;
}

static void
drive_harmonic(PhPredictor* predictor, int k)
{
  const PhTone* const tone = &predictor->tone;
  PhSpectrum* const made = &predictor->made;
  const double freq_hz = k * tone->freq_hz;
  const double gain = gain_before(predictor, &predictor->path, freq_hz);
  if (k == 0) {
    made->dc *= tone->amplitude;
    predictor->driven.dc = gain * made->dc;
    predictor->driven.count = made->count;
    return;
  }

  made->h[k] *= tone->amplitude;
  if (tone->wave != PH_WAVE_SINE) {
    made->h[k] *= ph_band_limit_gain(
      freq_hz / ph_tone_max_freq_hz(tone->wave, predictor->rate_hz));
  }
  predictor->driven.h[k] = gain * made->h[k];
}

/// How many points of the period the shaper meets, if they repeat; or else 0.
static size_t
folded_points(const PhPredictor* predictor)
{
  const double freq_hz = predictor->tone.freq_hz;
  const double shaper_hz = predictor->rate_hz * predictor->path.oversampling;
  for (int cycles = 1; cycles * shaper_hz < MAX_FOLDED_POINTS * freq_hz;
       ++cycles) {
    const double points = round(cycles * shaper_hz / freq_hz);
    if (fabs(points * freq_hz - cycles * shaper_hz) < FOLD_HZ) {
      return (size_t)points;
    }
  }
  return 0U;
}

/// Only at 1x does the limit alias, so `clips` says that it is known to be met.
static void
start_curve(PhPredictor* predictor, bool clips)
{
  PhPrediction* const result = &predictor->result;
  const PhSpectrum* const driven = &predictor->driven;
  const PhPoly* const curve = &predictor->path.curve;
  const bool sine = predictor->tone.wave == PH_WAVE_SINE;
  const double peak = sine ? cabs(driven->h[1])
                           : MAX_OVERSHOOT * predictor->tone.amplitude *
                               ph_from_db(predictor->path.drive_db);

  const bool may_clip = peak > PH_CLIP_LEVEL;
  const int degree = may_clip ? PH_MAX_DEGREE : ph_poly_degree(curve);
  const int highest = (degree > 1 ? degree : 1) * driven->count;
  const size_t exact_points =
    (size_t)highest + (size_t)result->predicted.count + 1U;
  const size_t folded = folded_points(predictor);
  clips = clips || (sine && may_clip);
  result->folded = folded > 0U && (predictor->path.oversampling == 1
                                     ? may_clip || folded < exact_points
                                     : !clips && folded < exact_points);
  result->over = sine && peak > PH_OVER_LEVEL;

  if (sine && !result->folded) {
    PhIdealJob job = {predictor->tone, *curve, ph_path_default().filter,
                      result->predicted.count, 0.0};
    job.tone.amplitude = may_clip ? peak : ph_limit(peak);
    ph_ideal_start(&predictor->ideal, &job, &result->predicted);
    predictor->stage = STAGE_SINE;
    return;
  }

  // The limit's corners have no highest harmonic, but they fall as 1/k².
  const size_t least = may_clip ? 2U * (size_t)MAX_FOLDED_POINTS : 0U;
  const size_t points = (exact_points > least ? exact_points : least) + 1U;
  ph_period_start(&predictor->period, driven, curve,
                  result->folded ? folded : points / 2U * 2U,
                  &result->predicted);
  predictor->stage = STAGE_PERIOD;
}

/// Takes a harmonic through the rest of the path, and joins the dry one to it.
static void
finish_harmonic(PhPredictor* predictor, int k)
{
  PhSpectrum* const predicted = &predictor->result.predicted;
  const PhSpectrum* const made = &predictor->made;
  const PhPathResponse response =
    ph_predictor_response(predictor, &predictor->path, k * predicted->freq_hz);
  if (k == 0) {
    predictor->result.curve_dc = predicted->dc;
    predicted->dc =
      creal(response.after) * predicted->dc + response.dry * made->dc;
    return;
  }

  const double complex wet = response.after * predicted->h[k];
  const double complex dry = k <= made->count ? response.dry * made->h[k] : 0.0;
  const PhSinusoid parts[2] = {{cabs(wet), carg(wet)}, {cabs(dry), carg(dry)}};
  const PhSinusoid sum = ph_hat(parts, 2);
  predicted->h[k] = sum.amplitude * ph_cis(sum.phase_rad);
}

static void
step_response(PhPredictor* predictor, double* budget)
{
  PhSpectrum* const predicted = &predictor->result.predicted;
  const int k = predictor->k++;
  *budget -= 10.0;
  if (k <= predictor->made.count || predicted->h[k] != 0.0) {
    finish_harmonic(predictor, k);
    *budget -= 900.0;
  }

  if (k == predicted->count) {
    if (predicted->h[1] != 0.0) {
      ph_spectrum_rotate(predicted, -carg(predicted->h[1]));
      predicted->h[1] = cabs(predicted->h[1]);
    }
    ph_spectrum_update_thd(predicted);
    predictor->stage = STAGE_DONE;
  }
}

static void
enter(PhPredictor* predictor, Stage stage)
{
  predictor->stage = stage;
  predictor->k = 0;
}

static void
step(PhPredictor* predictor, double* budget)
{
  switch (predictor->stage) {
  case STAGE_IDEAL:
    if (ph_ideal_step(&predictor->ideal, budget)) {
      finish_ideal(predictor);
    }
    break;
  case STAGE_TONE:
  case STAGE_SINE:
    if (ph_ideal_step(&predictor->ideal, budget)) {
      enter(predictor,
            predictor->stage == STAGE_TONE ? STAGE_DRIVEN : STAGE_RESPONSE);
    }
    break;
  case STAGE_DRIVEN:
    drive_harmonic(predictor, predictor->k++);
    *budget -= 400.0;
    if (predictor->k > predictor->made.count) {
      start_curve(predictor, false);
    }
    break;
  case STAGE_PERIOD:
    if (ph_period_step(&predictor->period, budget)) {
      predictor->result.over |= predictor->period.peak_in > PH_OVER_LEVEL;
      enter(predictor, STAGE_RESPONSE);
      if (predictor->result.folded && predictor->path.oversampling > 1 &&
          predictor->period.peak_in > PH_CLIP_LEVEL) {
        start_curve(predictor, true);
      }
    }
    break;
  default:
    step_response(predictor, budget);
    break;
  }
}

const PhPrediction*
ph_predictor_step(PhPredictor* predictor, double* budget)
{
  while (predictor->stage != STAGE_DONE && *budget > 0.0) {
    step(predictor, budget);
  }
  return predictor->stage == STAGE_DONE ? &predictor->result : NULL;
}

const PhPrediction*
ph_predictor_run(PhPredictor* predictor, const PhTone* tone, const PhPath* path)
{
  double budget = HUGE_VAL;
  start(predictor, tone, path, 1e-9);
  return ph_predictor_step(predictor, &budget);
}
