#include "core/measure/average.h"

#include "core/math/constants.h"

#include <math.h>

/// The frames of a run have one level to within this.
#define LEVEL_TOLERANCE_DB 0.02

/// Within a run the harmonics may move by this share, which is more where the
/// tone flutters. They may also move by the noise, or under this THD.
#define HARMONIC_TOLERANCE 0.02
#define FLUTTER_HARMONIC_TOLERANCE 0.3
#define FLOOR_TOLERANCE 8.0
#define NEGLIGIBLE_THD 1e-8

/// Frames that overlap by two thirds share their noise, so it averages out as
/// if there were this many times fewer of them.
#define OVERLAP_FACTOR 1.5

/// How harmonic `k` differs in `b`. Phases refer to the fundamental, so where
/// that is missing they mean nothing, and only the size is compared.
static double complex
harmonic_change(const PhMeasurement* a, const PhMeasurement* b, int k)
{
  const double complex from = a->spectrum.h[k];
  const double complex to = b->spectrum.h[k];
  return a->anchor == 1 ? to - from
                        : (cabs(to) - cabs(from)) * ph_cis(carg(from));
}

/// The power of the change in harmonics 2 and up.
static double
change_power(const PhMeasurement* a,
             const PhMeasurement* b,
             PhWeighting weighting)
{
  double power = 0.0;
  for (int k = 2; k <= ph_shared_harmonics(a, b); ++k) {
    power += ph_norm(harmonic_change(a, b, k)) *
             ph_weighting_power_gain(weighting, k * a->spectrum.freq_hz);
  }
  return power;
}

const PhMeasurement*
ph_average_so_far(const PhFrameAverage* average)
{
  return average->frames >= PH_AVERAGE_MIN_FRAMES ? &average->mean
                                                  : &average->newest;
}

PhRunMatch
ph_average_match(const PhFrameAverage* average, const PhMeasurement* frame)
{
  const PhMeasurement* const known = ph_average_so_far(average);
  const double share = ph_measurement_flutters(known)
                         ? FLUTTER_HARMONIC_TOLERANCE
                         : HARMONIC_TOLERANCE;
  const double tolerance =
    share * share * ph_measurement_harmonic_power(known, 2) +
    FLOOR_TOLERANCE * fmin(known->floor_power, frame->floor_power) +
    fmin(known->noise_power, frame->noise_power) +
    NEGLIGIBLE_THD * NEGLIGIBLE_THD * ph_norm(known->spectrum.h[1]);
  if (!ph_same_frequency(known, frame) ||
      !ph_same_level(known, frame, LEVEL_TOLERANCE_DB)) {
    return PH_RUN_OTHER_TONE;
  }
  return change_power(known, frame, PH_WEIGHTING_NONE) <= tolerance
           ? PH_RUN_SAME
           : PH_RUN_OTHER_HARMONICS;
}

static void
blend(double* mean, double value, double share)
{
  *mean += share * (value - *mean);
}

/// The same for two RMS values, where `extra` is a further square to take in.
static void
blend_rms(double* rms, double value, double extra, double share)
{
  *rms = sqrt((1.0 - share) * *rms * *rms + share * (value * value + extra));
}

/**
   Averages the harmonics as phasors, not as powers. Their phases refer to the
   fundamental, so they stay put while the speed wanders, and their noise
   cancels.

   As in Welford's update of a variance, what differs between the frames is
   added to what each frame found within itself: the harmonics' scatter to the
   noise, and the frequency's to the flutter.
*/
static void
average_in(PhMeasurement* mean, const PhMeasurement* frame, double share)
{
  const double rest = 1.0 - share;
  blend(&mean->noise_power,
        frame->noise_power +
          rest * change_power(mean, frame, PH_WEIGHTING_NONE),
        share);
  blend(&mean->weighted_noise_power,
        frame->weighted_noise_power +
          rest * change_power(mean, frame, mean->weighting),
        share);
  if (mean->flutter > 0.0 || frame->flutter > 0.0) {
    const double wow = frame->spectrum.freq_hz / mean->spectrum.freq_hz - 1.0;
    blend_rms(&mean->flutter, frame->flutter, rest * wow * wow, share);
  }

  blend(&mean->floor_power, frame->floor_power, share);
  blend(&mean->weighted_floor_power, frame->weighted_floor_power, share);
  blend(&mean->skirt_power, frame->skirt_power, share);
  if (frame->spur_amplitude > mean->spur_amplitude) {
    mean->spur_hz = frame->spur_hz;
  }
  blend_rms(&mean->spur_amplitude, frame->spur_amplitude, 0.0, share);
  mean->submultiple_hz = fmax(mean->submultiple_hz, frame->submultiple_hz);

  blend(&mean->spectrum.freq_hz, frame->spectrum.freq_hz, share);
  blend(&mean->spectrum.dc, frame->spectrum.dc, share);
  mean->spectrum.count = ph_shared_harmonics(mean, frame);
  for (int k = 1; k <= mean->spectrum.count; ++k) {
    mean->spectrum.h[k] += share * harmonic_change(mean, frame, k);
  }
}

void
ph_average_add(PhFrameAverage* average,
               const PhMeasurement* frame,
               PhSampleRange range)
{
  const double weight = average->newest_weight;
  if (++average->frames == PH_AVERAGE_MIN_FRAMES) {
    average->mean = average->newest;
    average->span = average->newest_range;
    average->weight = weight;
    average->squared_weight = weight * weight;
  } else if (average->frames > PH_AVERAGE_MIN_FRAMES) {
    average->weight += weight;
    average->squared_weight += weight * weight;
    average->span.end = average->newest_range.end;
    average_in(&average->mean, &average->newest, weight / average->weight);
  }

  // A frame stands for the time since the one before it.
  average->newest_weight = (double)(range.start - average->newest_range.start);
  average->newest = *frame;
  average->newest_range = range;
}

void
ph_average_finish(PhFrameAverage* average)
{
  // The noise that has left the harmonics was counted in their scatter.
  const double remaining = fmin(1.0, OVERLAP_FACTOR * average->squared_weight /
                                       (average->weight * average->weight));
  average->mean.floor_power *= remaining;
  average->mean.weighted_floor_power *= remaining;
  ph_spectrum_update_thd(&average->mean.spectrum);
}
