#include "plugin/ui/state/headroom.h"

#include "core/dsp/auto_gain.h"
#include "core/math/constants.h"
#include "core/math/limit.h"
#include "core/math/spectrum.h"

#include <math.h>

/// A distorted wave leaves the path higher than it left the curve, by up to
/// this share of its amplitude. For a square wave, the decimation filter's
/// ringing adds 0.18, and the DC block's tilt adds 0.54 in the first cycle at
/// 20 Hz.
#define OVERSHOOT 0.75

/// A high-pass adds this much more, as it passes the whole of each step.
#define HIGH_PASS_OVERSHOOT 0.6

/// A high-pass is told from the response at this frequency.
#define SUBSONIC_HZ 5.0

/// A sine has no overshoot. A wave with this THD is taken to have all of it.
#define FULL_OVERSHOOT_THD 0.3

/// An edit may leave the peak on the ceiling, and rounding just over it.
#define ROUNDING 1.001

/// The curve is sampled at this many levels, on each side of the bias.
#define LEVEL_STEPS 128

/// The responses are sampled twelve times to the octave, over ten octaves.
#define FREQUENCY_STEPS 120

/// Auto gain is worked out for a sine of this frequency, at levels from full
/// scale down to that of a quiet passage.
#define MID_HZ 1000.0
#define QUIET_DB 48
#define AUTO_GAIN_STEP_DB 6
#define PHASE_STEPS 16

static double
curve_at(const PhPath* path, double x)
{
  return ph_poly_eval(&path->curve, ph_limit(path->bias.fixed + x));
}

/// The share of the overshoot that a sine of this swing gets from the curve.
static double
overshoot_share(const PhPath* path, double swing)
{
  double mean = 0.0;
  double fundamental = 0.0;
  double power = 0.0;
  for (int i = 0; i < PHASE_STEPS; ++i) {
    const double wave = cos(PH_PI * (i + 0.5) / PHASE_STEPS);
    const double y = curve_at(path, swing * wave);
    mean += y / PHASE_STEPS;
    fundamental += y * wave * sqrt(2.0) / PHASE_STEPS;
    power += y * y / PHASE_STEPS;
  }

  const double harmonics =
    sqrt(fmax(0.0, power - mean * mean - fundamental * fundamental));
  const double full = FULL_OVERSHOOT_THD * fabs(fundamental);
  return harmonics < full ? harmonics / full : 1.0;
}

/// The highest peak for an argument that swings by up to `swing` around the
/// fixed bias, where the filters add `overshoot` times the wave's amplitude.
static double
curve_peak(const PhPath* path, double swing, double overshoot)
{
  const double reach = fmin(swing, PH_LIMIT + fabs(path->bias.fixed));
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  double least_dc = HUGE_VAL;
  double most_dc = -HUGE_VAL;
  for (int i = 0; i <= LEVEL_STEPS; ++i) {
    const double up = curve_at(path, reach * i / LEVEL_STEPS);
    const double down = curve_at(path, -reach * i / LEVEL_STEPS);
    low = fmin(low, fmin(up, down));
    high = fmax(high, fmax(up, down));
    least_dc = fmin(least_dc, (up + down) / 2.0);
    most_dc = fmax(most_dc, (up + down) / 2.0);
  }

  // The DC block lags, so it may still be removing the DC of another level. A
  // moving bias can put that DC anywhere on the curve.
  double peak = fmax(high, -low);
  if (path->dc_block) {
    peak = path->bias.follow != 0.0 ? high - low
                                    : fmax(high - least_dc, most_dc - low);
  }
  return peak + overshoot * (high - low) / 2.0;
}

/// Auto gain takes seconds to follow, so a sudden peak meets the gain that any
/// other level has left behind. This is the most that can be.
static double
most_auto_gain(const PhHeadroom* headroom, const PhPath* path)
{
  double least = HUGE_VAL;
  for (int down_db = 0; down_db <= QUIET_DB; down_db += AUTO_GAIN_STEP_DB) {
    const double level = ph_from_db(-down_db);
    const double driven =
      level * headroom->mid_before * ph_from_db(path->drive_db);
    double sum = 0.0;
    double squares = 0.0;
    for (int i = 0; i < PHASE_STEPS; ++i) {
      const double wave = cos(PH_PI * (i + 0.5) / PHASE_STEPS);
      const double y =
        curve_at(path, driven * (wave + path->bias.follow * sqrt(0.5))) +
        path->clean * level * wave;
      sum += y / PHASE_STEPS;
      squares += y * y / PHASE_STEPS;
    }
    least = fmin(least, sqrt(2.0 * fmax(0.0, squares - sum * sum)) / level);
  }
  return 1.0 /
         fmax(least * headroom->mid_after, ph_from_db(-PH_MAX_AUTO_GAIN_DB));
}

