// What the tests of devices share. Meson gives the path of send.c's program as
// SEND, and the folder of the bundle fixture.lv2 as LV2_PATH.

#ifndef PH_TESTS_CLI_DEVICE_REPLY_H
#define PH_TESTS_CLI_DEVICE_REPLY_H

#include <stddef.h>

/// Makes in.wav: 0.25 s of silence, then 0.25 s of a sweep at half of full
/// scale.
#define TEST_MAKE_SIGNAL \
  "sox -n -r 48k -e float in.wav synth 0.25 sine 100-5k vol 0.5 pad 0.25"

/// The DEVICE options follow this.
#define TEST_SEND "\"$SEND\" in.wav out.wav "

/// Asserts that out.wav is in.wav times `gain`, with a second of silence added,
/// and returns its delay in frames.
size_t
test_assert_reply(double gain);

#endif
