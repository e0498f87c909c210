// A tone's spectrum, and the transfer curve that made it.

#include "cli/plot/canvas.h"
#include "cli/plot/plots.h"
#include "cli/plot/points.h"
#include "core/math/limit.h"

#include <math.h>
#include <stdlib.h>

#define CURVE_STEPS 480

/// The transfer curve is drawn out to this many times the tone's peak, with a
/// margin. It narrows in steps until its height is within this many times the
/// tone's.
#define MOST_WIDTH 4.0
#define MARGIN 1.2
#define REACH_STEP 0.97
#define MOST_HEIGHT 6.0

/// More harmonics than this go on a log axis. So does a measurement alone,
/// where that shows the hum.
#define MAX_LINEAR 48

/// Markers past this harmonic would run together.
#define MAX_MARKED 64

enum { PREDICTED, MEASURED, TRACE, SPUR, WHOLE_CURVE, REACHED, LIST_COUNT };

typedef struct {
  CliPoints lists[LIST_COUNT];
  PhSeries spectrum[4];
  PhSeries curve[2];
  const char* labels[PH_MAX_HARMONICS];
  char* title;
  char* subtitle;
  CliCaption caption;
} Drawing;

/// Adds a point for each harmonic, with NaN for those that are not there.
static void
add_harmonics(CliPoints* points, const PhSpectrum* spectrum)
{
  for (int k = 1; k <= spectrum->count; ++k) {
    const double level_db = ph_to_db(cabs(spectrum->h[k]));
    cli_points_add(points, k * spectrum->freq_hz,
                   level_db > PH_FLOOR_DB ? level_db : (double)NAN);
  }
}

static void
write_titles(Drawing* drawing, const CliTonePlot* plot)
{
  const char* kind = plot->prediction ? "Predicted" : "Measured";
  if (plot->prediction && plot->measurement) {
    kind = "Predicted and measured";
    drawing->subtitle =
      cli_format("THD: predicted %s, measured %s",
                 cli_ratio_caption(plot->prediction->predicted.thd).text,
                 cli_ratio_caption(plot->measurement->spectrum.thd).text);
  } else if (plot->prediction) {
    drawing->subtitle =
      cli_format("THD: predicted %s, ideal %s",
                 cli_ratio_caption(plot->prediction->predicted.thd).text,
                 cli_ratio_caption(plot->prediction->ideal.thd).text);
  } else {
    drawing->subtitle =
      cli_format("THD %s; THD+N %s, %s",
                 cli_ratio_caption(plot->measurement->spectrum.thd).text,
                 cli_ratio_caption(ph_measurement_thdn(plot->measurement)).text,
                 ph_weighting_label(plot->measurement->weighting));
  }

  if (plot->name || !plot->setup) {
    const char* const name = plot->name ? plot->name : "the tone";
    drawing->title = cli_format("%s spectrum of %s", kind, cli_base_name(name));
  } else {
    const PhTone* const tone = &plot->setup->tone;
    drawing->title = cli_format(
      "%s spectrum: %s, %s Hz, %s dBFS", kind, cli_wave_name(tone->wave),
      ph_format_digits(tone->freq_hz, 6).text,
      ph_format_digits(ph_to_db(tone->amplitude), 4).text);
  }
}

static void
label_harmonics(Drawing* drawing, const CliPoints* points, double floor_db)
{
  static const char* const names[] = {"H1", "H2", "H3", "H4", "H5",
                                      "H6", "H7", "H8", "H9"};
  for (size_t i = 0; i < points->count && i < sizeof names / sizeof *names;
       ++i) {
    drawing->labels[i] = points->y[i] > floor_db ? names[i] : NULL;
  }
}

static PhSeries
spur_series(Drawing* drawing, const PhMeasurement* measurement)
{
  cli_points_add(&drawing->lists[SPUR], measurement->spur_hz,
                 ph_to_db(measurement->spur_amplitude));
  return cli_points_series(&drawing->lists[SPUR],
                           (PhSeries){.name = "Highest other peak",
                                      .ink = PH_INK_RED,
                                      .marker = PH_MARKER_DIAMOND,
                                      .marker_size = 9.0});
}