/// How far a loud input swings at the curve.
static double
swing_of(const PhHeadroom* headroom, const PhPath* path, int input)
{
  // Full-scale noise peaks about twice as high between its samples.
  static const double levels[PH_LOUD_INPUTS] = {1.0, 2.0, HUGE_VAL};

  return levels[input] * headroom->gain_before * ph_from_db(path->drive_db) *
         (1.0 + fabs(path->bias.follow));
}

/// The output's peak with Mix at 100%.
static double
wet_peak(const PhHeadroom* headroom,
         const PhPath* path,
         double swing,
         double share)
{
  return headroom->gain_after * ph_from_db(path->wet_gain_db) *
         (path->auto_gain ? most_auto_gain(headroom, path) : 1.0) *
         (curve_peak(path, swing, share * headroom->overshoot) +
          fabs(path->clean));
}

/// The ceiling for one loud input. Where it can, it leaves room to turn Mix up.
static double
ceiling_for(const PhHeadroom* headroom, const PhPath* path, int input)
{
  const double ceiling = ph_from_db(PH_CEILING_DB);
  const double swing = swing_of(headroom, path, input);
  const double peak =
    wet_peak(headroom, path, swing, overshoot_share(path, swing));
  if (peak <= ceiling * ROUNDING) {
    return fmax(ceiling, peak);
  }

  // The curve may change its shape, but not grow.
  const double reshaped = wet_peak(headroom, path, swing, 1.0);
  const double room = ceiling - (1.0 - path->mix) * ph_from_db(path->gain_db);
  return path->mix * peak < room && path->mix * reshaped > room
           ? room / path->mix
           : reshaped;
}

/// Takes one more frequency into the largest gains.
static void
include(PhHeadroom* headroom,
        const PhPredictor* predictor,
        const PhPath* linear,
        double freq_hz)
{
  const PhPathResponse response =
    ph_predictor_response(predictor, linear, freq_hz);
  headroom->gain_before = fmax(headroom->gain_before, cabs(response.before));
  headroom->gain_after = fmax(headroom->gain_after, cabs(response.after));
}

PhHeadroom
ph_headroom(const PhPredictor* predictor, const PhPath* path)
{
  PhPath linear = *path;
  linear.drive_db = linear.wet_gain_db = 0.0;
  linear.mix = 1.0;
  linear.delta = false;

  // A narrow peak could fall between two steps, so each centre is tried too.
  PhHeadroom headroom = {0};
  for (int i = 0; i <= FREQUENCY_STEPS; ++i) {
    include(&headroom, predictor, &linear, PH_BAND_LOW_HZ * exp2(i / 12.0));
  }
  for (int i = 0; i < PH_EQ_BANDS; ++i) {
    include(&headroom, predictor, &linear, path->pre.bands[i].freq_hz);
    include(&headroom, predictor, &linear, path->post.bands[i].freq_hz);
  }
  include(&headroom, predictor, &linear, path->filter.freq_hz);

  linear.dc_block = false;
  const double subsonic =
    cabs(ph_predictor_response(predictor, &linear, SUBSONIC_HZ).after);
  headroom.overshoot = OVERSHOOT;
  if (subsonic < headroom.gain_after) {
    headroom.overshoot +=
      HIGH_PASS_OVERSHOOT * (1.0 - subsonic / headroom.gain_after);
  }

  linear.gain_db = 0.0;
  const PhPathResponse mid = ph_predictor_response(predictor, &linear, MID_HZ);
  headroom.mid_before = cabs(mid.before);
  headroom.mid_after = cabs(mid.after);
  for (int i = 0; i < PH_LOUD_INPUTS; ++i) {
    headroom.ceilings[i] = ceiling_for(&headroom, path, i);
  }
  return headroom;
}

double
ph_headroom_db(const PhHeadroom* headroom, const PhPath* path)
{
  double used = 0.0;
  for (int i = 0; i < PH_LOUD_INPUTS; ++i) {
    const double swing = swing_of(headroom, path, i);
    const double peak =
      wet_peak(headroom, path, swing, overshoot_share(path, swing));
    if (peak > 0.0) {
      used = fmax(used, peak / headroom->ceilings[i]);
    }
  }
  return -ph_to_db(used);
}
