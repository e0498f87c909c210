#include "core/dsp/auto_gain.h"

#include "core/math/constants.h"

#include <math.h>
#include <string.h>

/// A shorter average follows single notes, and a longer one lags when the
/// playing gets softer.
#define AVERAGE_SECONDS 2.4

/// The second average is this many times as fast as the first.
#define SMOOTHING_RATIO 30.0

/// The gain holds while the dry signal's average is under -100 dB.
#define GATE_POWER 1e-10

/// A filter's output starts later than its input. This keeps the gain from
/// leaping to make up for that.
#define MAX_RISE_DB_PER_SECOND 300.0

PhEqSpec
ph_k_weighting(void)
{
  PhEqSpec spec = {0};
  spec.bands[PH_EQ_HIGH_PASS] = (PhEqBand){38.0, 0.5, 0.0, 12};
  spec.bands[PH_EQ_HIGH_SHELF] = (PhEqBand){1500.0, sqrt(0.5), 4.0, 0};
  return spec;
}

void
ph_auto_gain_reset(PhAutoGain* auto_gain, double rate_hz, double gain)
{
  const PhEqSpec weighting = ph_k_weighting();
  PhLoudness* const dry = &auto_gain->dry;
  ph_eq_reset(&dry->weightings[0], &weighting, rate_hz);
  for (int c = 1; c < PH_MAX_CHANNELS; ++c) {
    dry->weightings[c] = dry->weightings[0];
  }
  dry->power = dry->smooth_power = 0.0;
  auto_gain->wet = *dry;
  auto_gain->forgetting = ph_forgetting_start(AVERAGE_SECONDS, rate_hz);
  auto_gain->max_rise = ph_from_db(MAX_RISE_DB_PER_SECOND / rate_hz);
  auto_gain->gain = gain;
}

/// Weights `samples` in place, and adds their squares to `squares`.
static void
add_squares(PhEq* weighting,
            PhEqKernel kernel,
            double* samples,
            double* squares,
            size_t frames)
{
  ph_eq_run(weighting, kernel, samples, frames);
  for (size_t n = 0; n < frames; ++n) {
    squares[n] += samples[n] * samples[n];
  }
}

static double
average(PhLoudness* loudness, double weight, double square)
{
  const double fast = SMOOTHING_RATIO * weight;
  loudness->power += weight * (square - loudness->power);
  loudness->smooth_power +=
    (fast < 1.0 ? fast : 1.0) * (loudness->power - loudness->smooth_power);
  return loudness->smooth_power;
}

void
ph_auto_gain_run(PhAutoGain* auto_gain,
                 PhEqKernel kernel,
                 const float* const* dry,
                 const double* const* wet,
                 int channels,
                 double* gains,
                 size_t frames)
{
  double dry_squares[PH_CHUNK] = {0.0};
  double wet_squares[PH_CHUNK] = {0.0};
  for (int c = 0; c < channels; ++c) {
    double samples[PH_CHUNK];
    for (size_t n = 0; n < frames; ++n) {
      samples[n] = (double)dry[c][n];
    }
    add_squares(&auto_gain->dry.weightings[c], kernel, samples, dry_squares,
                frames);
    memcpy(samples, wet[c], frames * sizeof *samples);
    add_squares(&auto_gain->wet.weightings[c], kernel, samples, wet_squares,
                frames);
  }

  const double most = ph_from_db(PH_MAX_AUTO_GAIN_DB);
  const double least = 1.0 / most;
  for (size_t n = 0; n < frames; ++n) {
    const double weight = ph_forgetting_next(&auto_gain->forgetting);
    const double dry_power = average(&auto_gain->dry, weight, dry_squares[n]);
    const double wet_power = average(&auto_gain->wet, weight, wet_squares[n]);
    if (dry_power > GATE_POWER && wet_power > 0.0) {
      const double wanted = ph_clamp(sqrt(dry_power / wet_power), least, most);
      auto_gain->gain =
        ph_clamp(wanted, 0.0, auto_gain->gain * auto_gain->max_rise);
    }
    gains[n] = auto_gain->gain;
  }
}
