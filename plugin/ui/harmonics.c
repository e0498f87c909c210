#include "plugin/ui/harmonics.h"

#include "core/dsp/shaper.h"
#include "core/math/constants.h"
#include "core/math/etap.h"
#include "core/math/limit.h"
#include "core/math/spectrum.h"
#include "core/text/format.h"

#include <complex.h>
#include <math.h>

/// An output amplitude far under the bars' floor: -150 dBFS.
#define NEGLIGIBLE 3e-8

/// One harmonic's way to the output, where it is |after·h + dry| for a curve
/// that makes h·cos kθ.
typedef struct {
  int k;
  PhPoly curve;
  double amplitude; ///< At the curve's input
  double complex after;
  double dry;
} Route;

/// The values of h that keep the coefficients in range, and which ends each
/// way.
typedef struct {
  PhPoly step; ///< The change in the curve that adds 1 to h
  double low;
  double high;
  int low_term;
  int high_term;
} Reach;

static Route
route_of(const PhModel* model, int k)
{
  const PhPath path = ph_model_settings(model).path;
  const double freq_hz = ph_model_output(model, PH_OUT_PRED_FREQ, 0);
  const double level = ph_from_db(ph_model_output(model, PH_OUT_PRED_LEVEL, 0));
  const PhPathResponse first =
    ph_predictor_response(model->predictor, &path, freq_hz);
  return (Route){
    .k = k,
    .curve = path.curve,
    .amplitude = level * cabs(first.before),
    .after = ph_predictor_response(model->predictor, &path, k * freq_hz).after,
    .dry = k == 1 ? level * first.dry : 0.0,
  };
}

static double
harmonic_of(const PhPoly* curve, double amplitude, int k)
{
  double complex harmonics[PH_TERMS];
  ph_etap(curve, amplitude, 0.0, harmonics);
  return creal(harmonics[k]);
}

static double
output_db(const Route* route, double h)
{
  return ph_to_db(cabs(route->after * h + route->dry));
}

// The h that gives the least output, which the dry signal moves off zero.
static double
quietest(const Route* route)
{
  return -route->dry * creal(route->after) / ph_norm(route->after);
}

static PhPoly
unit_step(const Route* route, int k)
{
  double harmonics[PH_TERMS] = {0.0};
  harmonics[k] = 1.0;
  const PhPoly step =
    ph_etap_inverse(harmonics, (PhBiasedSine){route->amplitude, 0.0});
  return ph_poly_to_basis(&step, route->curve.basis);
}

static Reach
reach_of(const Route* route)
{
  const double h = harmonic_of(&route->curve, route->amplitude, route->k);
  Reach reach = {unit_step(route, route->k), -HUGE_VAL, HUGE_VAL, 0, 0};
  for (int n = route->k; n > 0; n -= 2) {
    const PhControl* const control = ph_input_control((PhInput)(PH_IN_C0 + n));
    const double slope = reach.step.c[n];
    if (slope == 0.0) {
      continue;
    }

    const double a = h + ((double)control->min - route->curve.c[n]) / slope;
    const double b = h + ((double)control->max - route->curve.c[n]) / slope;
    if (fmin(a, b) > reach.low) {
      reach.low = fmin(a, b);
      reach.low_term = n;
    }
    if (fmax(a, b) < reach.high) {
      reach.high = fmax(a, b);
      reach.high_term = n;
    }
  }
  return reach;
}

/*
   Adds `change` to the harmonic, from the highest term down. Each coefficient
   is rounded as its port will round it, and the next one down makes up for
   that.
*/
static PhPoly
apply(const Route* route, double change)
{
  PhPoly curve = route->curve;
  for (int n = route->k; n > 0; n -= 2) {
    const double wanted = harmonic_of(&route->curve, route->amplitude, n) +
                          (n == route->k ? change : 0.0);
    const double slope = unit_step(route, n).c[n];
    const double before = curve.c[n];
    double c =
      before + slope * (wanted - harmonic_of(&curve, route->amplitude, n));

    // What is left of a term that cancels is the rounding of earlier edits
    if (fabs(c) < 1e-4 * fabs(before) && fabs(c / slope) < 30.0 * NEGLIGIBLE &&
        (n < route->k || fabs(wanted) < NEGLIGIBLE)) {
      c = 0.0;
    }
    curve.c[n] = (double)ph_control_limit(
      ph_input_control((PhInput)(PH_IN_C0 + n)), (float)c);
  }
  return curve;
}

