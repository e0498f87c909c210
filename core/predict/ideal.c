#include "core/predict/ideal.h"

#include "core/dsp/work.h"
#include "core/math/closed_form.h"
#include "core/math/constants.h"
#include "core/math/etap.h"
#include "core/math/limit.h"

#include <math.h>
#include <stdlib.h>

/// Converting decibels can put a full-scale tone past the limit by this much.
#define ROUNDING 1e-14

/// Harmonics under this share of the fundamental are lost in rounding.
#define NEGLIGIBLE 1e-13

/// A series stops after this number, divided by its tolerance, of harmonics.
/// Only the lowest tones get so far, through a strong EQ band near the top of
/// its range.
#define MOST_TERMS 0.1

/// A series need not be more precise than the numerical integration under it.
#define NUMERICAL_TOLERANCE 1e-6

/// The audio thread predicts a sine again and again as its input changes. It
/// integrates over fewer cells, which leave the THD about four digits.
#define QUICK_CELLS 2048U

// The work of each kind of step (see work.h).
#define ETAP_COST 3000.0
#define SPLIT_COST 20000.0
#define NODE_COST 60.0 ///< Of a segment's quadrature rule
#define CLOSED_FORM_COST 10000.0
#define EQ_COST 500.0 ///< For each harmonic, through the post EQ

const char*
ph_method_name(PhMethod method)
{
  static const char* const names[] = {
    "ETAP",
    "closed form",
    "closed form by residues",
    "piecewise integrals and Parseval's identity",
    "series with a bound on its tail",
    "numerical integration over a period",
  };
  return names[method];
}

void
ph_ideal_init(PhIdeal* ideal, PhSegment* segments, double* cells)
{
  ph_shaped_init(&ideal->shaped, segments);
  ideal->cells = cells;
}

static bool
is_sine(const PhIdeal* ideal)
{
  return ideal->job.tone.wave == PH_WAVE_SINE;
}

/// Sets `curve` to the job's function, or to the limit and the path's curve.
static void
set_curve(PhIdeal* ideal)
{
  if (ideal->job.function) {
    ideal->curve = *ideal->job.function;
    return;
  }

  const PhPoly* const poly = &ideal->job.path.curve;
  PhPiece* const pieces = ideal->curve.pieces;
  ideal->curve.count = PH_LIMITED_PIECES;
  pieces[0] = (PhPiece){fmin(ideal->low, -2.0 * PH_LIMIT),
                        -PH_LIMIT,
                        {PH_BASIS_POWER, {ph_poly_eval(poly, -PH_LIMIT)}}};
  pieces[1] = (PhPiece){-PH_LIMIT, PH_LIMIT, *poly};
  pieces[2] = (PhPiece){PH_LIMIT,
                        fmax(ideal->high, 2.0 * PH_LIMIT),
                        {PH_BASIS_POWER, {ph_poly_eval(poly, PH_LIMIT)}}};
}

/// With no pre EQ, the clean share is a straight line that adds to the curve.
static void
add_clean_to_curve(PhIdeal* ideal)
{
  const PhPath* const path = &ideal->job.path;
  const double slope = path->clean / ph_from_db(path->drive_db);
  for (int i = 0; i < ideal->curve.count; ++i) {
    PhPiece* const piece = &ideal->curve.pieces[i];
    piece->poly.c[0] +=
      slope * (0.5 * (piece->from + piece->to) - path->bias.fixed);
    piece->poly.c[1] += slope * 0.5 * (piece->to - piece->from);
  }
}

