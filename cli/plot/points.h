// A list of points that grows, and the words and lines that plots share.

#ifndef PH_CLI_PLOT_POINTS_H
#define PH_CLI_PLOT_POINTS_H

#include "core/chart/chart.h"
#include "core/dsp/path.h"

#include <stddef.h>

/// All zeros is an empty list.
typedef struct {
  double* x;
  double* y;
  size_t count;
} CliPoints;

void
cli_points_add(CliPoints* points, double x, double y);

void
cli_points_free(CliPoints* lists, size_t count);

/// `style` with these points.
PhSeries
cli_points_series(const CliPoints* points, PhSeries style);

/// Adds the spectrum of the samples up to `top_hz`, in dBFS against Hz.
void
cli_points_add_spectrum(CliPoints* points,
                        const double* samples,
                        size_t frames,
                        double rate_hz,
                        double top_hz);

/// An axis of levels with room for labels, deep enough for all the points that
/// are within 150 dB of the highest.
PhAxis
cli_level_axis(const CliPoints* lists, size_t count);

/// An axis that takes in all the points. It spans 10 dB at least, so that a
/// flat line does not have its rounding errors blown up.
PhAxis
cli_decibel_axis(const char* title,
                 const char* unit,
                 const CliPoints* lists,
                 size_t count);

/// The x axis of a row of tones: their frequency, or else their level.
PhAxis
cli_step_axis(bool over_freq);

/// The line for entry `k` of a CliLevels: the predicted THD, or a harmonic.
PhSeries
cli_level_style(int k);

/// NaN for a level at the floor, which stands for nothing, and would stretch an
/// axis.
double
cli_shown_db(double level_db);

typedef struct {
  char text[160];
} CliCaption;

/// The curve as a formula, or its degree if that is long; and any drive.
CliCaption
cli_curve_caption(const PhPath* path);

/// A ratio as "1.23% (−38.20 dB)", or "undefined".
CliCaption
cli_ratio_caption(double ratio);

/// A file's name without its folders.
const char*
cli_base_name(const char* path);

#endif
