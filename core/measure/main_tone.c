#include "core/measure/main_tone.h"

#include "core/math/constants.h"
#include "core/measure/average.h"

#include <math.h>

/// A tone this long is a test tone, whatever else the recording holds.
#define SURE_SECONDS 2.0

/// A shorter one must fill these shares of the time that is within 3 dB of it,
/// and within 20 dB. Its own fades are part of that time.
#define MIN_SHARE_OF_LOUD 0.3
#define MIN_SHARE_OF_AUDIBLE 0.1

/// Sound that lasts longer than this is more than a click.
#define CLICK_SECONDS 0.3

static int
level_index(double power)
{
  return (int)ph_clamp(20.0 * log10(power) + 0.5 * PH_CENSUS_LEVELS, 0.0,
                       PH_CENSUS_LEVELS - 1);
}

void
ph_census_add_sound(PhCensus* census, double power, double seconds)
{
  census->seconds[level_index(power)] += seconds;
}

static double
seconds_above(const PhCensus* census, double power)
{
  double seconds = 0.0;
  for (int i = level_index(power); i < PH_CENSUS_LEVELS; ++i) {
    seconds += census->seconds[i];
  }
  return seconds;
}

bool
ph_same_pitch(double a_hz, double b_hz)
{
  return fabs(a_hz - b_hz) <= 0.01 * b_hz;
}

void
ph_census_add_tone(PhCensus* census, const PhMeasurement* tone, double seconds)
{
  const double freq_hz = tone->spectrum.freq_hz;
  const double energy = ph_tone_power(tone) * seconds;
  census->steady_energy += energy;

  PhPitch* weakest = census->pitches;
  for (int i = 0; i < PH_CENSUS_PITCHES; ++i) {
    PhPitch* const pitch = &census->pitches[i];
    if (ph_same_pitch(freq_hz, pitch->freq_hz)) {
      pitch->seconds += seconds;
      pitch->energy += energy;
      return;
    }
    weakest = pitch->energy < weakest->energy ? pitch : weakest;
  }
  if (energy > weakest->energy) {
    *weakest = (PhPitch){freq_hz, seconds, energy};
  }
}

bool
ph_is_hum(double freq_hz)
{
  return ph_same_pitch(freq_hz, 50.0) || ph_same_pitch(freq_hz, 60.0) ||
         ph_same_pitch(freq_hz, 100.0) || ph_same_pitch(freq_hz, 120.0);
}

/// Sound with more than this power makes `tone` the background.
static double
foreground_power(const PhMeasurement* tone)
{
  return ph_tone_power(tone) *
         (ph_is_hum(tone->spectrum.freq_hz) ? 30.0 : 1000.0);
}

bool
ph_span_beats(const PhSpan* span, const PhSpan* other)
{
  if (other->length == 0) {
    return true;
  }
  const double power = ph_tone_power(&span->measurement);
  const double other_power = ph_tone_power(&other->measurement);
  return power > foreground_power(&other->measurement) ||
         (other_power <= foreground_power(&span->measurement) &&
          power * (double)span->length > other_power * (double)other->length);
}

void
ph_census_judge(const PhCensus* census,
                double rate_hz,
                bool named,
                PhSteadyResult* result)
{
  const PhMeasurement* const tone = &result->span.measurement;
  const double power = ph_tone_power(tone);
  const double seconds = (double)result->span.length / rate_hz;

  PhPitch own = {0};
  PhPitch rival = {0};
  int rivals = 0;
  for (int i = 0; i < PH_CENSUS_PITCHES; ++i) {
    const PhPitch* const pitch = &census->pitches[i];
    if (ph_same_pitch(pitch->freq_hz, tone->spectrum.freq_hz)) {
      own = pitch->energy > own.energy ? *pitch : own;
    } else if (pitch->energy > 0.04 * power * pitch->seconds) { // Within 14 dB
      rival = pitch->energy > rival.energy ? *pitch : rival;
      ++rivals;
    }
  }
  result->rival_hz = rival.freq_hz;

  const bool background =
    seconds_above(census, foreground_power(tone)) > CLICK_SECONDS;
  const double held = fmax(seconds, own.seconds);
  const bool note =
    seconds < SURE_SECONDS &&
    (held < MIN_SHARE_OF_LOUD * seconds_above(census, 0.5 * power) ||
     held < MIN_SHARE_OF_AUDIBLE * seconds_above(census, 0.01 * power));
  result->verdict = PH_STEADY_FOUND;
  if (!named && rivals >= 2 && own.energy < 0.5 * census->steady_energy) {
    result->verdict = PH_STEADY_SEVERAL;
  } else if (!named && (background || note)) {
    result->verdict = PH_STEADY_MINOR;
  }
}
