#include "core/fit/rows.h"

#include "core/math/constants.h"
#include "core/math/kaiser.h"
#include "core/math/spectrum.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/// Each filter reaches this many frames to either side. With this Kaiser window
/// its transition is 6% of the rate wide, and its stop band 140 dB down.
#define REACH ((size_t)80)
#define BETA 14.5
#define TAPS (2U * REACH + 1U)

#define MAX_FACTOR ((size_t)8)

/// The terms are worked out for this many rows at a time.
#define BLOCK ((size_t)128)

struct PhRows {
  const PhAudioExcerpt* dry;
  const PhAudioExcerpt* wet;
  double rate_hz;
  double cutoff; ///< Over the rate

  double wet_taps[TAPS];
  double slope_taps[TAPS];
  double term_taps[TAPS * MAX_FACTOR];
  double* inputs; ///< The curve's, from REACH frames before the span
  double* shaped; ///< Each term of a block's inputs

  PhFrameRange span;
  size_t factor;
  size_t terms;
  const PhExpansion* curve;
  double peak;
  const double* wet_samples; ///< From REACH frames before the span
  double pole;               ///< Of the high-pass

  size_t next;
  PhRow row;
  double before_high_pass[PH_ROWS_MAX_TERMS];
};

/// A low-pass's impulse response at `time` frames.
static double
low_pass(double cutoff, double time)
{
  const double sinc = fabs(time) < 1e-9
                        ? 2.0 * cutoff
                        : sin(PH_TAU * cutoff * time) / (PH_PI * time);
  return sinc * ph_kaiser(time / ((double)REACH - 0.5), BETA);
}

PhRows*
ph_rows_new(const PhAudioExcerpt* dry,
            const PhAudioExcerpt* wet,
            double rate_hz)
{
  PhRows* const rows = calloc(1, sizeof *rows);
  if (!rows) {
    return NULL;
  }

  rows->inputs = calloc((dry->frames + TAPS) * MAX_FACTOR, sizeof(double));
  rows->shaped =
    calloc((BLOCK + TAPS) * MAX_FACTOR * PH_ROWS_MAX_TERMS, sizeof(double));
  if (!rows->inputs || !rows->shaped) {
    ph_rows_free(rows);
    return NULL;
  }

  const double top = ph_band_top_hz(rate_hz) / rate_hz;
  rows->dry = dry;
  rows->wet = wet;
  rows->rate_hz = rate_hz;
  rows->cutoff = fmax(top - 0.02, 0.9 * top);
  for (size_t i = 0; i < TAPS; ++i) {
    const double time = (double)REACH - (double)i;
    rows->wet_taps[i] = low_pass(rows->cutoff, time);
    rows->slope_taps[i] = 5e3 * (low_pass(rows->cutoff, time + 1e-4) -
                                 low_pass(rows->cutoff, time - 1e-4));
  }
  return rows;
}

void
ph_rows_free(PhRows* rows)
{
  if (rows) {
    free(rows->shaped);
    free(rows->inputs);
    free(rows);
  }
}

