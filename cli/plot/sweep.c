#include "cli/plot/sweep.h"

#include "cli/plot/canvas.h"
#include "cli/plot/points.h"
#include "core/math/constants.h"

#include <math.h>
#include <stdlib.h>

/// More markers than this would hide the lines.
#define MAX_MARKERS 64

/// Returns whether anything is predicted of figure `k`.
static bool
gather(CliPoints* predicted,
       CliPoints* measured,
       const CliSweepPoint* points,
       int count,
       bool over_freq,
       int k)
{
  bool any = false;
  for (int i = 0; i < count; ++i) {
    const double x = over_freq ? points[i].freq_hz : points[i].level_db;
    const double level_db = cli_shown_db(points[i].predicted.db[k]);
    any = any || !isnan(level_db);
    cli_points_add(predicted, x, level_db);
    if (i % (1 + (count - 1) / MAX_MARKERS) == 0 &&
        (k == 0 || !isnan(level_db))) {
      cli_points_add(measured, x, cli_shown_db(points[i].measured.db[k]));
    }
  }
  return any;
}

bool
cli_plot_sweep(const char* file,
               const CliSetup* setup,
               bool over_freq,
               const CliSweepPoint* points,
               int count)
{
  enum { MEASURED_THD = CLI_LEVELS, MEASURED_HARMONICS, LISTS };
  CliPoints lists[LISTS] = {{0}};
  PhSeries series[LISTS];
  const PhSeries marks = {.name = "Measured",
                          .ink = PH_INK_MEASURED,
                          .marker = PH_MARKER_CIRCLE,
                          .marker_size = 8.0};
  int used = 0;
  for (int k = 0; k < CLI_LEVELS; ++k) {
    CliPoints* const measured =
      &lists[k == 0 ? MEASURED_THD : MEASURED_HARMONICS];
    if (gather(&lists[k], measured, points, count, over_freq, k) || k == 0) {
      series[used] = cli_points_series(&lists[k], cli_level_style(k));
      series[used++].marker = count == 1 ? PH_MARKER_CROSS : PH_MARKER_NONE;
    }
    if (k == 0 || k == CLI_LEVELS - 1) {
      series[used++] = cli_points_series(measured, marks);
    }
  }

  const PhTone* const tone = &setup->tone;
  char* const subtitle = cli_format(
    "%s; %s at %s %s", cli_curve_caption(&setup->path).text,
    cli_wave_name(tone->wave),
    ph_format_digits(over_freq ? ph_to_db(tone->amplitude) : tone->freq_hz, 6)
      .text,
    over_freq ? "dBFS" : "Hz");

  // Both charts span all the points, though the THD may be undefined at some.
  PhAxis x = cli_step_axis(over_freq);
  const double* const places = lists[0].x;
  ph_axis_fit(&x, fmin(places[0], places[count - 1]),
              fmax(places[0], places[count - 1]));
  const PhChart charts[] = {
    {over_freq ? "THD against frequency" : "THD against level", subtitle, x,
     cli_decibel_axis("THD", "dB", (CliPoints[]){lists[0], lists[MEASURED_THD]},
                      2),
     series, 2},
    {"Harmonics", "Lines are predicted", x,
     cli_decibel_axis("Output level", "dBFS",
                      (CliPoints[]){lists[1], lists[MEASURED_HARMONICS]}, 2),
     series + 2, used - 2}};

  const bool written = cli_canvas_write(file, charts, 2);
  free(subtitle);
  cli_points_free(lists, LISTS);
  return written;
}
