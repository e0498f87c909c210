#include "core/predict/predictor.h"

#include "core/dsp/allocate.h"
#include "core/dsp/generator.h"
#include "core/math/closed_form.h"
#include "core/math/constants.h"
#include "core/math/limit.h"
#include "core/predict/argument.h"
#include "core/predict/output.h"

#include <math.h>
#include <stdlib.h>

/// With more points a period than this, aliases are too weak to matter.
#define MAX_FOLDED_POINTS 8192

/// An alias this close to a harmonic is measured as a part of it.
#define FOLD_HZ 0.02

/// The limit's corners have no highest harmonic, but they fall as 1/k², and
/// this many points a period leave their aliases 100 dB down.
#define CLIPPED_POINTS 16384U

/// These are added for each cycle of the highest harmonic at the limit.
#define CLIPPED_POINTS_A_CYCLE 64U

/// Two tones can have hundreds of cycles in their common period, and each cycle
/// has its corners. So their period is sampled this many more times.
#define TWO_TONE_EXTRA_PASSES 7

/// The tolerance of a series on the audio thread: all that a port can hold.
#define STEP_TOLERANCE 1e-6

/// The work of band-limiting one harmonic (see work.h).
#define BAND_LIMIT_COST 100.0

_Static_assert(PH_MAX_PERIOD_POINTS >= PH_INTEGRATION_CELLS,
               "The ideal spectrum borrows the period's points");

/// Each stage finds one spectrum.
typedef enum {
  STAGE_IDEAL,      ///< The papers' numbers
  STAGE_TONE,       ///< The ideal tone's own harmonics
  STAGE_BAND_LIMIT, ///< Those as the generator makes them: the input
  STAGE_ARGUMENT,   ///< As they reach the limit
  STAGE_SINE,       ///< After the curve, by the ideal methods
  STAGE_PERIOD,     ///< After the curve, from points of a period
  STAGE_OUTPUT,     ///< After the rest of the path
  STAGE_DONE,
} Stage;

struct PhPredictor {
  PhOversampling oversampling;
  double rate_hz;

  PhTone tone;
  PhPath path;
  PhLinearStages stages;
  int count;        ///< Of the harmonics to predict
  int extra_passes; ///< Over a period that clips
  Stage stage;
  int k; ///< The next harmonic, while the tone is band-limited

  PhSpectrum input;
  PhArgument argument;
  PhOutputPass output;
  PhPrediction result;

  PhIdeal ideal;
  PhSegment segments[PH_SEGMENTS_FOR(PH_LIMITED_PIECES)];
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
    ph_oversampling_init(&predictor->oversampling, rate_hz);
    ph_ideal_init(&predictor->ideal, predictor->segments,
                  predictor->period.points);
  }
  return predictor;
}

void
ph_predictor_free(PhPredictor* predictor)
{
  free(predictor);
}

PhPathResponse
ph_predictor_response(const PhPredictor* predictor,
                      const PhPath* path,
                      double freq_hz)
{
  const PhLinearStages stages =
    ph_stages_design(path, &predictor->oversampling, predictor->rate_hz);
  const double complex post =
    ph_stages_post(&stages, freq_hz) * ph_stages_wet(&stages);
  return (PhPathResponse){ph_stages_drive(&stages, freq_hz) *
                            ph_stages_upsampling(&stages, freq_hz),
                          ph_stages_decimation(&stages, freq_hz) * post,
                          path->clean * post, ph_stages_dry(&stages)};
}

PhBiasedSine
ph_predictor_sine(const PhPredictor* predictor,
                  const PhPath* path,
                  double amplitude,
                  double freq_hz)
{
  const double driven =
    amplitude * cabs(ph_predictor_response(predictor, path, freq_hz).before);
  return (PhBiasedSine){driven, path->bias.fixed +
                                  path->bias.follow * driven * sqrt(0.5)};
}

static void
enter(PhPredictor* predictor, Stage stage)
{
  predictor->stage = stage;
  predictor->k = 0;
}

static void
set_path(PhPredictor* predictor, const PhPath* path)
{
  predictor->path = *path;
  predictor->stages = ph_stages_design(
    &predictor->path, &predictor->oversampling, predictor->rate_hz);
}

