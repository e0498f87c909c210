// Lines up a dry and a wet signal under one guess about the device, and gives
// the rows of the least-squares problem that the guess makes.
//
// One low-pass weighs both sides. It keeps the comparison inside the measuring
// band, where a fraction of a sample is well defined.

#ifndef PH_FIT_ROWS_H
#define PH_FIT_ROWS_H

#include "core/fit/delay.h"
#include "core/fit/expansion.h"

#include <stddef.h>

/// A span needs this many frames of both signals before and after it.
#define PH_ROWS_MARGIN 162

#define PH_ROWS_MAX_TERMS 32

/// Aliases make the order of the curve and a fractional delay matter.
typedef enum {
  PH_ROUTE_CURVE_FIRST, ///< The curve at the file's rate, then the delay
  PH_ROUTE_DELAY_FIRST, ///< The delay, then the curve at the file's rate
  PH_ROUTE_OVERSAMPLED, ///< No aliases
  PH_ROUTE_COUNT,
} PhRoute;

/// All of a device but its curve.
typedef struct {
  PhRoute route;
  double lag;       ///< wet[n + lag] follows dry[n]
  double corner_hz; ///< Of a first-order high-pass after the curve, or 0
} PhDevice;

/// Frames of the dry excerpt.
typedef struct {
  size_t begin;
  size_t frames;
} PhFrameRange;

typedef struct {
  double input;     ///< The dry signal here, over the peak
  double wet;       ///< The target
  double decay;     ///< With a constant, covers the high-pass's unknown start
  double by_lag;    ///< How the device's output grows with the lag
  double by_corner; ///< And with the corner
  double terms[PH_ROWS_MAX_TERMS]; ///< T₁, T₂, … through the device
} PhRow;

typedef struct PhRows PhRows;

/// The excerpts must last. Returns NULL if memory is short.
PhRows*
ph_rows_new(const PhAudioExcerpt* dry,
            const PhAudioExcerpt* wet,
            double rate_hz);

void
ph_rows_free(PhRows* rows);

/// Starts a span's rows, with `terms` terms each. Returns the peak that the
/// curve's input is divided by, a whole number of hundredths of a dB.
double
ph_rows_start(PhRows* rows,
              const PhDevice* device,
              PhFrameRange span,
              int terms);

/// After a start, makes the one term `curve` of the input over `peak` instead.
void
ph_rows_use_curve(PhRows* rows, const PhExpansion* curve, double peak);

/// The next row, or NULL after the last.
const PhRow*
ph_rows_next(PhRows* rows);

#endif
