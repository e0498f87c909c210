// LV2 has no atomic write of several ports, so a host may split a preset or a
// Basis switch over blocks. No split may be louder than the whole sounds.

#include "core/math/constants.h"
#include "core/math/poly.h"
#include "tests/plugin/rig.h"
#include "tests/support/runner.h"

#include <math.h>

#define MAX_OVERSHOOT_DB 1.0

/// The time in which a change is complete, at the longest block here.
#define CHANGE_SECONDS 0.4

typedef struct {
  float values[PH_INPUT_COUNT];
} Sound;

/// The Mono plugin's ports, by PhInput; NULL where it has none.
static float* ports[PH_INPUT_COUNT];
static TestPlugin* plugin;
static TestAudio input;
static TestAudio output;

static void
setup(void)
{
  plugin = test_open(PH_URI_MONO, TEST_RATE_HZ, "meter=0");
  for (PhInput i = 0; i < PH_INPUT_COUNT; ++i) {
    const PhControl* const control = ph_input_control(i);
    if (control->ports[PH_PLUGIN_MONO]) {
      ports[i] = test_plugin_port(plugin, control->symbol);
    }
  }
  input = test_sine(TEST_RATE_HZ, CHANGE_SECONDS, 220.0, -6.0);
  output = test_audio_copy(&input);
}

static void
teardown(void)
{
  test_audio_free(&input);
  test_audio_free(&output);
  test_plugin_free(plugin);
}

static Sound
preset(const char* label)
{
  ck_assert(test_plugin_load_preset(plugin, label));
  Sound sound = {{0}};
  for (PhInput i = 0; i < PH_INPUT_COUNT; ++i) {
    sound.values[i] = ports[i] ? *ports[i] : 0.0F;
  }
  return sound;
}

static Sound
in_other_basis(Sound sound)
{
  PhPoly curve = {.basis = (PhBasis)sound.values[PH_IN_BASIS]};
  for (int n = 0; n < PH_TERMS; ++n) {
    curve.c[n] = (double)sound.values[PH_IN_C0 + n];
  }
  curve = ph_poly_to_basis(&curve, (PhBasis)(1 - curve.basis));
  sound.values[PH_IN_BASIS] = (float)curve.basis;
  for (int n = 0; n < PH_TERMS; ++n) {
    sound.values[PH_IN_C0 + n] = (float)curve.c[n];
  }
  return sound;
}

/// Writes up to `count` of the ports that differ. Returns how many it wrote.
static int
write_ports(const Sound* sound, int count, bool backwards)
{
  int written = 0;
  for (int k = 0; k < PH_INPUT_COUNT && written < count; ++k) {
    const int i = backwards ? PH_INPUT_COUNT - 1 - k : k;
    if (ports[i] && *ports[i] != sound->values[i]) {
      *ports[i] = sound->values[i];
      ++written;
    }
  }
  return written;
}

/// Plays frames of the tone from `start`, and returns their peak.
static double
play(size_t start, size_t frames, size_t block)
{
  const TestAudio in = test_audio_part(&input, start, frames);
  const TestAudio out = test_audio_part(&output, start, frames);
  test_plugin_process(plugin, (const float* const*)in.channel, out.channel,
                      frames, block);
  return test_audio_peak(&out, 0);
}

/// Starts afresh with `sound`, and returns its steady peak. The tone's last
/// frame leads into its first.
static double
settle(const Sound* sound)
{
  const size_t quarter = input.frames / 4U;
  write_ports(sound, PH_INPUT_COUNT, false);
  test_plugin_reactivate(plugin);
  play(2U * quarter, quarter, TEST_BLOCK);
  return play(3U * quarter, quarter, TEST_BLOCK);
}

typedef struct {
  int first; ///< Ports that are written before the first block
  int later; ///< And before each later one
  bool backwards;
  size_t block;
} Split;

static double
change_peak(const Sound* from, const Sound* to, Split split)
{
  settle(from);
  double peak = 0.0;
  size_t at = 0U;
  for (int count = split.first; write_ports(to, count, split.backwards) > 0;
       count = split.later) {
    peak = fmax(peak, play(at, split.block, split.block));
    at += split.block;
  }
  return fmax(peak, play(at, input.frames - at, split.block));
}

static void
assert_no_burst(const Sound* from, const Sound* to, size_t block)
{
  const double to_peak = settle(to);
  const double limit_db =
    ph_to_db(fmax(to_peak, settle(from))) + MAX_OVERSHOOT_DB;
  const int count = write_ports(to, PH_INPUT_COUNT, false);
  ck_assert_int_ge(count, 3);

  for (int order = 0; order < 2; ++order) {
    for (int first = 1; first <= count; ++first) {
      const Split split = {first, count, order == 1, block};
      ASSERT_BELOW(ph_to_db(change_peak(from, to, split)), limit_db);
    }
    const Split one_by_one = {1, 1, order == 1, 64U};
    ASSERT_BELOW(ph_to_db(change_peak(from, to, one_by_one)), limit_db);
  }

  // The change was made, and not just put off.
  const TestAudio end =
    test_audio_span(&output, 0.75 * CHANGE_SECONDS, CHANGE_SECONDS);
  ASSERT_NEAR(ph_to_db(test_audio_peak(&end, 0)), ph_to_db(to_peak), 0.5);
}

static const size_t blocks[] = {64U, 1024U, 4096U};

START_TEST(a_basis_switch_may_be_split_anywhere)
{
  const Sound saved = preset(_i % 2 ? "Tanh gentle" : "Valve");
  const Sound other = in_other_basis(saved);
  assert_no_burst(&saved, &other, blocks[_i / 2]);
  assert_no_burst(&other, &saved, blocks[_i / 2]);
}
END_TEST

static const char* const music[] = {
  "Tanh gentle", "Exciter",   "Mid-hump overdrive",
  "Dark fuzz",   "Soft clip", "Sagging fuzz",
  "Tanh hot",    "Valve",     "Bass drive"};

START_TEST(a_preset_change_may_be_split_anywhere)
{
  const Sound from = preset(music[_i]);
  const Sound to = preset(music[(_i + 1) % COUNT(music)]);
  assert_no_burst(&from, &to, blocks[_i % COUNT(blocks)]);
}
END_TEST

// A fade of 24 dB in 0.3 s, in steps that are too large to pass at once.
START_TEST(automation_follows_within_70_ms)
{
  const size_t block = 256U;
  const double db_per_second = 80.0;
  const Sound neutral = preset("Neutral");
  const double full_db = ph_to_db(settle(&neutral));
  for (size_t at = 0U; at < 56U * block; at += block) {
    const double wanted_db = -db_per_second * (double)at / TEST_RATE_HZ;
    *ports[_i ? PH_IN_GAIN : PH_IN_DRIVE] = (float)wanted_db;
    const double lag_db =
      ph_to_db(play(at, block, block)) - full_db - wanted_db;
    ASSERT_NEAR(lag_db / db_per_second, 0.03, 0.04);
  }
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("bursts");
  tcase_add_checked_fixture(tests, setup, teardown);
  tcase_add_loop_test(tests, a_basis_switch_may_be_split_anywhere, 0,
                      2 * COUNT(blocks));
  tcase_add_loop_test(tests, a_preset_change_may_be_split_anywhere, 0,
                      COUNT(music));
  tcase_add_loop_test(tests, automation_follows_within_70_ms, 0, 2);
  return test_run("bursts", tests);
}
