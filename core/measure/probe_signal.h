// The signal that `probe` sends through a device. In order, it holds:
//
//   a marker, and a code that tells how the signal was made;
//   silence, for the noise, and a tone at -60 dBFS, for the dynamic range;
//   quiet tones across the band, for the frequency response;
//   a sweep, for the latency and the polarity;
//   one tone at rising levels, then tones across the band at the highest level;
//   the SMPTE and CCIF pairs;
//   the capture signal, for a model;
//   the marker again, whose distance from the first gives the clock.
//
// It is a function of time, and each part has the same place at every sample
// rate. A tone that is too high for the rate is left silent.

#ifndef PH_MEASURE_PROBE_SIGNAL_H
#define PH_MEASURE_PROBE_SIGNAL_H

#include "core/math/imd.h"

#include <stdbool.h>
#include <stddef.h>

#define PH_PROBE_DEFAULT_LEVEL_DB (-6.0)
#define PH_PROBE_MIN_LEVEL_DB (-60.0)
#define PH_PROBE_MAX_LEVEL_DB 48.0
#define PH_PROBE_MIN_RATE_HZ 8000.0

/// The frequency of the level steps and of the dynamic range's tone.
#define PH_PROBE_REFERENCE_HZ 997.0

/// That tone's level in dBFS, whatever the level of the rest.
#define PH_PROBE_RANGE_TONE_DB (-60.0)

#define PH_PROBE_MAX_PARTS 112

/// The marker's frequency rises as 1/(PH_PROBE_MARKER_POLE_SECONDS - t).
#define PH_PROBE_MARKER_SECONDS 0.3
#define PH_PROBE_MARKER_POLE_SECONDS (PH_PROBE_MARKER_SECONDS * 8.0 / 7.0)
#define PH_PROBE_MARKER_TOP_HZ 3200.0

/// The code is a row of tones, each of which stands for one hexadecimal digit.
#define PH_PROBE_DIGITS 14
#define PH_PROBE_DIGIT_VALUES 16

typedef enum {
  PH_PROBE_MARKER,
  PH_PROBE_DIGIT,
  PH_PROBE_SILENCE,
  PH_PROBE_RANGE_TONE,
  PH_PROBE_RESPONSE,
  PH_PROBE_SWEEP,
  PH_PROBE_LEVEL_STEP,
  PH_PROBE_FREQ_STEP,
  PH_PROBE_TWO_TONES,
  PH_PROBE_CAPTURE,
} PhProbeKind;

/// Times are in seconds from the start of the signal.
typedef struct {
  PhProbeKind kind;
  double start;
  double end;
  double read_start; ///< The span to measure, by when the device has settled
  double read_end;
  double level_db; ///< Of its peak
  double freq_hz;  ///< Of a tone, which is a sine from `start`; a sweep's top
  PhImdTest test;  ///< Of two tones
} PhProbePart;

typedef struct {
  double level_db; ///< The highest peak
  double rate_hz;  ///< The rate that it was made at
  double seconds;
  int count;
  PhProbePart parts[PH_PROBE_MAX_PARTS];
} PhProbeSignal;

/// Lays the signal out. The level is rounded to 0.001 dB, as the code holds it.
void
ph_probe_signal_init(PhProbeSignal* signal, double level_db, double rate_hz);

/// The same from the digits of a code. Returns false if they are no code.
bool
ph_probe_signal_decode(PhProbeSignal* signal, const int* digits);

/// The frequency of the tone that stands for a digit.
double
ph_probe_digit_hz(int value);

/// The first part of a kind. Parts of one kind follow each other.
const PhProbePart*
ph_probe_first_part(const PhProbeSignal* signal, PhProbeKind kind);

/// Whether audio at `rate_hz` can hold the part.
bool
ph_probe_part_fits(const PhProbePart* part, double rate_hz);

/// The marker's phase in radians, `seconds` after it starts.
double
ph_probe_marker_phase(double seconds);

/// The sweep at a time in the signal, for a peak of 1. It is 0 outside it, and
/// where it is too high for `rate_hz`.
double
ph_probe_sweep_sample(const PhProbePart* sweep, double seconds, double rate_hz);

size_t
ph_probe_signal_frames(const PhProbeSignal* signal);

/// Writes that many samples.
void
ph_probe_signal_write(const PhProbeSignal* signal, float* samples);

#endif
