#include "cli/report/echo.h"

#include "cli/base/escape.h"
#include "cli/options/help.h"
#include "cli/report/json.h"
#include "cli/report/path.h"
#include "core/math/constants.h"
#include "core/text/polynomial.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#define LABEL_WIDTH 8

/// Enough for whatever people type, and short of a double's rounding errors.
#define ECHO_DIGITS 10

void
cli_print_field(const char* label, const char* format, ...)
{
  char text[2 * PH_MAX_TEXT];
  va_list list;
  va_start(list, format);
  vsnprintf(text, sizeof text, format, list);
  va_end(list);

  char* const safe = cli_printable(text);
  const int column = printf("%-*s ", LABEL_WIDTH - 1, label);
  cli_print_wrapped(safe, column, LABEL_WIDTH);
  free(safe);
}

static const char*
fit_method(const CliSetup* setup)
{
  if (!setup->typed.approximate) {
    return "exact";
  }
  return setup->typed.minimax ? "minimax" : "least squares";
}

void
cli_print_path(const CliSetup* setup)
{
  const PhPath* const path = &setup->path;

  // On one line whatever its length, so that it can be pasted.
  printf("%-*sf(x) = %s\n", LABEL_WIDTH, "Curve",
         ph_poly_text(&path->curve, ECHO_DIGITS).text);
  if (setup->typed.approximate) {
    cli_print_field("Fit", "within %.3g of %s from x = -1 to 1 (%s)",
                    setup->typed.error, setup->function, fit_method(setup));
  }
  cli_print_stages(path);
}

static bool
has_duty(const PhTone* tone)
{
  return tone->wave == PH_WAVE_PULSE || tone->wave == PH_WAVE_BURST;
}

static bool
has_shape(const PhTone* tone)
{
  return tone->wave == PH_WAVE_POLY || tone->wave == PH_WAVE_BURST;
}

void
cli_print_setup(const CliSetup* setup)
{
  const PhTone* const tone = &setup->tone;
  char phase[48] = "";
  char duty[48] = "";
  char bursts[48] = "";
  if (tone->phase_rad != 0.0) {
    snprintf(phase, sizeof phase, ", phase %g°", tone->phase_rad * 180 / PH_PI);
  }
  if (has_duty(tone)) {
    snprintf(duty, sizeof duty, ", duty %g", tone->duty);
  }
  if (tone->wave == PH_WAVE_BURST) {
    snprintf(bursts, sizeof bursts, ", %g a second", tone->burst_hz);
  }

  cli_print_path(setup);
  cli_print_field("Tone", "%s, %.7g Hz, %g dBFS%s%s%s, sampled at %g Hz",
                  cli_wave_name(tone->wave), tone->freq_hz,
                  round(ph_to_db(tone->amplitude) * 1e4) / 1e4 + 0.0, phase,
                  duty, bursts, setup->rate_hz);
  if (has_shape(tone)) {
    cli_print_field("Shape", "%s",
                    ph_poly_text(&tone->shape, ECHO_DIGITS).text);
  }
}

void
cli_json_add_path(json_t* root, const CliSetup* setup)
{
  const PhPath* const path = &setup->path;
  json_object_set_new(root, "curve",
                      json_string(ph_poly_text(&path->curve, PH_EXACT).text));
  json_object_set_new(root, "path", cli_json_path(path));
  if (setup->function) {
    json_object_set_new(
      root, "function_fit",
      json_pack("{sosfss}", "formula", cli_json_text(setup->function),
                "max_error", setup->typed.error, "method", fit_method(setup)));
  }
}

void
cli_json_add_setup(json_t* root, const CliSetup* setup)
{
  const PhTone* const tone = &setup->tone;
  json_t* const entry = json_pack("{ss}", "wave", cli_wave_name(tone->wave));
  cli_json_set(entry, "freq_hz", tone->freq_hz);
  cli_json_set(entry, "level_db", ph_to_db(tone->amplitude));
  cli_json_set(entry, "phase_deg", tone->phase_rad * 180.0 / PH_PI);
  if (has_duty(tone)) {
    cli_json_set(entry, "duty", tone->duty);
  }
  if (has_shape(tone)) {
    json_object_set_new(entry, "shape",
                        json_string(ph_poly_text(&tone->shape, PH_EXACT).text));
  }
  if (tone->wave == PH_WAVE_BURST) {
    cli_json_set(entry, "burst_rate_hz", tone->burst_hz);
  }

  cli_json_add_path(root, setup);
  json_object_set_new(root, "tone", entry);
  cli_json_set(root, "rate_hz", setup->rate_hz);
}
