#include "cli/plot/imd.h"

#include "cli/base/message.h"
#include "cli/plot/canvas.h"
#include "cli/plot/points.h"
#include "core/math/constants.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

enum { TRACE, LINES, LISTS };

bool
cli_plot_imd(const char* file,
             PhImdTest test,
             double rate_hz,
             const PhImd* predicted,
             const PhImdMeasurement* measurement)
{
  const PhImdSpec* const spec = ph_imd_spec(test);
  const bool sidebands = test != PH_IMD_CCIF;
  const double top_hz = fmin(sidebands ? 20000.0 : 24000.0, 0.5 * rate_hz);
  CliPoints lists[LISTS] = {{0}};
  if (measurement) {
    cli_points_add_spectrum(&lists[TRACE], measurement->samples,
                            measurement->frames, rate_hz, top_hz);
  }

  // The marks are the predicted lines if there are any, or else the measured.
  assert(predicted || measurement);
  const PhImd* const marked = predicted ? predicted : &measurement->imd;

  // Sidebands are too close to label until they are drawn on their own.
  const char* wide_labels[PH_IMD_MAX_LINES] = {NULL};
  const char* near_labels[PH_IMD_MAX_LINES] = {NULL};
  for (int i = 0; i < spec->line_count; ++i) {
    const double level_db = ph_to_db(marked->amplitudes[i]);
    cli_points_add(&lists[LINES], ph_imd_line_hz(spec, spec->lines[i]),
                   level_db > PH_FLOOR_DB ? level_db : (double)NAN);
    near_labels[i] = spec->lines[i].name;
    wide_labels[i] = sidebands && i >= 2 ? NULL : near_labels[i];
  }

  const PhSeries trace =
    cli_points_series(&lists[TRACE], (PhSeries){.name = "Measured spectrum",
                                                .ink = PH_INK_MEASURED,
                                                .line = PH_LINE_SOLID,
                                                .line_width = 1.2});
  const PhSeries lines = cli_points_series(
    &lists[LINES],
    (PhSeries){.name = predicted ? "Predicted lines" : "Measured lines",
               .ink = predicted ? PH_INK_PREDICTED : PH_INK_STRONG,
               .marker = PH_MARKER_CIRCLE,
               .marker_size = 9.0});
  PhSeries wide[] = {trace, lines};
  PhSeries near[] = {trace, lines};
  wide[LINES].labels = wide_labels;
  near[LINES].labels = near_labels;

  char* const title = cli_format("%s intermodulation", spec->label);
  const CliCaption total =
    cli_ratio_caption(measurement ? measurement->imd.total : (double)NAN);
  char* const subtitle =
    predicted ? cli_format("Total: predicted %s, measured %s",
                           cli_ratio_caption(predicted->total).text, total.text)
              : cli_format("Total: measured %s", total.text);
  const PhAxis levels = cli_level_axis(lists, LISTS);
  const double reach_hz = 4.5 * spec->freq_hz[0];
  const PhChart charts[] = {
    {title,
     subtitle,
     {"Frequency", "Hz", sidebands ? 20.0 : 0.0, top_hz, sidebands, 0.0},
     levels,
     wide,
     2},
    {"Sidebands of the high tone",
     NULL,
     {"Frequency", "Hz", spec->freq_hz[1] - reach_hz,
      spec->freq_hz[1] + reach_hz, false, 0.0},
     levels,
     near,
     2}};

  const bool written = cli_canvas_write(file, charts, sidebands ? 2 : 1);
  free(subtitle);
  free(title);
  cli_points_free(lists, LISTS);
  return written;
}
