// The signals that the speed is measured on.

#ifndef PH_TESTS_BENCH_INPUTS_H
#define PH_TESTS_BENCH_INPUTS_H

#include "tests/plugin/rig.h"

/// Each input lasts for whole blocks and for 16 of the meter's frames.
#define INPUT_SECONDS 4.0

typedef enum {
  INPUT_MUSIC,       ///< Drums, bass and chords that peak at -6 dBFS
  INPUT_GUITAR,      ///< Strummed chords that peak at -6 dBFS
  INPUT_NOISE,       ///< White, and uniform up to full scale
  INPUT_QUIET_NOISE, ///< The same, 18 dB down
  INPUT_SINE,        ///< 997 Hz at -6 dBFS
  INPUT_COUNT,
} Input;

/// The signal is in the first channel. Free the result.
TestAudio
input_new(Input input);

#endif
