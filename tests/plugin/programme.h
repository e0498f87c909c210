// Stand-ins for music, and their loudness. All is mono, at TEST_RATE_HZ.

#ifndef PH_TESTS_PLUGIN_PROGRAMME_H
#define PH_TESTS_PLUGIN_PROGRAMME_H

#include "tests/plugin/rig.h"

TestAudio
test_pink_noise(double peak_db);

/// A bar of synthetic drums, bass and chords.
TestAudio
test_band(double peak_db);

/// The K-weighted power of ITU-R BS.1770, without its gate or its offset.
double
test_loudness_db(const TestAudio* audio);

#endif
