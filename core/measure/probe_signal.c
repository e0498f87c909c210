#include "core/measure/probe_signal.h"

#include "core/math/constants.h"
#include "core/math/spectrum.h"
#include "core/measure/capture_signal.h"

#include <assert.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

/// The code's first digit. Any change to the signal must raise it, so that an
/// older recording is refused and not misread.
#define VERSION 1U

/// The code holds the version, the level, the rate and a checksum.
#define FIELD_BITS 20U
#define CHECK_BITS 12U
#define CHECK_PRIME 4093U
#define LEVEL_STEPS_PER_DB 1000.0

/// Every part rises and falls over this time.
#define FADE_SECONDS 0.005

/// These levels are in dB from the highest. The response is read where most
/// devices are still linear, and the markers where a noise gate is open.
#define MARKER_DB (-12.0)
#define RESPONSE_DB (-24.0)

#define SWEEP_LOW_HZ 40.0

/// The response has a tone at each of these sixths of an octave from the
/// reference. None divides a usual sample rate, where its aliases would land on
/// it.
#define FIRST_SIXTH (-9)
#define LAST_SIXTH 26
#define HIGHEST_HZ 19997.0

/// The lower tones lie between the harmonics of 50 and 60 Hz, and last long
/// enough to be told from them.
static const double low_response_hz[] = {
  20.0, 25.0, 32.0, 41.0, 55.0, 71.0, 86.0, 110.0, 135.0, 165.0, 215.0, 270.0};

static const double level_steps_db[] = {-60.0, -54.0, -48.0, -42.0, -36.0,
                                        -30.0, -24.0, -21.0, -18.0, -15.0,
                                        -12.0, -9.0,  -6.0,  -3.0,  0.0};

/// The first harmonics of these miss mains hum, and at the usual sample rates
/// their aliases and rounding errors miss their harmonics.
static const double freq_steps_hz[] = {
  22.0,   42.5,   78.5,   131.0,  191.0,  313.0,   521.0,   997.0,  1597.0,
  2521.0, 3719.0, 5021.0, 6521.0, 9721.0, 12541.0, 15013.0, 19013.0};

/// 20 kHz at a rate of 44.1 kHz.
#define TOP_RATIO 0.4536

/// Adds a part that sounds for `settle` seconds before it is read for `read`.
static PhProbePart*
add(PhProbeSignal* signal, PhProbePart part, double settle, double read)
{
  assert(signal->count < PH_PROBE_MAX_PARTS);
  part.level_db += part.kind == PH_PROBE_RANGE_TONE ? 0.0 : signal->level_db;
  part.start = signal->seconds;
  part.read_start = part.start + settle;
  part.read_end = part.read_start + read;
  part.end = signal->seconds =
    part.read_end + (settle > 0.0 ? 2.0 * FADE_SECONDS : 0.0);
  signal->parts[signal->count] = part;
  return &signal->parts[signal->count++];
}

static PhProbePart
part_of(PhProbeKind kind, double level_db, double freq_hz)
{
  return (PhProbePart){.kind = kind, .level_db = level_db, .freq_hz = freq_hz};
}

static void
add_marker(PhProbeSignal* signal)
{
  signal->seconds += 0.25;
  add(signal, part_of(PH_PROBE_MARKER, MARKER_DB, PH_PROBE_MARKER_TOP_HZ), 0.0,
      PH_PROBE_MARKER_SECONDS);
  signal->seconds += 0.15;
}

static void
add_code(PhProbeSignal* signal)
{
  const uint64_t level = (uint64_t)llround(
    (signal->level_db - PH_PROBE_MIN_LEVEL_DB) * LEVEL_STEPS_PER_DB);
  const uint64_t fields = ((uint64_t)VERSION << FIELD_BITS | level)
                            << FIELD_BITS |
                          (uint64_t)signal->rate_hz;
  const uint64_t code = fields << CHECK_BITS | fields % CHECK_PRIME;
  for (unsigned i = PH_PROBE_DIGITS; i-- > 0U;) {
    const int value = (int)((code >> (4U * i)) % PH_PROBE_DIGIT_VALUES);
    add(signal, part_of(PH_PROBE_DIGIT, MARKER_DB, ph_probe_digit_hz(value)),
        0.0, 0.09);
  }
}

