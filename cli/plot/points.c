#include "cli/plot/points.h"

#include "cli/base/message.h"
#include "core/math/constants.h"
#include "core/measure/component.h"
#include "core/text/polynomial.h"

#include <kiss_fftr.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_SPECTRUM_FRAMES 65536U

/// An axis of levels reaches this far under the highest point.
#define LEAST_DEPTH_DB 40.0
#define MOST_DEPTH_DB 150.0

/// A longer formula does not fit in a caption.
#define MAX_FORMULA 56

void
cli_points_add(CliPoints* points, double x, double y)
{
  // The arrays double whenever the count is a power of two.
  const size_t count = points->count++;
  if ((count & (count - 1U)) == 0) {
    const size_t size = (count > 0 ? 2U * count : 1U) * sizeof(double);
    points->x = cli_need(realloc(points->x, size));
    points->y = cli_need(realloc(points->y, size));
  }
  points->x[count] = x;
  points->y[count] = y;
}

void
cli_points_free(CliPoints* lists, size_t count)
{
  for (size_t i = 0; i < count; ++i) {
    free(lists[i].x);
    free(lists[i].y);
  }
}

PhSeries
cli_points_series(const CliPoints* points, PhSeries style)
{
  style.x = points->x;
  style.y = points->y;
  style.count = points->count;
  return style;
}

void
cli_points_add_spectrum(CliPoints* points,
                        const double* samples,
                        size_t frames,
                        double rate_hz,
                        double top_hz)
{
  // Padding to four times the length keeps each peak within 0.05 dB.
  const size_t used =
    frames < MAX_SPECTRUM_FRAMES ? frames : MAX_SPECTRUM_FRAMES;
  const int size = kiss_fftr_next_fast_size_real(4 * (int)used);
  double* const windowed = cli_alloc(used, sizeof *windowed);
  float* const padded = cli_alloc((size_t)size, sizeof *padded);
  kiss_fft_cpx* const bins = cli_alloc((size_t)size / 2U + 1U, sizeof *bins);
  kiss_fftr_cfg fft = cli_need(kiss_fftr_alloc(size, 0, NULL, NULL));

  ph_component_window(windowed, samples, used);
  for (size_t i = 0; i < used; ++i) {
    padded[i] = (float)windowed[i];
  }
  kiss_fftr(fft, padded, bins);
  for (int i = 1; i <= size / 2 && i * rate_hz / size <= top_hz; ++i) {
    cli_points_add(points, i * rate_hz / size,
                   ph_to_db(hypot((double)bins[i].r, (double)bins[i].i)));
  }

  kiss_fftr_free(fft);
  free(bins);
  free(padded);
  free(windowed);
}

PhAxis
cli_level_axis(const CliPoints* lists, size_t count)
{
  double top = PH_FLOOR_DB;
  for (const CliPoints* list = lists; list < lists + count; ++list) {
    for (size_t i = 0; i < list->count; ++i) {
      top = fmax(top, list->y[i]);
    }
  }
  double bottom = top - LEAST_DEPTH_DB;
  for (const CliPoints* list = lists; list < lists + count; ++list) {
    for (size_t i = 0; i < list->count; ++i) {
      if (!isnan(list->y[i])) {
        bottom = fmin(bottom, fmax(list->y[i], top - MOST_DEPTH_DB));
      }
    }
  }
  return (PhAxis){.title = "Level",
                  .unit = "dBFS",
                  .min = 20.0 * floor(bottom / 20.0 - 0.25),
                  .max = 10.0 * ceil((top + 0.1 * (top - bottom)) / 10.0)};
}

PhAxis
cli_decibel_axis(const char* title,
                 const char* unit,
                 const CliPoints* lists,
                 size_t count)
{
  double low = (double)NAN;
  double high = (double)NAN;
  for (const CliPoints* list = lists; list < lists + count; ++list) {
    for (size_t i = 0; i < list->count; ++i) {
      low = fmin(low, list->y[i]);
      high = fmax(high, list->y[i]);
    }
  }
  const double room = fmax(0.02 * (high - low), 5.0 - 0.5 * (high - low));
  PhAxis axis = {.title = title, .unit = unit};
  ph_axis_fit(&axis, low - room, high + room);
  return axis;
}

PhAxis
cli_step_axis(bool over_freq)
{
  return over_freq ? (PhAxis){.title = "Frequency", .unit = "Hz", .log = true}
                   : (PhAxis){.title = "Input level", .unit = "dBFS"};
}

PhSeries
cli_level_style(int k)
{
  // clang-format off
  static const PhSeries styles[] = {
    {.name = "Predicted", .ink = PH_INK_PREDICTED, .line = PH_LINE_SOLID},
    {.name = "H1", .ink = PH_INK_GREY, .line = PH_LINE_SOLID, .line_width = 3.5},
    {.name = "H2", .ink = PH_INK_PREDICTED, .line = PH_LINE_SOLID},
    {.name = "H3", .ink = PH_INK_RED, .line = PH_LINE_DASHED},
    {.name = "H4", .ink = PH_INK_GREEN, .line = PH_LINE_DOTTED},
    {.name = "H5", .ink = PH_INK_PURPLE, .line = PH_LINE_DASH_DOT}};
  // clang-format on
  return styles[k];
}

double
cli_shown_db(double level_db)
{
  return level_db > PH_FLOOR_DB ? level_db : (double)NAN;
}

CliCaption
cli_curve_caption(const PhPath* path)
{
  CliCaption caption;
  const PhPolyText formula = ph_poly_text(&path->curve, 5);
  const int length =
    strlen(formula.text) <= MAX_FORMULA
      ? snprintf(caption.text, sizeof caption.text, "f(x) = %.*s", MAX_FORMULA,
                 formula.text)
      : snprintf(caption.text, sizeof caption.text, "A curve of degree %d",
                 ph_poly_degree(&path->curve));
  if (path->drive_db != 0.0) {
    snprintf(caption.text + length, sizeof caption.text - (size_t)length,
             ", drive %s dB", ph_format_digits(path->drive_db, 4).text);
  }
  return caption;
}

CliCaption
cli_ratio_caption(double ratio)
{
  CliCaption caption = {"undefined"};
  if (isfinite(ratio)) {
    snprintf(
      caption.text, sizeof caption.text, "%s%% (%s dB)",
      ph_format_digits(ph_to_db(ratio) > PH_FLOOR_DB ? 100.0 * ratio : 0.0, 5)
        .text,
      ph_format_fixed(ph_to_db(ratio), 3).text);
  }
  return caption;
}

const char*
cli_base_name(const char* path)
{
  const char* const slash = strrchr(path, '/');
  return slash ? slash + 1 : path;
}
