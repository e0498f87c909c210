#include "plugin/ui/state/curve_edit.h"

#include "core/controls/control_text.h"
#include "core/math/constants.h"

#include <math.h>

/// In the power basis, coefficients that sum to more than this cancel each
/// other, and rounding them to floats would make harmonics above -140 dBFS.
#define LARGEST_POWER_SUM 16.0

/// A term is only the rounding of earlier edits if it has cancelled to this
/// share of its size, and is too small to hear.
#define CANCELLED_SHARE 1e-4
#define INAUDIBLE_COEFFICIENT 1e-6

/// A change of basis leaves errors of about this share of the largest term.
#define CONVERSION_ERROR 1e-7

/// Wet gain is trimmed in tenths of a dB, as the knob shows it.
#define TRIM_STEP_DB 0.1

static double
trim_of(const PhState* state, PhTrim trim, PhInput input)
{
  return state->inputs[input] == trim.value ? trim.amount_db : 0.0;
}

PhCurveEdit
ph_curve_edit_start(const PhState* state)
{
  const PhPath path = ph_state_settings(state).path;
  return (PhCurveEdit){path, ph_headroom(state->predictor, &path),
                       trim_of(state, state->drive_trim, PH_IN_DRIVE),
                       trim_of(state, state->wet_trim, PH_IN_WET_GAIN)};
}

static int
largest_term(const PhPoly* curve)
{
  int largest = 0;
  for (int n = 1; n < PH_TERMS; ++n) {
    largest = fabs(curve->c[n]) > fabs(curve->c[largest]) ? n : largest;
  }
  return largest;
}

/// Which coefficient is out of range, in words; empty if none is.
static PhWords
range_problem(const PhPoly* curve)
{
  const int n = largest_term(curve);
  const PhControl* const control = ph_input_control((PhInput)(PH_IN_C0 + n));
  if (fabs(curve->c[n]) <= (double)control->max * (1.0 + CONVERSION_ERROR)) {
    return (PhWords){""};
  }
  return ph_words("%s would be %s, outside its range of ±%s", control->symbol,
                  ph_format_digits(curve->c[n], 6).text,
                  ph_format_float(control->max).text);
}

bool
ph_curve_fits(const PhPoly* curve)
{
  return range_problem(curve).text[0] == '\0';
}

static void
write_limited(PhState* state, PhInput input, double value)
{
  ph_state_write(state, input,
                 ph_control_limit(ph_input_control(input), (float)value));
}

static void
write_curve(PhState* state, const PhPoly* curve)
{
  for (int n = PH_MAX_DEGREE; n >= 0; --n) {
    write_limited(state, (PhInput)(PH_IN_C0 + n), curve->c[n]);
  }
  ph_state_write(state, PH_IN_BASIS, (float)curve->basis);
}

/// A control that the edit has not moved is left to the host's automation.
static void
write_if_moved(PhState* state, PhInput input, double from, double to)
{
  if (to != from || state->touched.has[input]) {
    write_limited(state, input, to);
  }
}

void
ph_curve_edit_write_path(PhState* state,
                         const PhCurveEdit* edit,
                         const PhPath* path)
{
  const PhPath* const start = &edit->path;
  write_if_moved(state, PH_IN_WET_GAIN, start->wet_gain_db, path->wet_gain_db);
  write_curve(state, &path->curve);
  write_if_moved(state, PH_IN_BIAS, start->bias.fixed, path->bias.fixed);
  write_if_moved(state, PH_IN_DRIVE, start->drive_db, path->drive_db);

  state->drive_trim =
    (PhTrim){edit->drive_trim_db + path->drive_db - start->drive_db,
             (float)path->drive_db};
  state->wet_trim =
    (PhTrim){edit->wet_trim_db + path->wet_gain_db - start->wet_gain_db,
             (float)path->wet_gain_db};
}