static void
add_response(PhProbeSignal* signal)
{
  for (size_t i = 0; i < COUNT(low_response_hz); ++i) {
    const double freq_hz = low_response_hz[i];
    const bool amid_mains = freq_hz > 50.0 && freq_hz < 60.0;
    add(signal, part_of(PH_PROBE_RESPONSE, RESPONSE_DB, freq_hz), 0.14,
        amid_mains ? 0.8 : 0.45);
  }
  for (int i = FIRST_SIXTH; i <= LAST_SIXTH; ++i) {
    const double freq_hz =
      fmin(round(PH_PROBE_REFERENCE_HZ * exp2(i / 6.0)), HIGHEST_HZ);
    add(signal, part_of(PH_PROBE_RESPONSE, RESPONSE_DB, freq_hz), 0.04, 0.1);
  }

  signal->seconds += 0.1;
  add(signal,
      part_of(PH_PROBE_SWEEP, RESPONSE_DB, ph_band_top_hz(signal->rate_hz)),
      0.0, 0.8);
  signal->seconds += 0.2;
}

/// The levels rise, since a compressor attacks faster than it lets go.
static void
add_distortion(PhProbeSignal* signal)
{
  for (size_t i = 0; i < COUNT(level_steps_db); ++i) {
    add(signal,
        part_of(PH_PROBE_LEVEL_STEP, level_steps_db[i], PH_PROBE_REFERENCE_HZ),
        0.15, 0.6);
  }
  for (size_t i = 0; i < COUNT(freq_steps_hz); ++i) {
    const double freq_hz = freq_steps_hz[i];
    const bool low = freq_hz < 100.0;
    const bool has_harmonics = 2.0 * freq_hz < PH_BAND_HIGH_HZ;
    const double read = has_harmonics ? 0.6 : 0.4;
    add(signal, part_of(PH_PROBE_FREQ_STEP, 0.0, freq_hz), low ? 0.3 : 0.15,
        low ? 1.0 : read);
  }
  add(signal, part_of(PH_PROBE_TWO_TONES, 0.0, 0.0), 0.2, 0.7)->test =
    PH_IMD_SMPTE;
  add(signal, part_of(PH_PROBE_TWO_TONES, 0.0, 0.0), 0.2, 0.6)->test =
    PH_IMD_CCIF;
}

void
ph_probe_signal_init(PhProbeSignal* signal, double level_db, double rate_hz)
{
  *signal = (PhProbeSignal){.level_db = round(level_db * LEVEL_STEPS_PER_DB) /
                                        LEVEL_STEPS_PER_DB,
                            .rate_hz = rate_hz};
  add_marker(signal);
  add_code(signal);
  add(signal, part_of(PH_PROBE_SILENCE, 0.0, 0.0), 0.8, 2.5);
  add(
    signal,
    part_of(PH_PROBE_RANGE_TONE, PH_PROBE_RANGE_TONE_DB, PH_PROBE_REFERENCE_HZ),
    0.15, 1.0);
  add_response(signal);
  add_distortion(signal);
  signal->seconds += 0.3;
  add(signal, part_of(PH_PROBE_CAPTURE, 0.0, 0.0), 0.0, PH_CAPTURE_SECONDS);
  add_marker(signal);

  // A program that keeps a file's length still gives back the last marker.
  signal->seconds += 0.5;
}

bool
ph_probe_signal_decode(PhProbeSignal* signal, const int* digits)
{
  uint64_t code = 0U;
  for (int i = 0; i < PH_PROBE_DIGITS; ++i) {
    code = code * PH_PROBE_DIGIT_VALUES + (uint64_t)digits[i];
  }
  const uint64_t fields = code >> CHECK_BITS;
  const uint64_t range = 1U << FIELD_BITS;
  const double rate_hz = (double)(fields % range);
  const double level_db =
    PH_PROBE_MIN_LEVEL_DB +
    (double)((fields >> FIELD_BITS) % range) / LEVEL_STEPS_PER_DB;
  if (code != (fields << CHECK_BITS | fields % CHECK_PRIME) ||
      fields >> (2U * FIELD_BITS) != VERSION ||
      level_db > PH_PROBE_MAX_LEVEL_DB || rate_hz < PH_PROBE_MIN_RATE_HZ ||
      rate_hz > PH_MAX_RATE_HZ) {
    return false;
  }
  ph_probe_signal_init(signal, level_db, rate_hz);
  return true;
}

