#include "core/predict/ideal.h"

#include "core/dsp/work.h"
#include "core/math/closed_form.h"
#include "core/math/constants.h"
#include "core/math/etap.h"

#include <math.h>

const char*
ph_method_name(PhMethod method)
{
  static const char* const names[] = {
    "ETAP",
    "closed form",
    "closed form by residues",
    "piecewise integrals and Parseval's identity",
    "series with a bound on its tail",
  };
  return names[method];
}

bool
ph_ideal_keeps_form(const PhIdealJob* job)
{
  return job->tone.wave == PH_WAVE_SQUARE || job->tone.wave == PH_WAVE_PULSE ||
         (job->tone.amplitude <= 1.0 && ph_poly_degree(&job->curve) <= 1);
}

void
ph_ideal_init(PhIdeal* ideal)
{
  ph_shaped_init(&ideal->shaped, ideal->segments);
}

void
ph_ideal_start(PhIdeal* ideal, const PhIdealJob* job, PhSpectrum* result)
{
  ideal->job = *job;
  ideal->result = result;
  ideal->fitted = -1;
  ideal->k = 0;
  result->freq_hz = job->tone.freq_hz;
  result->count = job->count;
  result->thd = (double)NAN;
}

/// Harmonic k's frequency over the filter's.
static double
filter_ratio(const PhIdealJob* job, int k)
{
  return k * job->tone.freq_hz / job->filter.freq_hz;
}

static void
store_harmonic(PhIdeal* ideal, int k, double complex unfiltered)
{
  const PhIdealJob* const job = &ideal->job;
  const double complex value =
    unfiltered == 0.0
      ? 0.0
      : unfiltered * ph_analog_response(&job->filter, filter_ratio(job, k));
  if (k == 0) {
    ideal->result->dc = creal(value);
  } else {
    ideal->result->h[k] = value;
  }
}

static void
run_etap(PhIdeal* ideal)
{
  const PhIdealJob* const job = &ideal->job;
  double complex harmonics[PH_TERMS];
  ph_etap(&job->curve, job->tone.amplitude, job->tone.phase_rad, harmonics);

  double sum = 0.0;
  for (int k = 0; k < PH_TERMS; ++k) {
    store_harmonic(ideal, k, harmonics[k]);
    sum += k > 1 ? ph_norm(ideal->result->h[k]) : 0.0;
  }
  for (int k = PH_TERMS; k <= job->count; ++k) {
    ideal->result->h[k] = 0.0;
  }
  ideal->result->thd = ph_thd(cabs(ideal->result->h[1]), sum);
  ideal->method = PH_METHOD_ETAP;
}

/// Finds the THD at once if it can, or else sets up the series.
static void
choose_method(PhIdeal* ideal)
{
  const PhIdealJob* const job = &ideal->job;
  const bool filtered = job->filter.type != PH_FILTER_OFF;
  const double fundamental = cabs(ideal->result->h[1]);
  const double closed = ph_ideal_keeps_form(job)
                          ? ph_closed_form_thd(&job->tone, &job->filter)
                          : (double)NAN;
  if (!isnan(closed)) {
    ideal->method = filtered ? PH_METHOD_RESIDUES : PH_METHOD_CLOSED_FORM;
    ideal->result->thd = ph_thd(fundamental, pow(closed * fundamental, 2.0));
    return;
  }

  ideal->remaining = ph_shaped_distortion(&ideal->shaped);
  ideal->noise = 1e-14 * ideal->remaining;
  ideal->sum = 0.0;
  ideal->method = filtered ? PH_METHOD_SERIES : PH_METHOD_PARSEVAL;
  ideal->result->thd = ph_thd(fundamental, filtered ? 0.0 : ideal->remaining);
  ideal->summing = filtered && !isnan(ideal->result->thd);
}

/// Adds a harmonic. The tail is at most the power left times the largest gain.
static void
add_to_series(PhIdeal* ideal, int k, double power)
{
  const PhIdealJob* const job = &ideal->job;
  ideal->sum += power * ph_analog_power(&job->filter, filter_ratio(job, k));
  ideal->remaining -= power;

  const double next = filter_ratio(job, k + 1);
  const double gain = job->filter.type == PH_FILTER_BANDPASS && next < 1.0
                        ? 1.0
                        : ph_analog_power(&job->filter, next);
  const double tail = fmax(ideal->remaining - ideal->noise, 0.0) * gain;
  const double fundamental = cabs(ideal->result->h[1]);
  if (tail <= job->tolerance * ideal->sum + pow(1e-13 * fundamental, 2.0)) {
    ideal->summing = false;
    ideal->result->thd = ph_thd(fundamental, ideal->sum);
  }
}

static double
harmonic_cost(const PhShaped* shaped)
{
  double cost = 4.0 * PH_WORK_TRIG;
  for (int i = 0; i < shaped->count; ++i) {
    cost += 2.0 * PH_WORK_TRIG + 4.0 * shaped->segments[i].series.terms;
  }
  return cost;
}

bool
ph_ideal_step(PhIdeal* ideal, double* budget)
{
  const PhIdealJob* const job = &ideal->job;
  PhShaped* const shaped = &ideal->shaped;
  if (job->tone.wave == PH_WAVE_SINE && job->tone.amplitude <= 1.0 + 1e-14) {
    run_etap(ideal);
    *budget -= 3000.0 + job->count;
    return true;
  }

  if (ideal->fitted < 0) {
    ideal->curve.count = 3;
    ideal->curve.pieces[0] = (PhPiece){
      -2.0, -1.0, {PH_BASIS_POWER, {ph_poly_eval(&job->curve, -1.0)}}};
    ideal->curve.pieces[1] = (PhPiece){-1.0, 1.0, job->curve};
    ideal->curve.pieces[2] =
      (PhPiece){1.0, 2.0, {PH_BASIS_POWER, {ph_poly_eval(&job->curve, 1.0)}}};
    ph_shaped_split(shaped, &job->tone, 0.0, &ideal->curve);
    ideal->summing = false;
    ideal->fitted = 0;
    *budget -= 20000.0;
    return false;
  }
  if (ideal->fitted < shaped->count) {
    ph_shaped_expand(shaped, ideal->fitted);
    const PhSegment* const stretch = &shaped->segments[ideal->fitted++];
    *budget -= stretch->rule->count * (60.0 + stretch->series.terms);
    return false;
  }

  const int k = ideal->k++;
  const double complex harmonic = ph_shaped_harmonic(shaped, k);
  *budget -= harmonic_cost(shaped);
  if (k <= job->count) {
    store_harmonic(ideal, k, harmonic * ph_cis(k * job->tone.phase_rad));
  }
  if (k == 1 && job->tolerance > 0.0) {
    choose_method(ideal);
    *budget -= 10000.0;
  } else if (ideal->summing) {
    add_to_series(ideal, k, ph_norm(harmonic));
  }
  return k >= job->count && !ideal->summing;
}