void
ph_ideal_start(PhIdeal* ideal, const PhIdealJob* job, PhSpectrum* result)
{
  ideal->job = *job;
  ideal->result = result;
  ideal->expanded = -1;
  ideal->ready = ideal->summing = false;
  ideal->k = 0;
  result->freq_hz = job->tone.freq_hz;
  result->count = job->count;
  result->thd = (double)NAN;

  PhTone* const tone = &ideal->job.tone;
  const PhPath* const path = &ideal->job.path;
  tone->wave = tone->wave == PH_WAVE_BURST ? PH_WAVE_SINE : tone->wave;
  const bool numerical =
    path->bias.follow != 0.0 || (!is_sine(ideal) && !ph_eq_is_flat(&path->pre));

  // The pre EQ changes only the level and the phase of a sine.
  const double complex before =
    is_sine(ideal) ? ph_eq_analog_response(&path->pre, tone->freq_hz) : 1.0;
  ideal->driven = *tone;
  ideal->driven.amplitude *= ph_from_db(path->drive_db) * cabs(before);
  ideal->driven.phase_rad += carg(before);
  ideal->low = path->bias.fixed - ideal->driven.amplitude;
  ideal->high = path->bias.fixed + ideal->driven.amplitude;
  set_curve(ideal);

  const bool polynomial =
    !job->function && fmax(-ideal->low, ideal->high) <= PH_LIMIT + ROUNDING;
  ideal->keeps_form =
    !numerical && ph_eq_is_flat(&path->post) &&
    (tone->wave == PH_WAVE_SQUARE || tone->wave == PH_WAVE_PULSE ||
     (polynomial && ph_poly_degree(&path->curve) <= 1));

  if (numerical) {
    ideal->method = PH_METHOD_NUMERICAL;
    const bool quick = is_sine(ideal) && job->tolerance > PH_FULL_TOLERANCE;
    ph_integration_start(&ideal->integration, &ideal->driven, path,
                         &ideal->curve, ideal->cells,
                         quick ? QUICK_CELLS : PH_INTEGRATION_CELLS);
  } else if (is_sine(ideal)) {
    ideal->method = polynomial ? PH_METHOD_ETAP : PH_METHOD_PARSEVAL;
  } else {
    ideal->method = PH_METHOD_PARSEVAL;
    add_clean_to_curve(ideal);
  }
}

/// Lists harmonic `k` of the curve's output for the driven tone at phase zero.
static void
store_harmonic(PhIdeal* ideal, int k, double complex harmonic)
{
  const PhTone* const tone = &ideal->job.tone;
  const PhPath* const path = &ideal->job.path;
  if (harmonic != 0.0) {
    harmonic *= ph_cis(k * ideal->driven.phase_rad);
  }
  if (k == 1 && is_sine(ideal)) {
    harmonic += path->clean * tone->amplitude * ph_cis(tone->phase_rad);
  }
  if (harmonic != 0.0) {
    const double freq_hz = k * tone->freq_hz;
    harmonic *=
      ph_from_db(path->wet_gain_db) *
      ph_eq_analog_response(&path->post, freq_hz) *
      ph_analog_response(&path->filter, freq_hz / path->filter.freq_hz);
  }
  ph_spectrum_set(ideal->result, k, harmonic);
}

static void
run_etap(PhIdeal* ideal)
{
  const PhPath* const path = &ideal->job.path;
  double harmonics[PH_TERMS];
  ph_etap_signed(&path->curve,
                 (PhBiasedSine){ideal->driven.amplitude, path->bias.fixed},
                 harmonics);

  double sum = 0.0;
  for (int k = 0; k < PH_TERMS; ++k) {
    store_harmonic(ideal, k, harmonics[k]);
    sum += k > 1 ? ph_norm(ideal->result->h[k]) : 0.0;
  }
  for (int k = PH_TERMS; k <= ideal->job.count; ++k) {
    ideal->result->h[k] = 0.0;
  }
  ideal->result->thd = ph_thd(cabs(ideal->result->h[1]), sum);
}

/// Takes one step of the integration or the expansion. Returns true when
/// next_harmonic() can be called.
static bool
prepare(PhIdeal* ideal, double* budget)
{
  PhShaped* const shaped = &ideal->shaped;
  if (ideal->method == PH_METHOD_NUMERICAL) {
    const bool done = ph_integration_step(&ideal->integration, budget);
    ideal->low = ideal->integration.low;
    ideal->high = ideal->integration.high;
    return done;
  }

  if (ideal->expanded < 0) {
    ph_shaped_split(shaped, &ideal->driven, ideal->job.path.bias.fixed,
                    &ideal->curve);
    *budget -= SPLIT_COST;
  } else {
    ph_shaped_expand(shaped, ideal->expanded);
    const PhSegment* const segment = &shaped->segments[ideal->expanded];
    *budget -= segment->rule->count * (NODE_COST + segment->series.terms);
  }
  return ++ideal->expanded == shaped->count;
}

static double complex
next_harmonic(PhIdeal* ideal, int k, double* budget)
{
  if (ideal->method == PH_METHOD_NUMERICAL) {
    *budget -= ph_work_sinusoid(ideal->integration.count);
    return ph_integration_harmonic(&ideal->integration, k);
  }

  const PhShaped* const shaped = &ideal->shaped;
  *budget -= 4.0 * PH_WORK_TRIG;
  for (int i = 0; i < shaped->count; ++i) {
    *budget -= 2.0 * PH_WORK_TRIG + 4.0 * shaped->segments[i].series.terms;
  }
  return ph_shaped_harmonic(shaped, k);
}

