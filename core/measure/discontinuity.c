#include "core/measure/discontinuity.h"

#include "core/math/constants.h"
#include "core/math/sums.h"

#include <math.h>

/// Blocks are the fewest whole periods that last this long.
#define BLOCK_SECONDS 0.005

/// A block is compared only once this much has gone before it.
#define MIN_HISTORY_SECONDS 0.03
#define MIN_HISTORY_BLOCKS 4U

/// A break has this many times the power of any earlier block.
#define MIN_RISE 10.0

/// It also has more than this share of the tone's power, and this many times
/// the power of the noise, whose low frequencies come in bursts.
#define MIN_SHARE_OF_TONE 1e-5
#define MIN_TIMES_NOISE 30.0

/// A dropout may also be gradual. It then changes a block's RMS by this share,
/// 1.5 dB, and by this many times that of the noise.
#define MIN_LEVEL_CHANGE 0.16
#define MIN_TIMES_NOISE_RMS 3.0

/// Flutter changes the period, by up to this many times its RMS.
#define FLUTTER_CREST 4.0

/// A delay by one period, which is exact for the tone's fundamental.
typedef struct {
  size_t whole;
  double near; ///< The weights of the samples `whole` and `whole + 1` back
  double far;
  double offset; ///< What the signal's DC leaves in the difference
} PeriodDelay;

static PeriodDelay
period_delay(double period, const PhMeasurement* tone)
{
  const double omega = PH_TAU * tone->anchor / period;
  const double fraction = period - floor(period);
  const double near = sin(omega * (1.0 - fraction)) / sin(omega);
  const double far = sin(omega * fraction) / sin(omega);
  return (PeriodDelay){(size_t)period, near, far,
                       (1.0 - near - far) * tone->spectrum.dc};
}

/// The power of `count` samples less their last period. A full-scale sine
/// has 1.
static double
difference_power(const double* x, size_t count, const PeriodDelay* delay)
{
  const double* const earlier = x - delay->whole - 1U;
  double sum = 0.0;
  for (size_t n = 0; n < count; ++n) {
    const double difference = x[n] - delay->offset -
                              delay->near * earlier[n + 1U] -
                              delay->far * earlier[n];
    sum += difference * difference;
  }
  return 2.0 * sum / (double)count;
}

size_t
ph_find_discontinuity(const double* samples,
                      size_t count,
                      double rate_hz,
                      const PhMeasurement* tone,
                      double flutter)
{
  const double freq_hz = tone->spectrum.freq_hz;
  const double period = rate_hz / freq_hz;
  const PeriodDelay delay = period_delay(period, tone);
  const size_t block = (size_t)lround(period * ceil(BLOCK_SECONDS * freq_hz));
  const double history = fmax(MIN_HISTORY_SECONDS * rate_hz,
                              period + (double)(MIN_HISTORY_BLOCKS * block));
  const double slip = PH_TAU * FLUTTER_CREST * flutter;
  const double least =
    (MIN_SHARE_OF_TONE + slip * slip) * ph_measurement_harmonic_power(tone, 1) +
    MIN_TIMES_NOISE * tone->noise_power;
  const double noise_rms = MIN_TIMES_NOISE_RMS * sqrt(tone->noise_power);

  // A break can begin at the very end of a block, so the block before the one
  // that is being judged does not count among the earlier ones.
  double most = 0.0;
  double previous = 0.0;
  double level = 0.0;
  for (size_t at = delay.whole + 1U; at + block <= count; at += block) {
    const double power = difference_power(samples + at, block, &delay);
    const double rms = sqrt(ph_ac_power(samples + at, block));
    if ((double)at < history) {
      level = rms;
    } else if (power > MIN_RISE * most + least ||
               fabs(rms - level) > MIN_LEVEL_CHANGE * level + noise_rms) {
      return at + block / 2U;
    }
    most = fmax(most, previous);
    previous = power;
  }
  return count;
}