PhWords
ph_harmonic_obstacle(const PhModel* model, int k)
{
  const PhSettings settings = ph_model_settings(model);
  const double freq_hz = ph_model_output(model, PH_OUT_PRED_FREQ, 0);
  const double top_hz = ph_band_top_hz(model->rate_hz);
  if (!ph_model_predicts(model)) {
    return ph_words("The Meter only measures.");
  }
  if (!settings.enabled) {
    return ph_words("H%d cannot be set while the plugin is bypassed.", k);
  }
  if (settings.use_tone && settings.tone.wave != PH_WAVE_SINE &&
      settings.tone.wave != PH_WAVE_BURST) {
    return ph_words("H%d cannot be set: this wave has harmonics of its own. "
                    "Set Source to Sine or Input to drag the bars.",
                    k);
  }
  if (freq_hz <= 0.0) {
    return ph_words("H%d cannot be set until the host runs the plugin.", k);
  }
  if (k > ph_band_count(freq_hz, top_hz)) {
    return ph_words("H%d cannot be set: at %s Hz it is outside the band, which "
                    "ends at %s Hz. Lower the tone's frequency.",
                    k, ph_format_fixed(k * freq_hz, 0).text,
                    ph_format_fixed(top_hz, 0).text);
  }

  const Route route = route_of(model, k);
  if (route.amplitude > PH_OVER_LEVEL) {
    return ph_words("H%d cannot be set: the signal is past the limit, where "
                    "clipping makes harmonics too. Lower Drive by %s dB.",
                    k,
                    ph_format_digits(
                      ceil(100.0 * ph_to_db(route.amplitude) - 0.01) / 100.0, 5)
                      .text);
  }
  if (settings.path.mix <= 0.0) {
    return ph_words("H%d cannot be set: Mix is 0, so the curve is not heard.",
                    k);
  }
  if (cabs(route.after) < 1e-9) {
    return ph_words("H%d cannot be set: the filter removes it.", k);
  }
  return (PhWords){""};
}

double
ph_harmonic_level_db(const PhModel* model, int k)
{
  const Route route = route_of(model, k);
  return output_db(&route, harmonic_of(&route.curve, route.amplitude, k));
}

double
ph_harmonic_sign(const PhModel* model, int k)
{
  const Route route = route_of(model, k);
  const double h =
    harmonic_of(&route.curve, route.amplitude, k) - quietest(&route);
  if (fabs(h) * cabs(route.after) > NEGLIGIBLE) {
    return copysign(1.0, h);
  }
  return k % 4 == 3 ? -1.0 : 1.0; // So a new odd harmonic flattens the peaks
}

double
ph_harmonic_unity_db(const PhModel* model)
{
  const Route route = route_of(model, 1);
  return output_db(&route, route.amplitude);
}

double
ph_harmonic_reach_db(const PhModel* model, int k)
{
  if (ph_harmonic_obstacle(model, k).text[0]) {
    return PH_FLOOR_DB;
  }

  const Route route = route_of(model, k);
  const Reach reach = reach_of(&route);
  return output_db(&route,
                   ph_harmonic_sign(model, k) > 0.0 ? reach.high : reach.low);
}

static PhWords
out_of_range(const Route* route, int term, double level_db, bool too_high)
{
  const char* remedy = "";
  if (too_high && route->k > 1 && route->amplitude < 0.99) {
    remedy = " Raise the level or Drive to go further.";
  } else if (too_high && route->k > 1 && route->curve.basis == PH_BASIS_POWER) {
    remedy = " The Chebyshev basis goes further.";
  }

  const PhControl* const control = ph_input_control((PhInput)(PH_IN_C0 + term));
  return ph_words("H%d stops at %s dBFS: %s would leave its range of ±%s.%s",
                  route->k, ph_format_fixed(level_db, 1).text, control->symbol,
                  ph_format_digits((double)control->max, 6).text, remedy);
}

PhHarmonicEdit
ph_harmonic_set(const PhModel* model, int k, double level_db, double sign)
{
  PhHarmonicEdit edit = {ph_model_settings(model).path.curve,
                         ph_model_output(model, PH_OUT_PRED_H1, k - 1),
                         ph_harmonic_obstacle(model, k)};
  if (edit.why.text[0]) {
    return edit;
  }

  // |after·h + dry|² = least² + |after|²·(h - quietest)²
  const Route route = route_of(model, k);
  const double target = level_db > PH_BAR_FLOOR_DB ? ph_from_db(level_db) : 0.0;
  const double least = cabs(route.after * quietest(&route) + route.dry);
  const double wanted =
    quietest(&route) +
    sign * sqrt(fmax(0.0, target * target - least * least)) / cabs(route.after);

  const Reach reach = reach_of(&route);
  const double h = ph_clamp(wanted, reach.low, reach.high);
  const int term = wanted > h ? reach.high_term : reach.low_term;
  if (h != wanted && output_db(&route, h) <= PH_BAR_FLOOR_DB) {
    // Not worth bending the curve to its limit for a bar that would not show
    edit.why = ph_words("H%d cannot be raised from so weak a signal: c%d would "
                        "leave its range. Raise the level or Drive.",
                        k, term);
    return edit;
  }

  edit.curve = apply(&route, h - harmonic_of(&route.curve, route.amplitude, k));
  edit.level_db =
    output_db(&route, harmonic_of(&edit.curve, route.amplitude, k));
  if (h != wanted) {
    edit.why =
      out_of_range(&route, term, edit.level_db, level_db > edit.level_db);
  } else if (least > fmax(target, NEGLIGIBLE)) {
    edit.why = ph_words("H1 stops at %s dBFS: the curve cannot cancel the dry "
                        "signal any further. Raise Mix.",
                        ph_format_fixed(edit.level_db, 1).text);
  } else if (fabs(fmax(edit.level_db, PH_BAR_FLOOR_DB) -
                  fmax(level_db, PH_BAR_FLOOR_DB)) > 0.05) {
    edit.why = ph_words("H%d lands at %s dBFS: the coefficients are single "
                        "precision, and hold nothing nearer.",
                        k, ph_format_fixed(edit.level_db, 1).text);
  }
  return edit;
}