static PhChart
spectrum_chart(Drawing* drawing, const CliTonePlot* plot)
{
  const PhSpectrum* const spectrum = plot->prediction
                                       ? &plot->prediction->predicted
                                       : &plot->measurement->spectrum;
  const double rate_hz = plot->setup ? plot->setup->rate_hz : plot->rate_hz;
  const double top_hz =
    1.025 * fmax(ph_band_top_hz(rate_hz), spectrum->count * spectrum->freq_hz);
  const bool log = spectrum->count > MAX_LINEAR || !plot->prediction;
  const bool traced = plot->samples && plot->frames > 0;

  CliPoints* const lists = drawing->lists;
  if (plot->prediction) {
    add_harmonics(&lists[PREDICTED], spectrum);
  }
  if (traced) {
    cli_points_add_spectrum(&lists[TRACE], plot->samples, plot->frames,
                            plot->rate_hz, top_hz);
  }
  if (plot->measurement && !(traced && plot->prediction)) {
    add_harmonics(&lists[MEASURED], &plot->measurement->spectrum);
  }

  const PhAxis levels = cli_level_axis(lists, TRACE + 1);
  const CliPoints* const marked =
    &lists[plot->prediction ? PREDICTED : MEASURED];
  const double floor_db =
    plot->measurement && !plot->prediction && spectrum->count > 1
      ? 10.0 *
          log10(10.0 * plot->measurement->floor_power / (spectrum->count - 1))
      : PH_FLOOR_DB;
  label_harmonics(drawing, marked, fmax(floor_db, levels.min));

  int count = 0;
  const PhInk ink = plot->prediction ? PH_INK_PREDICTED : PH_INK_STRONG;
  if (traced) {
    drawing->spectrum[count++] =
      cli_points_series(&lists[TRACE], (PhSeries){.name = "Measured spectrum",
                                                  .ink = PH_INK_MEASURED,
                                                  .line = PH_LINE_SOLID,
                                                  .line_width = 1.2});
  } else {
    drawing->spectrum[count++] = cli_points_series(
      plot->measurement ? &lists[MEASURED] : marked,
      (PhSeries){.name = plot->measurement && plot->prediction
                           ? "Measured harmonics"
                           : NULL,
                 .ink = plot->measurement ? PH_INK_MEASURED : ink,
                 .bar_width = 1e-9});
  }

  PhSeries marks = cli_points_series(
    marked, (PhSeries){.name = plot->prediction ? "Predicted harmonics"
                                                : "Measured harmonics",
                       .ink = ink,
                       .marker = PH_MARKER_CIRCLE,
                       .marker_size = spectrum->count > MAX_LINEAR ? 6.0 : 9.0,
                       .labels = drawing->labels});
  if (marks.count > MAX_MARKED) {
    PhSeries rest = {.x = marks.x + MAX_MARKED,
                     .y = marks.y + MAX_MARKED,
                     .count = marks.count - MAX_MARKED,
                     .ink = ink,
                     .marker = PH_MARKER_DOT,
                     .marker_size = 2.0};
    drawing->spectrum[count++] = rest;
    marks.count = MAX_MARKED;
  }
  drawing->spectrum[count++] = marks;
  if (!plot->prediction) {
    drawing->spectrum[count++] = spur_series(drawing, plot->measurement);
  }

  write_titles(drawing, plot);
  return (PhChart){drawing->title,
                   drawing->subtitle,
                   {"Frequency", "Hz",
                    log ? fmin(20.0, 0.5 * spectrum->freq_hz) : 0.0, top_hz,
                    log, 0.0},
                   levels,
                   drawing->spectrum,
                   count};
}

/// The factor from the tone to the curve's argument: the pre EQ and the drive.
static double
input_gain(const CliTonePlot* plot)
{
  return 0.5 * (plot->prediction->ideal_high - plot->prediction->ideal_low) /
         plot->setup->tone.amplitude;
}

/// The path's output for a value of the tone, without the stages that filter it
/// after the curve. The pre EQ and a moving bias count as the gain and the
/// offset that they give this tone.
static double
transfer(const CliTonePlot* plot, double input)
{
  const PhPath* const path = &plot->setup->path;
  const PhPrediction* const prediction = plot->prediction;
  const double bias = 0.5 * (prediction->ideal_low + prediction->ideal_high);
  const double shaped =
    ph_poly_eval(&path->curve, ph_limit(input_gain(plot) * input + bias));
  const double wet = ph_from_db(path->wet_gain_db) * prediction->auto_gain *
                     (shaped + path->clean * input);
  return ph_from_db(path->gain_db) *
         (path->mix * wet + (1.0 - path->mix) * input);
}

static PhChart
curve_chart(Drawing* drawing, const CliTonePlot* plot)
{
  const double peak = plot->setup->tone.amplitude;
  double highest = 0.0;
  CliPoints* const lists = drawing->lists;
  for (int i = 0; i <= CURVE_STEPS; ++i) {
    const double input = peak * (2.0 * i / CURVE_STEPS - 1.0);
    cli_points_add(&lists[REACHED], input, transfer(plot, input));
    highest = fmax(highest, fabs(transfer(plot, input)));
  }

  // The chart goes on past the limit if that is near. But a curve made for a
  // quiet tone can be huge beyond it, and would flatten it.
  double reach =
    MARGIN * ph_clamp(PH_LIMIT / input_gain(plot), peak, MOST_WIDTH * peak);
  while (REACH_STEP * reach > MARGIN * peak &&
         fmax(fabs(transfer(plot, reach)), fabs(transfer(plot, -reach))) >
           MOST_HEIGHT * highest) {
    reach *= REACH_STEP;
  }

  for (int i = 0; i <= CURVE_STEPS; ++i) {
    const double input = reach * (2.0 * i / CURVE_STEPS - 1.0);
    cli_points_add(&lists[WHOLE_CURVE], input, transfer(plot, input));
  }

  drawing->curve[0] = cli_points_series(
    &lists[WHOLE_CURVE],
    (PhSeries){.name = "The path, without filters after the curve",
               .ink = PH_INK_GREY,
               .line = PH_LINE_DASHED});
  drawing->curve[1] = cli_points_series(
    &lists[REACHED], (PhSeries){.name = "The part that the tone reaches",
                                .ink = PH_INK_PREDICTED,
                                .line = PH_LINE_SOLID,
                                .line_width = 3.0});
  drawing->caption = cli_curve_caption(&plot->setup->path);
  return (PhChart){
    "Transfer curve",
    drawing->caption.text,
    {.title = "Input", .unit = "full scale", .min = -reach, .max = reach},
    {.title = "Output", .unit = "full scale"},
    drawing->curve,
    2};
}

bool
cli_plot_tone(const char* file, const CliTonePlot* plot)
{
  Drawing* const drawing = cli_alloc(1, sizeof *drawing);
  PhChart charts[2] = {spectrum_chart(drawing, plot)};
  if (plot->setup) {
    charts[1] = curve_chart(drawing, plot);
  }
  const bool written = cli_canvas_write(file, charts, plot->setup ? 2 : 1);

  cli_points_free(drawing->lists, LIST_COUNT);
  free(drawing->subtitle);
  free(drawing->title);
  free(drawing);
  return written;
}
