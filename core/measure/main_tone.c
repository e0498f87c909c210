#include "core/measure/main_tone.h"

#include "core/math/constants.h"
#include "core/measure/meter_frame.h"

#include <math.h>

/// A tone this long is a test tone, whatever else the recording holds.
#define SURE_SECONDS 2.0

/// A shorter one must fill a share of the time in which the recording is loud,
/// and of the time in which it is audible. Its own fades are part of both.
#define MIN_SHARE_OF_LOUD 0.3
#define MIN_SHARE_OF_AUDIBLE 0.1

/// Sound is loud, or audible, from these shares of the tone's power.
#define LOUD_POWER 0.5
#define AUDIBLE_POWER 0.01

/// Among three or more pitches, the test tone has this share of the energy.
#define MIN_SHARE_OF_STEADY 0.5

/// Sound with this many times a tone's power makes the tone mere background.
/// Less is enough where the tone may be hum.
#define FOREGROUND_RATIO 1000.0
#define HUM_FOREGROUND_RATIO 30.0

/// Sound that lasts longer than this is more than a click.
#define CLICK_SECONDS 0.3

/// Another pitch is about as loud from this share of the tone's power: -14 dB.
#define COMPARABLE_POWER 0.04

/// Levels that are closer than this are not worth a warning.
#define LEVEL_TOLERANCE_DB 0.4

static int
level_index(double power)
{
  return (int)ph_clamp(20.0 * log10(power) + 0.5 * PH_LEVEL_HISTOGRAM_SIZE, 0.0,
                       PH_LEVEL_HISTOGRAM_SIZE - 1);
}

void
ph_chooser_add_sound(PhToneChooser* chooser, double power, double seconds)
{
  chooser->seconds[level_index(power)] += seconds;
}

static double
seconds_above(const PhToneChooser* chooser, double power)
{
  double seconds = 0.0;
  for (int i = level_index(power); i < PH_LEVEL_HISTOGRAM_SIZE; ++i) {
    seconds += chooser->seconds[i];
  }
  return seconds;
}

bool
ph_chooser_is_music(const PhToneChooser* chooser, double power)
{
  double steady_seconds = 0.0;
  for (const PhPitchTotal* pitch = chooser->pitches;
       pitch < chooser->pitches + PH_MAX_PITCHES; ++pitch) {
    if (pitch->energy > COMPARABLE_POWER * power * pitch->seconds) {
      steady_seconds = fmax(steady_seconds, pitch->seconds);
    }
  }
  return !chooser->named &&
         MIN_SHARE_OF_LOUD * seconds_above(chooser, LOUD_POWER * power) >
           steady_seconds + SURE_SECONDS;
}

/// The time in which anything but steady hum is audible beside a tone of
/// `power`.
static double
audible_seconds(const PhToneChooser* chooser, double power)
{
  double seconds = seconds_above(chooser, AUDIBLE_POWER * power);
  for (const PhPitchTotal* pitch = chooser->pitches;
       pitch < chooser->pitches + PH_MAX_PITCHES; ++pitch) {
    if (ph_is_hum(pitch->freq_hz) &&
        level_index(pitch->energy / pitch->seconds) + 1 >=
          level_index(AUDIBLE_POWER * power)) {
      seconds -= pitch->seconds;
    }
  }
  return seconds;
}

static double
seconds_of(const PhToneChooser* chooser, PhSampleRange range)
{
  return (double)ph_range_length(range) / chooser->rate_hz;
}

static void
count_pitch(PhToneChooser* chooser, const PhSteadyTone* tone)
{
  const double freq_hz = tone->measurement.spectrum.freq_hz;
  const double seconds = seconds_of(chooser, tone->extent);
  const double energy =
    ph_measurement_harmonic_power(&tone->measurement, 1) * seconds;
  chooser->steady_energy += energy;

  PhPitchTotal* weakest = chooser->pitches;
  for (int i = 0; i < PH_MAX_PITCHES; ++i) {
    PhPitchTotal* const pitch = &chooser->pitches[i];
    if (ph_same_pitch(freq_hz, pitch->freq_hz)) {
      pitch->seconds += seconds;
      pitch->energy += energy;
      return;
    }
    weakest = pitch->energy < weakest->energy ? pitch : weakest;
  }
  if (energy > weakest->energy) {
    *weakest = (PhPitchTotal){freq_hz, seconds, energy};
  }
}

