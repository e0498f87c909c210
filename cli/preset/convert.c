#include "cli/preset/convert.h"

#include "cli/base/message.h"
#include "core/controls/settings.h"

#include <math.h>

/// The curve is scaled by powers of two, which is exact, up to this one.
#define MAX_SHIFT 24

/// Writes the path; returns the first control that cannot hold it, or -1.
static int
write_path(CliPreset* preset, const PhPath* path)
{
  ph_path_to_inputs(path, preset->inputs);
  for (int i = 0; i < PH_INPUT_COUNT; ++i) {
    const float value = preset->inputs[i];
    if (ph_control_limit(ph_input_control((PhInput)i), value) != value) {
      return i;
    }
  }
  return -1;
}

/// The filter's unused settings may hold anything, so they get the defaults.
static PhPath
tidy(const PhPath* path)
{
  const PhFilterSpec unused = ph_settings_default().path.filter;
  PhPath result = *path;
  PhFilterSpec* const filter = &result.filter;
  filter->freq_hz =
    filter->type != PH_FILTER_OFF ? filter->freq_hz : unused.freq_hz;
  filter->order =
    filter->type == PH_FILTER_LOWPASS ? filter->order : unused.order;
  filter->q = filter->type == PH_FILTER_BANDPASS ? filter->q : unused.q;
  return result;
}

/// The same sound, with the curve in `basis` and divided by `scale`.
static PhPath
convert(const PhPath* path, PhBasis basis, double scale)
{
  const PhPoly curve = ph_poly_to_basis(&path->curve, basis);
  PhPath result = *path;
  result.curve = ph_poly_scale_output(&curve, 1.0 / scale);
  result.clean /= scale;

  // The auto gain makes up for the scale by itself.
  const double wet = path->mix * (path->auto_gain ? 1.0 : scale);
  const double sum = wet + (1.0 - path->mix);
  result.mix = wet / sum;
  result.gain_db += 20.0 * log10(sum);
  return result;
}

static void
explain(const PhPath* from, const PhPath* to, int shift)
{
  const char* const basis =
    to->curve.basis == PH_BASIS_POWER ? "power" : "Chebyshev";
  if (shift == 0) {
    cli_warn("to fit the plugin's ports, the curve is saved in the %s "
             "basis; it sounds the same",
             basis);
  } else {
    cli_warn("to fit the plugin's ports, the curve is saved in the %s "
             "basis and scaled by %g, with %sa gain of %.2f dB; it sounds "
             "the same",
             basis, ldexp(1.0, -shift),
             to->mix != from->mix ? "another mix and " : "", to->gain_db);
  }
}

static bool
refuse(const PhPath* path)
{
  // The curve and the gain can be traded, so look at everything else first.
  PhPath rest = *path;
  rest.curve = ph_poly_identity();
  rest.clean = rest.gain_db = 0.0;

  CliPreset preset;
  ph_inputs_reset(preset.inputs);
  const int misfit = write_path(&preset, &rest);
  if (misfit < 0) {
    return CLI_FAIL("this curve and gain are beyond the plugin's ports "
                    "in either basis; bring the output nearer 0 dBFS");
  }

  const PhControl* const control = ph_input_control((PhInput)misfit);
  return CLI_FAIL("a preset cannot hold a %s of %g; the plugin takes %g "
                  "to %g",
                  control->symbol, (double)preset.inputs[misfit],
                  (double)control->min, (double)control->max);
}

bool
cli_preset_set_path(CliPreset* preset, const PhPath* path)
{
  const PhPath given = tidy(path);
  if (write_path(preset, &given) < 0) {
    return true;
  }

  // The shifts run 0, 1, -1, 2, -2, …, so the least change wins.
  for (int step = 0; step <= 2 * MAX_SHIFT; ++step) {
    const int shift = step % 2 ? (step + 1) / 2 : -step / 2;
    for (int basis = PH_BASIS_CHEBYSHEV; basis >= PH_BASIS_POWER; --basis) {
      const PhPath converted =
        convert(&given, (PhBasis)basis, ldexp(1.0, shift));
      if (write_path(preset, &converted) < 0) {
        explain(&given, &converted, shift);
        return true;
      }
    }
  }
  return refuse(&given);
}
