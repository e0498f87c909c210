#include "core/fit/memory.h"

#include "core/math/constants.h"
#include "core/math/least_squares.h"

#include <math.h>

// Neighbouring samples cover a filter's top octaves, and low-passes an octave
// apart cover the rest.
#define NEIGHBOURS 4
#define OCTAVES 10
#define FILTER_COLUMNS (2 * NEIGHBOURS + 1 + OCTAVES)

#define GAIN_SECONDS 0.02

/// Regresses the residual on filtered copies of the model, and in the last
/// column on its slope times the time, which is what a moving delay leaves.
static void
regress(PhLeastSquares* system,
        const double* model,
        const double* residual,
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
      lows[k] += rates[k] * (model[i] - lows[k]);
      row[k] = lows[k];
    }
    for (int k = 0; k <= 2 * NEIGHBOURS; ++k) {
      row[OCTAVES + k] = model[i - NEIGHBOURS + (size_t)k];
    }
    row[FILTER_COLUMNS] =
      (model[i + 1] - model[i - 1]) * ((double)i / (double)frames - 0.5);
    row[FILTER_COLUMNS + 1] = residual[i];
    ph_least_squares_add(system, row);
  }
}

/// The sum of squares that a gain for each short block would explain.
static double
explained_by_gain(const double* model,
                  const double* residual,
                  size_t frames,
                  size_t block)
{
  double explained = 0.0;
  for (size_t begin = 0; begin + block <= frames; begin += block) {
    double cross = 0.0;
    double power = 1e-300;
    for (size_t i = begin; i < begin + block; ++i) {
      cross += model[i] * residual[i];
      power += model[i] * model[i];
    }
    explained += cross * cross / power;
  }
  return explained;
}

PhMemoryFinding
ph_memory_find(const double* model,
               const double* residual,
               size_t frames,
               double rate_hz)
{
  double total = 1e-300;
  for (size_t i = 0; i < frames; ++i) {
    total += model[i] * model[i];
  }

  PhLeastSquares system;
  ph_least_squares_start(&system, FILTER_COLUMNS + 1, 1e-7 * sqrt(total));
  regress(&system, model, residual, frames, rate_hz);
  const double left = ph_least_squares_rest(&system, 0);
  const double unfiltered = ph_least_squares_rest(&system, FILTER_COLUMNS);
  const double filter = left - unfiltered;
  const double drift = unfiltered - system.rest;
  const double gain = explained_by_gain(
    model, residual, frames, (size_t)fmax(256.0, GAIN_SECONDS * rate_hz));

  // A cause counts if it is within 60 dB of the signal and well above chance.
  // On music a filter moves the blocks' gains too, so it is asked first.
  const double least = fmax(1e-6 * total, 0.05 * left);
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