static double
dot(const double* taps, const double* samples, size_t count)
{
  // Four sums do not wait for each other.
  double sums[4] = {0.0};
  size_t i = 0;
  for (; i + 4U <= count; i += 4U) {
    for (size_t lane = 0; lane < 4U; ++lane) {
      sums[lane] += taps[i + lane] * samples[i + lane];
    }
  }
  for (; i < count; ++i) {
    sums[0] += taps[i] * samples[i];
  }
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

/// Fills the inputs with the dry signal `delay` frames later; returns the peak.
static double
interpolate(PhRows* rows, double delay)
{
  const double* const dry = rows->dry->samples + rows->span.begin - 2U * REACH;
  double peak = 0.0;
  for (size_t phase = 0; phase < rows->factor; ++phase) {
    const double offset = (double)phase / (double)rows->factor - delay;
    double taps[TAPS];
    for (size_t i = 0; i < TAPS; ++i) {
      taps[i] = low_pass(0.5, (double)REACH - (double)i + offset);
    }
    for (size_t n = 0; n < rows->span.frames + TAPS; ++n) {
      const double x =
        offset == 0.0 ? dry[n + REACH] : dot(taps, dry + n, TAPS);
      rows->inputs[n * rows->factor + phase] = x;
      peak = fmax(peak, fabs(x));
    }
  }
  return peak;
}

double
ph_rows_start(PhRows* rows,
              const PhDevice* device,
              PhFrameRange span,
              int terms)
{
  const long whole = lround(device->lag);
  const double fraction = device->lag - (double)whole;
  const bool first = device->route == PH_ROUTE_DELAY_FIRST;
  const double warped = tan(PH_PI * device->corner_hz / rows->rate_hz);

  rows->span = span;
  rows->factor = device->route == PH_ROUTE_OVERSAMPLED ? MAX_FACTOR : 1U;
  rows->terms = (size_t)terms;
  rows->curve = NULL;
  rows->wet_samples = rows->wet->samples + ((long)(span.begin - REACH) + whole);
  rows->pole = (1.0 - warped) / (1.0 + warped);
  rows->next = 0;
  memset(&rows->row, 0, sizeof rows->row);
  memset(rows->before_high_pass, 0, sizeof rows->before_high_pass);

  const double factor = (double)rows->factor;
  for (size_t i = 0; i < TAPS * rows->factor; ++i) {
    const double time = (double)REACH - (double)i / factor;
    rows->term_taps[i] =
      low_pass(rows->cutoff, first ? time : time - fraction) / factor;
  }

  const double peak = interpolate(rows, first ? fraction : 0.0);
  rows->peak = ph_from_db(ceil(100.0 * ph_to_db(peak) - 1e-4) / 100.0);
  return rows->peak;
}

void
ph_rows_use_curve(PhRows* rows, const PhExpansion* curve, double peak)
{
  rows->terms = 1;
  rows->curve = curve;
  rows->peak = peak;
}

/// Term k of the block's input i goes to shaped[k·stride + i].
static void
shape_block(PhRows* rows, size_t stride)
{
  const size_t left = rows->span.frames - rows->next;
  const size_t count = ((left < BLOCK ? left : BLOCK) + TAPS) * rows->factor;
  const double* const inputs = rows->inputs + rows->next * rows->factor;
  double* const x = rows->shaped;
  for (size_t i = 0; i < count; ++i) {
    x[i] = inputs[i] / rows->peak;
    if (rows->curve) {
      x[i] = ph_expansion_eval(rows->curve, ph_clamp(x[i], -1.001, 1.001));
    }
  }
  for (size_t k = 1; k < rows->terms; ++k) {
    double* const term = x + k * stride;
    const double* const last = term - stride;
    for (size_t i = 0; i < count; ++i) {
      term[i] = 2.0 * x[i] * last[i] - (k > 1 ? (last - stride)[i] : 1.0);
    }
  }
}

const PhRow*
ph_rows_next(PhRows* rows)
{
  if (rows->next == rows->span.frames) {
    return NULL;
  }

  const size_t stride = (BLOCK + TAPS) * rows->factor;
  if (rows->next % BLOCK == 0) {
    shape_block(rows, stride);
  }

  PhRow* const row = &rows->row;
  const double gain = 0.5 * (1.0 + rows->pole);
  const double* const shaped = rows->shaped + rows->next % BLOCK * rows->factor;
  for (size_t k = 0; k < rows->terms; ++k) {
    const double term =
      dot(rows->term_taps, shaped + k * stride, TAPS * rows->factor);
    row->terms[k] =
      gain * (term - rows->before_high_pass[k]) + rows->pole * row->terms[k];
    rows->before_high_pass[k] = term;
  }

  // The wet signal stands in for the model in both slopes, so neither needs the
  // curve. A high-pass s/(s + a) changes with a by -1/(s + a) of its output.
  const double* const samples = rows->wet_samples + rows->next;
  const double wet = dot(rows->wet_taps, samples, TAPS);
  row->by_lag = -dot(rows->slope_taps, samples, TAPS);
  row->by_corner = rows->pole * row->by_corner -
                   gain * PH_PI / rows->rate_hz * (wet + row->wet);
  row->decay = rows->pole * row->decay + 1.0 / rows->rate_hz;
  row->wet = wet;
  row->input = rows->inputs[(rows->next + REACH) * rows->factor] / rows->peak;
  ++rows->next;
  return row;
}
