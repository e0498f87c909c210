#include "cli/plot/pulse.h"

#include "cli/plot/canvas.h"
#include "cli/plot/points.h"
#include "core/math/constants.h"
#include "core/math/pulse.h"

#include <math.h>

#define PULSES 3
#define TIME_STEPS 400
#define FREQ_STEPS 1600

/// In radians per unit: a dozen lobes.
#define TOP_FREQ 40.0

// In the order of drawing.
static const PhPulseKind kinds[PULSES] = {PH_PULSE_RECTANGLE, PH_PULSE_HANN,
                                          PH_PULSE_POLY};

// clang-format off
static const PhSeries styles[PULSES] = {
  {.name = "Rectangle", .ink = PH_INK_GREY, .line = PH_LINE_DOTTED},
  {.name = "Hann", .ink = PH_INK_MEASURED, .line = PH_LINE_DASHED},
  {.name = "Polynomial pulse", .ink = PH_INK_PREDICTED, .line = PH_LINE_SOLID,
   .line_width = 2.4}};
// clang-format on

static void
trace_pulse(CliPoints* points, const PhPulse* pulse)
{
  const double peak =
    pulse->kind == PH_PULSE_POLY ? ph_poly_peak(&pulse->poly) : 1.0;
  cli_points_add(points, -1.2, 0.0);
  cli_points_add(points, -1.0, 0.0);
  for (int i = 0; i <= TIME_STEPS; ++i) {
    const double x = 2.0 * i / TIME_STEPS - 1.0;
    cli_points_add(points, x, ph_pulse_eval(pulse, x) / peak);
  }
  cli_points_add(points, 1.0, 0.0);
  cli_points_add(points, 1.2, 0.0);
}

/// Returns the highest level in the last quarter.
static double
trace_spectrum(CliPoints* points, const PhPulse* pulse)
{
  double peak = 0.0;
  for (int i = 0; i <= FREQ_STEPS; ++i) {
    const double freq = TOP_FREQ * i / FREQ_STEPS;
    const double size = cabs(ph_pulse_transform(pulse, freq));
    cli_points_add(points, freq, size);
    peak = fmax(peak, size);
  }

  double far_db = PH_FLOOR_DB;
  for (int i = 0; i <= FREQ_STEPS; ++i) {
    points->y[i] = ph_to_db(points->y[i] / peak);
    far_db = 4 * i > 3 * FREQ_STEPS ? fmax(far_db, points->y[i]) : far_db;
  }
  return far_db;
}

bool
cli_plot_pulse(const char* file, const PhPoly* shape)
{
  CliPoints lists[2 * PULSES] = {{0}};
  PhSeries series[2 * PULSES];
  double lowest_db = 0.0;
  for (int i = 0; i < PULSES; ++i) {
    const PhPulse pulse = {kinds[i], *shape};
    trace_pulse(&lists[i], &pulse);
    lowest_db = fmin(lowest_db, trace_spectrum(&lists[PULSES + i], &pulse));
    series[i] = cli_points_series(&lists[i], styles[i]);
    series[PULSES + i] = cli_points_series(&lists[PULSES + i], styles[i]);
  }

  double lowest = 0.0;
  for (size_t i = 0; i < lists[PULSES - 1].count; ++i) {
    lowest = fmin(lowest, lists[PULSES - 1].y[i]);
  }
  const CliCaption caption = cli_curve_caption(&(PhPath){.curve = *shape});
  const PhChart charts[] = {
    {"Pulse",
     caption.text,
     {.title = "Time", .unit = "x", .min = -1.2, .max = 1.2},
     {"Height", "share of the peak", lowest - 0.08, 1.08, false, 0.0},
     series,
     PULSES},
    {"Spectrum",
     "From the closed-form transform",
     {"Frequency", "radians per unit of x", 0.0, TOP_FREQ, false, 0.0},
     {"Level", "dB against the peak", 20.0 * floor(lowest_db / 20.0 - 1.0), 5.0,
      false, 0.0},
     series + PULSES,
     PULSES}};

  const bool written = cli_canvas_write(file, charts, 2);
  cli_points_free(lists, sizeof lists / sizeof *lists);
  return written;
}
