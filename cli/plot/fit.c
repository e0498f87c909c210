#include "cli/plot/fit.h"

#include "cli/base/message.h"
#include "cli/plot/canvas.h"
#include "cli/plot/points.h"
#include "core/math/constants.h"

#include <math.h>
#include <stdlib.h>

#define CURVE_STEPS 400

enum { DEVICE, MODEL, RESIDUAL, LISTS };

/// Fills the lists, and returns the residual's unit, which keeps its ticks
/// short.
static const char*
gather(CliPoints* lists, const PhFit* fit)
{
  static const char* const units[] = {"full scale", "thousandths of full scale",
                                      "millionths of full scale",
                                      "billionths of full scale"};
  double largest = 0.0;
  for (int i = 0; i < PH_FIT_POINTS; ++i) {
    largest = fmax(largest, fabs(fit->points[i].residual));
  }
  const int unit = (int)ph_clamp(ceil(-log10(10.0 * largest) / 3.0), 0.0, 3.0);

  for (int i = 0; i < PH_FIT_POINTS; ++i) {
    const PhFitPoint point = fit->points[i];
    if (!isnan(point.input)) {
      cli_points_add(&lists[DEVICE], point.input,
                     ph_fit_eval(fit, point.input) + point.residual);
      cli_points_add(&lists[RESIDUAL], point.input,
                     point.residual * pow(1e3, unit));
    }
  }
  for (int i = 0; i <= CURVE_STEPS; ++i) {
    const double input = fit->peak * (2.0 * i / CURVE_STEPS - 1.0);
    cli_points_add(&lists[MODEL], input, ph_fit_eval(fit, input));
  }
  return units[unit];
}

bool
cli_plot_fit(const char* file, const CliFitReport* report)
{
  const PhFit* const fit = &report->fit;
  CliPoints lists[LISTS] = {{0}};
  const char* const unit = gather(lists, fit);
  const PhSeries series[LISTS] = {
    cli_points_series(&lists[DEVICE], (PhSeries){.name = "Recorded samples",
                                                 .ink = PH_INK_MEASURED,
                                                 .marker = PH_MARKER_DOT,
                                                 .marker_size = 6.0}),
    cli_points_series(&lists[MODEL], (PhSeries){.name = "Fitted curve",
                                                .ink = PH_INK_PREDICTED,
                                                .line = PH_LINE_SOLID,
                                                .line_width = 1.6}),
    cli_points_series(&lists[RESIDUAL],
                      (PhSeries){.name = "Recorded less fitted",
                                 .ink = PH_INK_MEASURED,
                                 .marker = PH_MARKER_DOT,
                                 .marker_size = 3.0})};

  char* const title =
    cli_format("Fit to %s", cli_base_name(report->pair.wet.name));
  char* const holds = cli_format("Degree %d; its THD holds %s", fit->degree,
                                 cli_fit_range(fit).text);
  char* const residual =
    cli_format("%s dB against the recording",
               ph_format_fixed(ph_to_db(fit->residual), 1).text);
  const PhAxis input = {.title = "Input",
                        .unit = "full scale",
                        .min = -1.05 * fit->peak,
                        .max = 1.05 * fit->peak};
  const PhChart charts[] = {
    {title, holds, input, {.title = "Output", .unit = "full scale"}, series, 2},
    {"Residual",
     residual,
     input,
     {.title = "Error", .unit = unit},
     series + RESIDUAL,
     1}};

  const bool written = cli_canvas_write(file, charts, 2);
  free(residual);
  free(holds);
  free(title);
  cli_points_free(lists, LISTS);
  return written;
}
