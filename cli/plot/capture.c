#include "cli/plot/capture.h"

#include "cli/base/message.h"
#include "cli/plot/canvas.h"
#include "cli/plot/points.h"
#include "core/math/constants.h"
#include "core/math/limit.h"

#include <math.h>
#include <stdlib.h>

#define STEPS 400
#define LOWEST_HZ 20.0
#define HIGHEST_HZ 20000.0

/// The curve is drawn this far out, to show the limit.
#define WIDEST_INPUT (1.25 * PH_LIMIT)

enum { PRE, POST, CURVE, CURVE_REACHED, DEVICE, MODEL, ERROR, LISTS };

static void
gather(CliPoints* lists, const PhFit* fit, double rate_hz)
{
  const PhPath* const path = &fit->path;
  for (int i = 0; i <= STEPS; ++i) {
    const double share = (double)i / STEPS;
    const double freq_hz = LOWEST_HZ * pow(HIGHEST_HZ / LOWEST_HZ, share);
    cli_points_add(&lists[PRE], freq_hz,
                   ph_to_db(cabs(ph_eq_analog_response(&path->pre, freq_hz))));
    cli_points_add(&lists[POST], freq_hz,
                   ph_to_db(cabs(ph_eq_analog_response(&path->post, freq_hz))));

    const double x = WIDEST_INPUT * (2.0 * share - 1.0);
    const double y = ph_poly_eval(&path->curve, ph_limit(x));
    cli_points_add(&lists[CURVE], x, y);
    if (x >= fit->lowest_driven && x <= fit->highest_driven) {
      cli_points_add(&lists[CURVE_REACHED], x, y);
    }
  }

  const PhHeldOut* const test = &fit->held_out;
  for (int i = 0; i < test->wave_frames; ++i) {
    const double time_ms = 1e3 * i / rate_hz;
    cli_points_add(&lists[DEVICE], time_ms, test->device[i]);
    cli_points_add(&lists[MODEL], time_ms, test->model[i]);
    cli_points_add(&lists[ERROR], time_ms, test->device[i] - test->model[i]);
  }
}

bool
cli_plot_capture(const char* file, const CliFitReport* report)
{
  static const PhSeries styles[LISTS] = {
    [PRE] = {.name = "Pre EQ", .ink = PH_INK_GREEN, .line = PH_LINE_SOLID},
    [POST] = {.name = "Post EQ", .ink = PH_INK_PURPLE, .line = PH_LINE_DASHED},
    [CURVE] = {.name = "Curve", .ink = PH_INK_GREY, .line = PH_LINE_DOTTED},
    [CURVE_REACHED] = {.name = "Where the recording reached",
                       .ink = PH_INK_PREDICTED,
                       .line = PH_LINE_SOLID},
    [DEVICE] = {.name = "Device",
                .ink = PH_INK_MEASURED,
                .line = PH_LINE_SOLID,
                .line_width = 3.5},
    [MODEL] = {.name = "Model",
               .ink = PH_INK_PREDICTED,
               .line = PH_LINE_SOLID,
               .line_width = 1.2},
    [ERROR] = {.name = "Difference",
               .ink = PH_INK_GREY,
               .line = PH_LINE_SOLID,
               .line_width = 1.0}};

  const PhFit* const fit = &report->fit;
  CliPoints lists[LISTS] = {{0}};
  gather(lists, fit, report->pair.rate_hz);
  PhSeries series[LISTS];
  for (int i = 0; i < LISTS; ++i) {
    series[i] = cli_points_series(&lists[i], styles[i]);
  }

  const CliPair* const pair = &report->pair;
  char* const title = cli_format(
    "Capture of %s",
    pair->device_name ? pair->device_name : cli_base_name(pair->wet.name));
  const PhWords match =
    ph_words("ESR %s, %s. This part, from %s s, was held out of the fit",
             ph_format_digits(fit->held_out.esr, 2).text,
             cli_fit_grade(fit->held_out.esr),
             ph_format_fixed(fit->held_out.wave_start_seconds, 2).text);
  const PhWords settings =
    ph_words("Degree %d, drive %s dB, bias %s, clean %s", fit->degree,
             ph_format_fixed(fit->path.drive_db, 1).text,
             ph_format_fixed(fit->path.bias.fixed, 2).text,
             ph_format_fixed(fit->path.clean, 2).text);
  const PhChart charts[] = {
    {title,
     match.text,
     {.title = "Time",
      .unit = "ms",
      .max = 1e3 * fit->held_out.wave_frames / pair->rate_hz},
     {.title = "Output", .unit = "full scale"},
     series + DEVICE,
     3},
    {"EQ",
     "Before and after the curve",
     {.title = "Frequency",
      .unit = "Hz",
      .min = LOWEST_HZ,
      .max = HIGHEST_HZ,
      .log = true},
     {.title = "Gain", .unit = "dB", .step = 1.0},
     series + PRE,
     2},
    {"Curve",
     settings.text,
     {.title = "Input, after the drive and the bias",
      .min = -WIDEST_INPUT,
      .max = WIDEST_INPUT},
     {.title = "Output"},
     series + CURVE,
     2}};

  const bool written =
    cli_canvas_write(file, charts, (int)(sizeof charts / sizeof *charts));
  free(title);
  cli_points_free(lists, LISTS);
  return written;
}