static double
foreground_ratio(const PhSteadyTone* tone)
{
  return ph_is_hum(tone->measurement.spectrum.freq_hz) ? HUM_FOREGROUND_RATIO
                                                       : FOREGROUND_RATIO;
}

/// Whether `a` is more likely than `b` to be the tone that was meant.
static bool
is_better(const PhSteadyTone* a, const PhSteadyTone* b)
{
  const double ratio = ph_norm(a->measurement.spectrum.h[1]) /
                       ph_norm(b->measurement.spectrum.h[1]);
  return ratio > foreground_ratio(b) ||
         (ratio * foreground_ratio(a) >= 1.0 &&
          ratio * (double)ph_range_length(a->extent) >
            (double)ph_range_length(b->extent));
}

void
ph_chooser_add_tone(PhToneChooser* chooser, const PhSteadyTone* tone)
{
  PhMainTone* const result = &chooser->result;
  PhSteadyTone* const held = &result->tone;
  count_pitch(chooser, tone);

  // A tone in its own right is always preferred to a harmonic or to hum.
  const bool first = held->sample_count == 0U;
  if (first || held->buried != tone->buried) {
    if (first || held->buried) {
      ph_steady_tone_copy(held, chooser->samples, tone);
      result->varies = false;
    }
    return;
  }

  // A tone that comes back unchanged after a pause is one tone with a break.
  const PhMeasurement* const a = &held->measurement;
  const PhMeasurement* const b = &tone->measurement;
  const bool same_pitch =
    ph_same_frequency(a, b) ||
    ph_same_pitch(b->spectrum.freq_hz, a->spectrum.freq_hz);
  const bool resumes = ph_same_frequency(a, b) &&
                       ph_same_level(a, b, LEVEL_TOLERANCE_DB) &&
                       ph_same_distortion(a, b);
  const int breaks = held->breaks + (held->stop > 0U) + tone->breaks;
  const uint64_t own_break = held->breaks > 0 ? held->first_break : held->stop;
  const uint64_t first_break = own_break > 0U ? own_break : tone->first_break;
  const bool better = is_better(tone, held);
  result->varies =
    same_pitch ? result->varies || !resumes : result->varies && !better;
  if (better) {
    ph_steady_tone_copy(held, chooser->samples, tone);
  }
  if (resumes) {
    held->breaks = breaks;
    held->first_break = first_break;
  }
}

void
ph_chooser_finish(PhToneChooser* chooser)
{
  PhMainTone* const result = &chooser->result;
  const PhSteadyTone* const tone = &result->tone;
  if (tone->sample_count == 0U) {
    result->status = seconds_above(chooser, PH_SILENT_POWER) > 0.0
                       ? PH_STEADY_NONE
                       : PH_STEADY_SILENT;
    return;
  }

  const double power = ph_measurement_harmonic_power(&tone->measurement, 1);
  PhPitchTotal own = {0};
  PhPitchTotal other = {0};
  int others = 0;
  for (int i = 0; i < PH_MAX_PITCHES; ++i) {
    const PhPitchTotal* const pitch = &chooser->pitches[i];
    if (ph_same_pitch(pitch->freq_hz, tone->measurement.spectrum.freq_hz)) {
      own = pitch->energy > own.energy ? *pitch : own;
    } else if (pitch->energy > COMPARABLE_POWER * power * pitch->seconds) {
      other = pitch->energy > other.energy ? *pitch : other;
      ++others;
    }
  }
  result->other_hz = chooser->named ? 0.0 : other.freq_hz;

  const double seconds = seconds_of(chooser, tone->extent);
  const double total = fmax(seconds, own.seconds);
  const bool background =
    seconds_above(chooser, foreground_ratio(tone) * power) > CLICK_SECONDS;
  const bool note =
    seconds < SURE_SECONDS &&
    (total < MIN_SHARE_OF_LOUD * seconds_above(chooser, LOUD_POWER * power) ||
     total < MIN_SHARE_OF_AUDIBLE * audible_seconds(chooser, power));
  result->status = PH_STEADY_FOUND;
  if (!chooser->named && others >= 2 &&
      own.energy < MIN_SHARE_OF_STEADY * chooser->steady_energy) {
    result->status = PH_STEADY_SEVERAL;
  } else if (!chooser->named && (background || note)) {
    result->status = PH_STEADY_MINOR;
  }
}