static void
set_job(PhPredictor* predictor, const PhTone* tone, const PhPath* path)
{
  set_path(predictor, path);
  predictor->tone = *tone;
  predictor->tone.wave =
    tone->wave == PH_WAVE_BURST ? PH_WAVE_SINE : tone->wave;
  predictor->extra_passes = 0;
  predictor->count =
    ph_band_count(tone->freq_hz, ph_band_top_hz(predictor->rate_hz));
}

static void
start_ideal(PhPredictor* predictor, int count, double tolerance)
{
  const PhIdealJob job = {predictor->tone, predictor->path, NULL, count,
                          tolerance};
  ph_ideal_start(&predictor->ideal, &job, &predictor->result.ideal);
  enter(predictor, STAGE_IDEAL);
}

void
ph_predictor_start(PhPredictor* predictor,
                   const PhTone* tone,
                   const PhPath* path)
{
  set_job(predictor, tone, path);
  start_ideal(predictor, PH_MAX_DEGREE, STEP_TOLERANCE);
}

static void
finish_ideal(PhPredictor* predictor)
{
  PhPrediction* const result = &predictor->result;
  const PhIdeal* const ideal = &predictor->ideal;
  result->method = ideal->method;
  result->ideal_low = ideal->low;
  result->ideal_high = ideal->high;
  result->approximate_thd = (double)NAN;
  result->approximate_equation = 0;
  if (ideal->keeps_form && !isnan(result->ideal.thd)) {
    result->approximate_thd = ph_approximate_thd(
      &predictor->tone, &predictor->path.filter, &result->approximate_equation);
  }
}

static void
start_tone(PhPredictor* predictor)
{
  const PhTone* const tone = &predictor->tone;
  PhIdealJob job = {*tone, {.curve = ph_poly_identity()}, NULL, 1, 0.0};
  job.tone.amplitude = 1.0;
  if (tone->wave != PH_WAVE_SINE) {
    job.count = ph_band_count(
      tone->freq_hz,
      PH_BAND_LIMIT_STOP * ph_tone_max_freq_hz(tone->wave, predictor->rate_hz));
  }
  ph_ideal_start(&predictor->ideal, &job, &predictor->input);
  enter(predictor, STAGE_TONE);
}

static void
band_limit(PhPredictor* predictor, int k)
{
  const PhTone* const tone = &predictor->tone;
  double gain = tone->amplitude;
  if (k > 0 && tone->wave != PH_WAVE_SINE) {
    gain *= ph_band_limit_gain(
      k * tone->freq_hz / ph_tone_max_freq_hz(tone->wave, predictor->rate_hz));
  }
  ph_spectrum_set(&predictor->input, k,
                  gain * ph_spectrum_at(&predictor->input, k));
}

static void
start_argument(PhPredictor* predictor)
{
  ph_argument_start(&predictor->argument, &predictor->stages, &predictor->input,
                    &predictor->period);
  enter(predictor, STAGE_ARGUMENT);
}