double
ph_probe_digit_hz(int value)
{
  // They span less than an octave, so none is a harmonic of another.
  return 700.0 + 40.0 * value;
}

const PhProbePart*
ph_probe_first_part(const PhProbeSignal* signal, PhProbeKind kind)
{
  const PhProbePart* part = signal->parts;
  while (part->kind != kind) {
    ++part;
  }
  return part;
}

bool
ph_probe_part_fits(const PhProbePart* part, double rate_hz)
{
  return part->kind == PH_PROBE_TWO_TONES
           ? rate_hz >= ph_imd_min_rate_hz(part->test)
           : part->freq_hz <= TOP_RATIO * rate_hz;
}

double
ph_probe_marker_phase(double seconds)
{
  // A change of speed only moves such a hyperbolic chirp in time, so one
  // matched filter finds it under any clock.
  const double pole = PH_PROBE_MARKER_POLE_SECONDS;
  return -PH_TAU * PH_PROBE_MARKER_TOP_HZ * (pole - PH_PROBE_MARKER_SECONDS) *
         log(1.0 - seconds / pole);
}

static double
fade(const PhProbePart* part, double seconds)
{
  const double edge = ph_clamp(
    fmin(seconds - part->start, part->end - seconds) / FADE_SECONDS, 0.0, 1.0);
  return edge * edge * (3.0 - 2.0 * edge);
}

double
ph_probe_sweep_sample(const PhProbePart* sweep, double seconds, double rate_hz)
{
  // In the reply to an exponential sweep, the harmonics come well before the
  // impulse response (Farina, 2000).
  const double gain = fade(sweep, seconds);
  const double time_constant =
    (sweep->end - sweep->start) / log(sweep->freq_hz / SWEEP_LOW_HZ);
  const double freq_hz =
    SWEEP_LOW_HZ * exp((seconds - sweep->start) / time_constant);
  return gain > 0.0 && freq_hz < 0.5 * rate_hz
           ? gain * sin(PH_TAU * time_constant * (freq_hz - SWEEP_LOW_HZ))
           : 0.0;
}

static double
part_sample(const PhProbePart* part, double seconds, double rate_hz)
{
  const double time = seconds - part->start;
  const PhImdSpec* const pair = ph_imd_spec(part->test);
  switch (part->kind) {
  case PH_PROBE_SWEEP:
    return ph_probe_sweep_sample(part, seconds, rate_hz);
  case PH_PROBE_MARKER:
    return fade(part, seconds) * cos(ph_probe_marker_phase(time));
  case PH_PROBE_TWO_TONES:
    return fade(part, seconds) *
           (pair->share[0] * cos(PH_TAU * pair->freq_hz[0] * time) +
            pair->share[1] * cos(PH_TAU * pair->freq_hz[1] * time));
  default:
    return fade(part, seconds) * sin(PH_TAU * part->freq_hz * time);
  }
}

size_t
ph_probe_signal_frames(const PhProbeSignal* signal)
{
  return (size_t)ceil(signal->seconds * signal->rate_hz);
}

void
ph_probe_signal_write(const PhProbeSignal* signal, float* samples)
{
  const double rate_hz = signal->rate_hz;
  memset(samples, 0, ph_probe_signal_frames(signal) * sizeof *samples);
  for (int i = 0; i < signal->count; ++i) {
    const PhProbePart* const part = &signal->parts[i];
    const double peak = ph_from_db(part->level_db);
    const size_t first = (size_t)llround(part->start * rate_hz);
    if (part->kind == PH_PROBE_CAPTURE) {
      ph_capture_signal(samples + first, rate_hz, rate_hz, peak);
    } else if (part->kind != PH_PROBE_SILENCE &&
               ph_probe_part_fits(part, rate_hz)) {
      for (size_t n = first; (double)n < part->end * rate_hz; ++n) {
        samples[n] =
          (float)(peak * part_sample(part, (double)n / rate_hz, rate_hz));
      }
    }
  }
}