static double
wet_power(const PhIdeal* ideal)
{
  return ph_from_db(2.0 * ideal->job.path.wet_gain_db);
}

/// Finds the THD at once if it can, or else starts the series.
static void
start_thd(PhIdeal* ideal)
{
  const PhPath* const path = &ideal->job.path;
  const bool filtered =
    path->filter.type != PH_FILTER_OFF || !ph_eq_is_flat(&path->post);
  const double fundamental = cabs(ideal->result->h[1]);
  const double closed = ideal->keeps_form
                          ? ph_closed_form_thd(&ideal->driven, &path->filter)
                          : (double)NAN;
  if (!isnan(closed)) {
    ideal->method = filtered ? PH_METHOD_RESIDUES : PH_METHOD_CLOSED_FORM;
    ideal->result->thd = ph_thd(fundamental, pow(closed * fundamental, 2.0));
    return;
  }

  const bool numerical = ideal->method == PH_METHOD_NUMERICAL;
  const double power = numerical ? ideal->integration.distortion
                                 : ph_shaped_distortion(&ideal->shaped);
  ideal->result->thd =
    ph_thd(fundamental, filtered ? 0.0 : power * wet_power(ideal));
  if (filtered) {
    ideal->method = numerical ? PH_METHOD_NUMERICAL : PH_METHOD_SERIES;
    ideal->summing = !isnan(ideal->result->thd);
    ph_thd_series_start(&ideal->series, path, power);
  }
}

static void
add_to_series(PhIdeal* ideal, int k, double complex harmonic)
{
  PhThdSeries* const series = &ideal->series;
  ph_thd_series_add(series, ideal->job.tone.freq_hz, k, harmonic);

  const bool numerical = ideal->method == PH_METHOD_NUMERICAL;
  const double tolerance =
    numerical ? NUMERICAL_TOLERANCE : ideal->job.tolerance;
  const double last = numerical
                        ? (double)ideal->integration.count / PH_CELLS_A_CYCLE
                        : MOST_TERMS / tolerance;
  const double fundamental = cabs(ideal->result->h[1]);
  if (k >= last || 2.0 * series->error <=
                     tolerance * series->sum +
                       pow(NEGLIGIBLE * fundamental, 2.0) / wet_power(ideal)) {
    ideal->summing = false;
    ideal->result->thd = ph_thd(fundamental, series->total * wet_power(ideal));
  }
}

bool
ph_ideal_step(PhIdeal* ideal, double* budget)
{
  const PhIdealJob* const job = &ideal->job;
  const double eq_cost = ph_eq_is_flat(&job->path.post) ? 0.0 : EQ_COST;
  if (ideal->method == PH_METHOD_ETAP) {
    run_etap(ideal);
    *budget -= ETAP_COST + job->count + PH_TERMS * eq_cost;
    return true;
  }
  if (!ideal->ready) {
    ideal->ready = prepare(ideal, budget);
    return false;
  }

  const int k = ideal->k++;
  const double complex harmonic = next_harmonic(ideal, k, budget);
  *budget -= eq_cost;
  if (k <= job->count) {
    store_harmonic(ideal, k, harmonic);
  }
  if (k == 1 && job->tolerance > 0.0) {
    start_thd(ideal);
    *budget -= CLOSED_FORM_COST;
  } else if (ideal->summing) {
    add_to_series(ideal, k, harmonic);
  }
  return k >= job->count && !ideal->summing;
}

PhSpectrum*
ph_ideal_of_function(const PhIdealJob* job)
{
  struct {
    PhIdeal ideal;
    double cells[PH_INTEGRATION_CELLS];
    PhSegment segments[PH_SEGMENTS_FOR(PH_MAX_PIECES)];
  }* const work = calloc(1, sizeof *work);
  PhSpectrum* const result = work ? malloc(sizeof *result) : NULL;
  if (!result) {
    free(work);
    return NULL;
  }

  double budget = 0.0;
  ph_ideal_init(&work->ideal, work->segments, work->cells);
  ph_ideal_start(&work->ideal, job, result);
  while (!ph_ideal_step(&work->ideal, &budget)) {
  }
  free(work);
  return result;
}