/// If the oversampled tone's samples repeat, its aliases fold onto harmonics.
/// This returns how many points of the period are then sampled, or else 0.
static size_t
folded_points(const PhPredictor* predictor)
{
  const double freq_hz = predictor->input.freq_hz;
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

static double
limit_and_shape(const void* curve, double x)
{
  return ph_poly_eval(curve, ph_limit(x));
}

static void
start_sine(PhPredictor* predictor, bool clips, int count)
{
  // The engine does not clip what passes the limit only by the filters' ripple.
  const PhSpectrum* const argument = &predictor->argument.spectrum;
  const double scale =
    clips ? 1.0 : fmin(1.0, PH_LIMIT / predictor->argument.peak);
  const PhIdealJob job = {.tone = {.wave = PH_WAVE_SINE,
                                   .freq_hz = argument->freq_hz,
                                   .amplitude = scale * cabs(argument->h[1]),
                                   .phase_rad = carg(argument->h[1])},
                          .path = {.curve = predictor->path.curve,
                                   .bias.fixed = scale * argument->dc},
                          .count = count};
  ph_ideal_start(&predictor->ideal, &job, &predictor->result.predicted);
  enter(predictor, STAGE_SINE);
}

static void
start_curve(PhPredictor* predictor)
{
  PhPrediction* const result = &predictor->result;
  const PhPath* const path = &predictor->path;
  const PhSpectrum* const argument = &predictor->argument.spectrum;
  const bool clips = predictor->argument.peak > PH_CLIP_LEVEL;
  const int count =
    ph_output_needs(&predictor->stages, argument->freq_hz, predictor->count);
  result->predicted.freq_hz = argument->freq_hz;
  result->over = predictor->argument.peak > PH_OVER_LEVEL;

  // With this many points, no harmonic of the result aliases to one that is
  // wanted. Past the limit only the plain sampled curve of 1x aliases.
  const int degree = (int)fmax(1, ph_poly_degree(&path->curve));
  const size_t exact = (size_t)(degree * argument->count + count) + 1U;
  const size_t folded = folded_points(predictor);
  result->folded =
    folded > 0U && (clips ? path->oversampling == 1 : folded < exact);
  if (argument->count == 1 && !result->folded) {
    start_sine(predictor, clips, count);
    return;
  }

  // An even number keeps an odd curve's even harmonics at zero.
  PhPeriodJob job = {argument,
                     limit_and_shape,
                     &path->curve,
                     (exact + 1U) / 2U * 2U,
                     &result->predicted,
                     count,
                     0};
  if (result->folded) {
    job.points = folded;
  } else if (clips) {
    job.points =
      CLIPPED_POINTS + CLIPPED_POINTS_A_CYCLE * (size_t)argument->count;
    job.extra_passes = predictor->extra_passes;
  }
  ph_period_start(&predictor->period, &job);
  enter(predictor, STAGE_PERIOD);
}

static void
start_output(PhPredictor* predictor)
{
  PhSpectrum* const shaped = &predictor->result.predicted;
  predictor->result.curve_dc = shaped->dc;
  ph_output_start(&predictor->output, &predictor->stages, &predictor->input,
                  &predictor->argument.spectrum, shaped, predictor->count);
  enter(predictor, STAGE_OUTPUT);
}

static void
step(PhPredictor* predictor, double* budget)
{
  switch (predictor->stage) {
  case STAGE_IDEAL:
    if (ph_ideal_step(&predictor->ideal, budget)) {
      finish_ideal(predictor);
      start_tone(predictor);
    }
    break;
  case STAGE_TONE:
    if (ph_ideal_step(&predictor->ideal, budget)) {
      enter(predictor, STAGE_BAND_LIMIT);
    }
    break;
  case STAGE_BAND_LIMIT:
    band_limit(predictor, predictor->k);
    *budget -= BAND_LIMIT_COST;
    if (predictor->k++ == predictor->input.count) {
      start_argument(predictor);
    }
    break;
  case STAGE_ARGUMENT:
    if (ph_argument_step(&predictor->argument, budget)) {
      start_curve(predictor);
    }
    break;
  case STAGE_SINE:
    if (ph_ideal_step(&predictor->ideal, budget)) {
      start_output(predictor);
    }
    break;
  case STAGE_PERIOD:
    if (ph_period_step(&predictor->period, budget)) {
      start_output(predictor);
    }
    break;
  default:
    if (ph_output_step(&predictor->output, budget)) {
      predictor->result.auto_gain = predictor->output.auto_gain;
      predictor->result.phase_rad = predictor->output.phase_rad;
      enter(predictor, STAGE_DONE);
    }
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
  set_job(predictor, tone, path);
  start_ideal(predictor, (int)fmax(predictor->count, PH_MAX_DEGREE),
              PH_FULL_TOLERANCE);
  return ph_predictor_step(predictor, &budget);
}

const PhPrediction*
ph_predictor_run_without_ideal(PhPredictor* predictor,
                               const PhTone* tone,
                               const PhPath* path)
{
  double budget = HUGE_VAL;
  set_job(predictor, tone, path);
  start_tone(predictor);
  return ph_predictor_step(predictor, &budget);
}

const PhPrediction*
ph_predictor_run_spectrum(PhPredictor* predictor,
                          const PhSpectrum* input,
                          const PhPath* path)
{
  double budget = HUGE_VAL;
  set_path(predictor, path);
  predictor->extra_passes = TWO_TONE_EXTRA_PASSES;
  predictor->count = input->count;
  ph_spectrum_copy(&predictor->input, input);
  start_argument(predictor);
  return ph_predictor_step(predictor, &budget);
}
