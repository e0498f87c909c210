#include "core/fit/memory.h"

#include "core/math/constants.h"
#include "core/math/least_squares.h"

#include <math.h>

// Neighbouring samples cover a filter's top octaves, and low-passes an octave
// apart cover the rest.
#define NEIGHBOURS 4
#define OCTAVES 10
#define FILTER_COLUMNS (2 * NEIGHBOURS + 1 + OCTAVES)

/// The gain is read in blocks of this time, and of this many frames at least.
#define GAIN_SECONDS 0.02
#define LEAST_GAIN_FRAMES 256.0

/// A cause counts if it is within 60 dB of the signal, and explains a share of
/// the residual that is well above chance.
#define LEAST_SHARE_OF_SIGNAL 1e-6
#define LEAST_SHARE_OF_RESIDUAL 0.05

/// Regresses the residual on filtered copies of the model, and in the last
/// column on its slope times the time, which is what a moving delay leaves.
static void
regress(PhLeastSquares* system,
        const PhTracePoint* trace,
        size_t frames,
        double rate_hz)
{
  double lows[OCTAVES] = {0.0};
  double rates[OCTAVES];
  for (int k = 0; k < OCTAVES; ++k) {
    rates[k] = -expm1(-PH_TAU * ldexp(20.0, k) / rate_hz);
  }

  for (size_t i = NEIGHBOURS; i + NEIGHBOURS < frames; ++i) {
    double row[FILTER_COLUMNS + 2];
    for (int k = 0; k < OCTAVES; ++k) {
      lows[k] += rates[k] * (trace[i].output - lows[k]);
      row[k] = lows[k];
    }
    for (int k = 0; k <= 2 * NEIGHBOURS; ++k) {
      row[OCTAVES + k] = trace[i - NEIGHBOURS + (size_t)k].output;
    }
    row[FILTER_COLUMNS] = (trace[i + 1].output - trace[i - 1].output) *
                          ((double)i / (double)frames - 0.5);
    row[FILTER_COLUMNS + 1] = trace[i].residual;
    ph_least_squares_add(system, row);
  }
}

/// The sum of squares that a gain for each short block would explain.
static double
explained_by_gain(const PhTracePoint* trace, size_t frames, size_t block)
{
  double explained = 0.0;
  for (size_t begin = 0; begin + block <= frames; begin += block) {
    double cross = 0.0;
    double power = 1e-300;
    for (size_t i = begin; i < begin + block; ++i) {
      cross += trace[i].output * trace[i].residual;
      power += trace[i].output * trace[i].output;
    }
    explained += cross * cross / power;
  }
  return explained;
}

PhMemoryFinding
ph_memory_find(const PhTracePoint* trace, size_t frames, double rate_hz)
{
  double total = 1e-300;
  for (size_t i = 0; i < frames; ++i) {
    total += trace[i].output * trace[i].output;
  }

  PhLeastSquares system;
  ph_least_squares_start(&system, FILTER_COLUMNS + 1, 1e-7 * sqrt(total));
  regress(&system, trace, frames, rate_hz);
  const double left = ph_least_squares_rest(&system, 0);
  const double unfiltered = ph_least_squares_rest(&system, FILTER_COLUMNS);
  const double filter = left - unfiltered;
  const double drift = unfiltered - system.rest;
  const double gain = explained_by_gain(
    trace, frames, (size_t)fmax(LEAST_GAIN_FRAMES, GAIN_SECONDS * rate_hz));

  // On music a filter moves the blocks' gains too, so it is asked first.
  const double least =
    fmax(LEAST_SHARE_OF_SIGNAL * total, LEAST_SHARE_OF_RESIDUAL * left);
  PhMemoryFinding finding = {PH_MEMORY_NONE, filter};
  if (drift > least && drift > filter) {
    finding.memory = PH_MEMORY_DRIFT;
  } else if (filter > least && filter > 0.5 * gain) {
    finding.memory = PH_MEMORY_FILTER;
  } else if (gain > least) {
    finding.memory = PH_MEMORY_GAIN;
  }
  return finding;
}
