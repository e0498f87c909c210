#include "cli/plot/steps.h"

#include "cli/analysis/comparison.h"
#include "cli/plot/canvas.h"
#include "cli/plot/points.h"
#include "core/math/constants.h"
#include "core/measure/steady_tone.h"

#include <math.h>
#include <stdlib.h>

typedef enum { BY_LEVEL, BY_FREQUENCY, BY_TIME } Order;

enum { FLOOR, H2, H3, THDN, THD, LEVEL, LIST_COUNT };

// clang-format off
static const PhSeries styles[LIST_COUNT] = {
  {.name = "Floor of THD", .ink = PH_INK_GREY, .line = PH_LINE_DOTTED},
  {.name = "H2", .ink = PH_INK_GREEN, .line = PH_LINE_DASHED,
   .marker = PH_MARKER_SQUARE},
  {.name = "H3", .ink = PH_INK_PURPLE, .line = PH_LINE_DASHED,
   .marker = PH_MARKER_TRIANGLE},
  {.name = "THD+N", .ink = PH_INK_STRONG, .line = PH_LINE_SOLID,
   .line_width = 1.2, .marker = PH_MARKER_CROSS},
  {.name = "THD", .ink = PH_INK_MEASURED, .line = PH_LINE_SOLID,
   .marker = PH_MARKER_CIRCLE},
  {.ink = PH_INK_MEASURED, .line = PH_LINE_SOLID, .marker = PH_MARKER_CIRCLE}};

static const struct {
  const char* word;
  PhAxis axis;
} orders[] = {
  {"level", {.title = "Level of the fundamental", .unit = "dBFS"}},
  {"frequency", {.title = "Frequency", .unit = "Hz", .log = true}},
  {"time", {.title = "Time", .unit = "s"}}};
// clang-format on

static Order
find_order(const CliFileTone* steps, int count)
{
  int same = 0;
  int rising = 0;
  for (int i = 1; i < count; ++i) {
    const double before_hz = steps[i - 1].measurement.spectrum.freq_hz;
    const double freq_hz = steps[i].measurement.spectrum.freq_hz;
    same += ph_same_pitch(freq_hz, before_hz);
    rising += freq_hz > before_hz;
  }
  if (same == count - 1) {
    return BY_LEVEL;
  }
  return same == 0 && (rising == 0 || rising == count - 1) ? BY_FREQUENCY
                                                           : BY_TIME;
}

static void
add_step(CliPoints* lists, const CliFileTone* step, Order order)
{
  const PhSpectrum* const spectrum = &step->measurement.spectrum;
  const double level_db = cli_harmonic_db(spectrum, 1);
  const double places[] = {level_db, spectrum->freq_hz,
                           step->start_seconds + 0.5 * step->seconds};
  const double floor_db = ph_to_db(cli_tone_thd_floor(step));
  const double values[LIST_COUNT] = {
    floor_db,
    cli_harmonic_db(spectrum, 2) - level_db,
    cli_harmonic_db(spectrum, 3) - level_db,
    ph_to_db(ph_measurement_thdn(&step->measurement)),
    ph_to_db(spectrum->thd),
    level_db};
  for (int i = 0; i < LIST_COUNT; ++i) {
    // A harmonic under the floor is only noise.
    const bool noise = (i == H2 || i == H3) && values[i] < floor_db;
    cli_points_add(&lists[i], places[order], noise ? (double)NAN : values[i]);
  }
}

bool
cli_plot_steps(const char* file, const CliScan* scan)
{
  int count = 1;
  while (count < scan->count &&
         scan->tones[count].channel == scan->tones->channel) {
    ++count;
  }
  const Order order = find_order(scan->tones, count);
  CliPoints lists[LIST_COUNT] = {{0}};
  for (int i = 0; i < count; ++i) {
    add_step(lists, &scan->tones[i], order);
  }
  PhSeries series[LIST_COUNT];
  for (int i = 0; i < LIST_COUNT; ++i) {
    series[i] = cli_points_series(&lists[i], styles[i]);
  }

  char* const title =
    cli_format("Distortion against %s in %s", orders[order].word,
               cli_base_name(scan->info.name));
  char* const subtitle =
    cli_format("%d steps in channel %d; THD+N is %s", count,
               scan->tones->channel, ph_weighting_label(scan->meter.weighting));
  const PhChart charts[] = {
    {title, subtitle, orders[order].axis,
     cli_decibel_axis("Against the fundamental", "dB", lists, LEVEL), series,
     LEVEL},
    {"Level of the fundamental", NULL, orders[order].axis,
     cli_decibel_axis("Level", "dBFS", &lists[LEVEL], 1), &series[LEVEL], 1}};
  const bool written =
    cli_canvas_write(file, charts, order == BY_LEVEL ? 1 : 2);
  free(subtitle);
  free(title);
  cli_points_free(lists, LIST_COUNT);
  return written;
}