static PhNotice
write_safely(PhState* state, const PhCurveEdit* edit, PhPath path, PhPoly curve)
{
  const PhWords problem = range_problem(&curve);
  const PhBasis other =
    curve.basis == PH_BASIS_POWER ? PH_BASIS_CHEBYSHEV : PH_BASIS_POWER;
  path.curve = problem.text[0] ? ph_poly_to_basis(&curve, other) : curve;
  if (!ph_curve_fits(&path.curve)) {
    return (PhNotice){ph_words("This curve is too large: %s.", problem.text),
                      true};
  }

  // The small addition keeps an unchanged peak from rounding down to a trim.
  const double room_db = ph_headroom_db(&edit->headroom, &path);
  const double change_db = fmin(
    -edit->wet_trim_db, TRIM_STEP_DB * floor(room_db / TRIM_STEP_DB + 1e-3));
  path.wet_gain_db += change_db;
  if (path.wet_gain_db < (double)ph_input_control(PH_IN_WET_GAIN)->min) {
    return (PhNotice){ph_words("This curve could take the output past +%g dBFS "
                               "at any Wet gain. Lower Gain, or scale it down.",
                               PH_CEILING_DB),
                      true};
  }

  ph_curve_edit_write_path(state, edit, &path);
  if (change_db == 0.0) {
    return (PhNotice){{""}, false};
  }
  const PhLabel gain =
    ph_control_text(PH_IN_WET_GAIN, state->inputs[PH_IN_WET_GAIN]);
  return (PhNotice){
    change_db < 0.0
      ? ph_words("Wet gain went down to %s, so that a louder input stays "
                 "under +%g dBFS with this curve.",
                 gain.text, PH_CEILING_DB)
      : ph_words("Wet gain went back up to %s.", gain.text),
    false};
}

PhNotice
ph_curve_edit_write(PhState* state, const PhCurveEdit* edit, PhPoly curve)
{
  return write_safely(state, edit, edit->path, curve);
}

PhNotice
ph_curve_replace(PhState* state, PhPoly curve)
{
  const PhCurveEdit edit = ph_curve_edit_start(state);
  return write_safely(
    state, &edit, ph_path_with_drive(edit.path, -edit.drive_trim_db), curve);
}

PhPath
ph_path_with_drive(PhPath path, double drive_db)
{
  const double scale = ph_from_db(drive_db);
  path.drive_db += drive_db;
  path.bias.fixed *= scale;
  path.curve = ph_poly_scale_input(&path.curve, 1.0 / scale);
  return path;
}

static PhPoly
sum_in(PhBasis basis, const PhPoly* curve, const PhPoly* shape, double amount)
{
  PhPoly sum = ph_poly_to_basis(curve, basis);
  const PhPoly added = ph_poly_to_basis(shape, basis);
  for (int n = 0; n < PH_TERMS; ++n) {
    const double c = sum.c[n] + amount * added.c[n];
    const bool cancelled = fabs(c) < CANCELLED_SHARE * fabs(sum.c[n]) &&
                           fabs(c) < INAUDIBLE_COEFFICIENT;
    sum.c[n] = cancelled ? 0.0 : c;
  }
  return sum;
}

PhPoly
ph_curve_add(const PhPoly* curve, const PhPoly* shape, double amount)
{
  const PhPoly sum = sum_in(curve->basis, curve, shape, amount);
  double size = 0.0;
  for (int n = 0; n < PH_TERMS; ++n) {
    size += fabs(sum.c[n]);
  }
  return size > LARGEST_POWER_SUM
           ? sum_in(PH_BASIS_CHEBYSHEV, curve, shape, amount)
           : sum;
}

PhNotice
ph_curve_set_basis(PhState* state, PhBasis basis)
{
  const PhPoly old = ph_state_settings(state).path.curve;
  PhPoly curve = ph_poly_to_basis(&old, basis);
  const PhWords problem = range_problem(&curve);
  if (problem.text[0]) {
    return (PhNotice){
      ph_words("This curve does not fit the %s basis: %s. Nothing was changed.",
               ph_control_text(PH_IN_BASIS, (float)basis).text, problem.text),
      true};
  }

  const double error = CONVERSION_ERROR * fabs(old.c[largest_term(&old)]);
  for (int n = 0; n < ph_poly_degree(&old); ++n) {
    if (basis != old.basis && basis == PH_BASIS_POWER &&
        fabs(curve.c[n]) < error) {
      curve.c[n] = 0.0;
    }
  }
  write_curve(state, &curve);
  return (PhNotice){{""}, false};
}
