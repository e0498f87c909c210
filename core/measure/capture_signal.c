#include "core/measure/capture_signal.h"

#include "core/math/constants.h"
#include "core/math/spectrum.h"

#include <math.h>
#include <stdint.h>

#define CHORDS 32
#define CHORD_SECONDS (PH_CAPTURE_SECONDS / CHORDS)

/// Two strings, and as many partials again that stand for noise.
#define STRING_PARTIALS 16
#define NOISE_PARTIALS 32
#define PARTIALS (2 * STRING_PARTIALS + NOISE_PARTIALS)

/// From a bass's lowest E to the top of a guitar's usual range.
#define LOWEST_NOTE_HZ 41.0
#define HIGHEST_NOTE_HZ 660.0
#define LOWEST_NOISE_HZ 25.0
#define HIGHEST_HZ 16000.0

/// A chord rises and ends over this time, so it has no click of its own.
#define FADE_SECONDS 0.004

/// The chords' levels spread over this range, most of them near the top.
#define LEVEL_RANGE_DB 30.0

/// A chord's peak is read at this rate, and the true peak is at most the next
/// factor higher.
#define PEAK_RATE_HZ 96000.0
#define PEAK_MARGIN 1.005

typedef struct {
  double freq_hz;
  double complex start; ///< Its amplitude and phase
} Partial;

typedef struct {
  Partial partials[PARTIALS];
  double decay; ///< Of the whole chord, in nepers a second
} Chord;

/// From 0 to 1, by Knuth's linear congruential generator.
static double
next_random(uint64_t* state)
{
  *state = *state * 6364136223846793005U + 1442695040888963407U;
  return ldexp((double)(*state >> 11U), -53);
}

static double
random_between(uint64_t* state, double low, double high)
{
  return low * pow(high / low, next_random(state));
}

static Chord
next_chord(uint64_t* state, double top_hz)
{
  Chord chord = {.decay = random_between(state, 1.0, 8.0)};
  Partial* partial = chord.partials;
  for (int string = 0; string < 2; ++string) {
    const double note_hz =
      random_between(state, LOWEST_NOTE_HZ, HIGHEST_NOTE_HZ);
    const double slope = random_between(state, 0.9, 2.0);
    for (int k = 1; k <= STRING_PARTIALS; ++k) {
      *partial++ = (Partial){k * note_hz, pow(k, -slope)};
    }
  }

  const double noise = random_between(state, 0.003, 0.1);
  for (int i = 0; i < NOISE_PARTIALS; ++i) {
    const double place = (i + next_random(state)) / NOISE_PARTIALS;
    *partial++ = (Partial){
      LOWEST_NOISE_HZ * pow(HIGHEST_HZ / LOWEST_NOISE_HZ, place), noise};
  }

  for (partial = chord.partials; partial < chord.partials + PARTIALS;
       ++partial) {
    const double complex phase = ph_cis(PH_TAU * next_random(state));
    partial->start *= partial->freq_hz < top_hz ? phase : 0.0;
  }
  return chord;
}

/// Plays `count` samples from `seconds` into a chord, and returns their peak.
/// `samples` may be NULL.
static double
play(const Chord* chord,
     double gain,
     double seconds,
     double rate_hz,
     size_t count,
     float* samples)
{
  // Each partial follows the recurrence of a damped sinusoid.
  double older[PARTIALS];
  double newer[PARTIALS];
  double turn[PARTIALS];
  const double fall = exp(-chord->decay / rate_hz);
  for (int i = 0; i < PARTIALS; ++i) {
    const double complex pole =
      ph_complex(-chord->decay, PH_TAU * chord->partials[i].freq_hz);
    older[i] =
      creal(chord->partials[i].start * cexp(pole * (seconds - 1.0 / rate_hz)));
    newer[i] = creal(chord->partials[i].start * cexp(pole * seconds));
    turn[i] = 2.0 * fall * cos(cimag(pole) / rate_hz);
  }

  double peak = 0.0;
  for (size_t n = 0; n < count; ++n) {
    double sum = 0.0;
    for (int i = 0; i < PARTIALS; ++i) {
      const double next = turn[i] * newer[i] - fall * fall * older[i];
      sum += newer[i];
      older[i] = newer[i];
      newer[i] = next;
    }

    const double time = seconds + (double)n / rate_hz;
    const double edge =
      ph_clamp(fmin(time, CHORD_SECONDS - time) / FADE_SECONDS, 0.0, 1.0);
    const double sample = gain * sum * edge * edge * (3.0 - 2.0 * edge);
    peak = fmax(peak, fabs(sample));
    if (samples) {
      samples[n] = (float)sample;
    }
  }
  return peak;
}

static size_t
first_frame(int chord, double rate_hz)
{
  return (size_t)ceil(chord * CHORD_SECONDS * rate_hz);
}

size_t
ph_capture_frames(double rate_hz)
{
  return first_frame(CHORDS, rate_hz);
}

void
ph_capture_signal(float* samples,
                  double rate_hz,
                  double made_at_hz,
                  double peak)
{
  uint64_t state = 1U;
  for (int i = 0; i < CHORDS; ++i) {
    const Chord chord = next_chord(&state, ph_band_top_hz(made_at_hz));
    const double own_peak =
      PEAK_MARGIN *
      play(&chord, 1.0, 0.0, PEAK_RATE_HZ, first_frame(1, PEAK_RATE_HZ), NULL);

    // Steps of 13 visit every level once, from the lowest, in a scattered
    // order.
    const double depth = (CHORDS - 1 - i * 13 % CHORDS) / (CHORDS - 1.0);
    const double gain =
      peak * ph_from_db(-LEVEL_RANGE_DB * depth * depth) / own_peak;
    const size_t first = first_frame(i, rate_hz);
    play(&chord, gain, (double)first / rate_hz - i * CHORD_SECONDS, rate_hz,
         first_frame(i + 1, rate_hz) - first, samples + first);
  }
}
