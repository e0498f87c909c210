#include "core/measure/average.h"

#include "core/math/constants.h"
#include "core/measure/clipping.h"

#include <math.h>

#define LEVEL_TOLERANCE_DB 0.02

/// Far above a digital clock's wander, and far below a musical step.
#define FREQ_TOLERANCE 2e-3

/// Frames that overlap by two thirds share about this much of their noise.
#define OVERLAP_FACTOR 1.5

static double
harmonic_power(const PhSpectrum* spectrum, int first)
{
  double power = 0.0;
  for (int k = first; k <= spectrum->count; ++k) {
    power += ph_norm(spectrum->h[k]);
  }
  return power;
}

double
ph_tone_power(const PhMeasurement* tone)
{
  return harmonic_power(&tone->spectrum, 1) + tone->noise_power;
}

/// A frame that holds an edge counts the edge as noise, so trust the quieter.
static double
least_noise(const PhMeasurement* a, const PhMeasurement* b)
{
  return fmin(a->noise_power, b->noise_power);
}

bool
ph_same_level(const PhMeasurement* a,
              const PhMeasurement* b,
              double tolerance_db)
{
  // About a thousandth of broadband noise falls on the fundamental.
  const double level = cabs(a->spectrum.h[1]);
  return fabs(level - cabs(b->spectrum.h[1])) <=
         level * (ph_from_db(tolerance_db) - 1.0) +
           0.1 * sqrt(least_noise(a, b));
}

void
ph_span_set(PhSpan* span,
            const PhMeasurement* tone,
            const double* samples,
            uint64_t start,
            size_t length)
{
  span->measurement = *tone;
  span->measurement.phase_rad = 0.0;
  span->start = start;
  span->length = length;
  span->clipped = ph_is_clipped(
    samples, length, cabs(tone->spectrum.h[1]) + fabs(tone->spectrum.dc));
}

void
ph_run_clear(PhRun* run)
{
  run->frames = 0;
  run->weight = 0.0;
  run->squared_weight = 0.0;
}

static int
shared_count(const PhSpectrum* a, const PhSpectrum* b)
{
  return a->count < b->count ? a->count : b->count;
}

/// The power of the difference between two spectra.
static double
distance(const PhSpectrum* a, const PhSpectrum* b, int first)
{
  double power = 0.0;
  for (int k = first; k <= shared_count(a, b); ++k) {
    power += ph_norm(a->h[k] - b->h[k]);
  }
  return power;
}

PhRunMatch
ph_run_match(const PhRun* run, const PhMeasurement* tone)
{
  const PhMeasurement* const known =
    run->weight > 0.0 ? &run->mean.measurement : &run->newest.measurement;
  const PhSpectrum* const a = &known->spectrum;
  const PhSpectrum* const b = &tone->spectrum;

  // The harmonics may move by 2%, by the noise, or by anything under -160 dB.
  const double slack = 4e-4 * harmonic_power(a, 2) +
                       8.0 * fmin(known->floor_power, tone->floor_power) +
                       least_noise(known, tone) + 1e-16 * ph_norm(a->h[1]);
  if (fabs(b->freq_hz - a->freq_hz) > FREQ_TOLERANCE * a->freq_hz ||
      !ph_same_level(known, tone, LEVEL_TOLERANCE_DB)) {
    return PH_RUN_OTHER_TONE;
  }
  return distance(a, b, 2) <= slack ? PH_RUN_SAME : PH_RUN_OTHER_HARMONICS;
}

static void
blend(double* mean, double value, double share)
{
  *mean += share * (value - *mean);
}

/**
   Averages phasors, not powers. Their phases refer to the fundamental, so they
   stay put while the clock wanders, and the noise in them cancels.
*/
static void
average_in(PhSpan* span, const PhSpan* frame, double share)
{
  PhMeasurement* const mean = &span->measurement;
  const PhMeasurement* const tone = &frame->measurement;

  // What cancels is noise, so it is counted as noise (Welford's update).
  const double scatter =
    (1.0 - share) * distance(&mean->spectrum, &tone->spectrum, 2);
  blend(&mean->noise_power, tone->noise_power + scatter, share);
  blend(&mean->skirt_power, tone->skirt_power, share);
  blend(&mean->floor_power, tone->floor_power, share);
  blend(&mean->spectrum.freq_hz, tone->spectrum.freq_hz, share);
  blend(&mean->spectrum.dc, tone->spectrum.dc, share);
  mean->spectrum.count = shared_count(&mean->spectrum, &tone->spectrum);
  for (int k = 1; k <= mean->spectrum.count; ++k) {
    mean->spectrum.h[k] += share * (tone->spectrum.h[k] - mean->spectrum.h[k]);
  }
  mean->submultiple_hz = fmax(mean->submultiple_hz, tone->submultiple_hz);

  span->length = frame->start + frame->length - span->start;
  span->clipped = span->clipped || frame->clipped;
}

void
ph_run_add(PhRun* run, const PhSpan* frame)
{
  if (run->frames >= 2) {
    const double weight = run->newest_weight;
    run->weight += weight;
    run->squared_weight += weight * weight;
    if (run->frames == 2) {
      run->mean = run->newest;
    } else {
      average_in(&run->mean, &run->newest, weight / run->weight);
    }
  }

  if (run->frames++ == 0) {
    run->start = frame->start;
  } else { // A frame stands for the time since the one before it
    run->newest_weight = (double)(frame->start - run->newest.start);
  }
  run->newest = *frame;
}

const PhSpan*
ph_run_finish(PhRun* run)
{
  if (run->frames < 3) {
    return NULL;
  }
  PhMeasurement* const mean = &run->mean.measurement;
  mean->floor_power *= fmin(1.0, OVERLAP_FACTOR * run->squared_weight /
                                   (run->weight * run->weight));
  ph_spectrum_update_thd(&mean->spectrum);
  return &run->mean;
}
