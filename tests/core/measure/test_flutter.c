// Tones with wow and flutter, through the finder, the live meter and the IMD
// meter.

#include "core/math/constants.h"
#include "core/measure/imd_meter.h"
#include "core/measure/live_meter.h"
#include "core/measure/steady.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <math.h>

#define RATE 48000.0

static double samples[(size_t)(6 * 48000)];

typedef struct {
  double freq_hz;
  double deviation; ///< The peak change of speed
  double rate_hz;   ///< Of that change
  double noise;     ///< The peak of uniform noise
  double waver;     ///< The peak change of level
} Transport;

/// The time on the tape that is played at frame `n`.
static double
tape_time(Transport transport, size_t n)
{
  const double t = (double)n / RATE;
  const double omega = PH_TAU * transport.rate_hz;
  return t + transport.deviation * sin(omega * t + 0.4) / omega;
}

/// Plays a tone whose harmonics 2 and 3 come to -40 dB. Returns the frames
/// made.
static size_t
play_tone(Transport transport, double seconds)
{
  TestRandom random = 3;
  const size_t frames = (size_t)(seconds * RATE);
  for (size_t n = 0; n < frames; ++n) {
    const double angle = PH_TAU * transport.freq_hz * tape_time(transport, n);
    const double level =
      0.5 + 0.5 * transport.waver * sin(8.0 * (double)n / RATE);
    samples[n] =
      level * (sin(angle) + 0.006 * cos(2 * angle) + 0.008 * sin(3 * angle)) +
      test_uniform(&random, -transport.noise, transport.noise);
  }
  return frames;
}

// clang-format off
static const Transport transports[] = {
  {3150.0, 0.001, 4.0,  0.0,  0.0},  {3150.0, 0.005, 0.2, 0.0,  0.0},
  {3150.0, 0.005, 10.0, 0.0,  0.0},  {6500.0, 0.005, 1.0, 1e-3, 0.0},
  {1000.0, 0.005, 10.0, 3e-3, 0.0},  {315.0,  0.005, 0.6, 1e-3, 0.0},
  {100.0,  0.005, 4.0,  1e-4, 0.0},  {1000.0, 0.002, 6.0, 1e-3, 0.02},
};
// clang-format on

/// The result lasts until the next call.
static const PhMainTone*
find_tone(size_t frames)
{
  static PhMainTone result;
  PhMeter* const meter = ph_steady_meter_new(RATE);
  PhSteady* const finder = ph_steady_new(meter, RATE, &(PhMeterOptions){0});
  ph_steady_feed(finder, samples, frames, 1);
  result = *ph_steady_finish(finder);
  ph_steady_free(finder);
  ph_meter_free(meter);
  ck_assert_int_eq(result.status, PH_STEADY_FOUND);
  return &result;
}

START_TEST(a_recording_reads_as_if_its_speed_were_steady)
{
  const Transport transport = transports[_i];
  const size_t frames =
    play_tone(transport, transport.rate_hz < 1.0 ? 5.4 : 2.4);
  const PhMainTone* const result = find_tone(frames);
  const PhMeasurement* const measured = &result->tone.measurement;

  ck_assert(!result->varies && !result->tone.wavers &&
            result->tone.breaks == 0);
  ASSERT_NEAR(ph_to_db(measured->spectrum.thd), -40.0, 0.05);
  ASSERT_NEAR(sqrt(2.0) * measured->flutter / transport.deviation, 1.0, 0.05);
  if (transport.noise > 0.0) {
    const double noise = transport.noise * sqrt(2.0 / 3.0 * 19980.0 / 24000.0);
    ASSERT_NEAR(ph_measurement_snr_db(measured), ph_to_db(0.5 / noise), 0.2);
  } else {
    ASSERT_BELOW(-ph_measurement_snr_db(measured), -90.0);
  }
}
END_TEST

// The ends of a recording are measured as short tones, which show little of the
// flutter. Each length puts them at another phase of it.
START_TEST(fast_flutter_neither_breaks_nor_splits_a_tone)
{
  const Transport transport = {_i % 2 ? 100.0 : 440.0, 0.005, 4.0 + _i % 7,
                               1e-5, 0.0};
  const size_t frames = play_tone(transport, 0.5 + 0.083 * _i);
  const PhMainTone* const result = find_tone(frames);
  ck_assert(!result->varies && result->tone.breaks == 0);
  ASSERT_NEAR(ph_to_db(result->tone.measurement.spectrum.thd), -40.0, 0.05);
}
END_TEST

START_TEST(wow_leaves_a_harmonic_at_the_bands_top_in_the_count)
{
  const size_t frames = (size_t)(2.0 * RATE);
  for (size_t n = 0; n < frames; ++n) {
    const double angle =
      PH_TAU * 1e4 * tape_time((Transport){1e4, 0.005, 0.5, 0.0, 0.0}, n);
    samples[n] = 0.5 * sin(angle) + 0.005 * cos(2.0 * angle);
  }
  ASSERT_NEAR(find_tone(frames)->tone.measurement.spectrum.thd, 0.01, 1e-5);
}
END_TEST

// Harmonics 47 and 49 of these tones fold back to both sides of the
// fundamental.
START_TEST(aliases_beside_a_tone_are_no_flutter)
{
  static const double freqs_hz[] = {997.0, 999.0, 999.7, 999.9, 1000.2};
  for (size_t n = 0; n < 20000; ++n) {
    const double angle = PH_TAU * freqs_hz[_i] * (double)n / RATE;
    samples[n] = ph_clamp(30.0 * sin(angle), -0.5, 0.5);
  }
  PhMeter* const meter = ph_meter_new(RATE, 20000);
  ASSERT_NEAR(
    ph_meter_run(meter, samples, 20000, &(PhMeterOptions){0})->flutter, 0.0,
    0.0);
  ph_meter_free(meter);
}
END_TEST

START_TEST(the_live_meter_locks_and_stays_locked)
{
  const Transport low = {40.0, 0.005, 3.0, 1e-4, 0.0};
  const Transport transport = _i < COUNT(transports) ? transports[_i] : low;
  const size_t frames =
    play_tone(transport, transport.rate_hz < 1.0 ? 5.4 : 2.4);
  PhLiveMeter* const meter = ph_live_meter_new(RATE);
  for (size_t n = 0; n < frames; n += 200) {
    float block[200];
    for (size_t i = 0; i < 200; ++i) {
      block[i] = (float)samples[n + i];
    }
    ph_live_meter_feed(meter, block, 200, &(PhMeterOptions){0});
    if ((double)n > RATE) {
      const PhMeasurement* const reading = ph_live_meter_reading(meter);
      ck_assert_msg(reading != NULL, "not locked at frame %zu", n);
      ASSERT_NEAR(ph_to_db(reading->spectrum.thd), -40.0, 0.5);
    }
  }
  ph_live_meter_free(meter);
}
END_TEST

START_TEST(a_sideband_of_hum_or_a_wavering_level_is_no_flutter)
{
  for (size_t n = 0; n < 20000; ++n) {
    const double angle = PH_TAU * (double)n / RATE;
    samples[n] = sin(1000.0 * angle) + 1e-3 * sin(1012.0 * angle) +
                 (_i ? 1e-3 * sin(988.0 * angle) : 0.0);
  }
  PhMeter* const meter = ph_meter_new(RATE, 20000);
  const PhMeasurement* const measured =
    ph_meter_run(meter, samples, 20000, &(PhMeterOptions){0});
  ASSERT_NEAR(measured->flutter, 0.0, 0.0);
  ASSERT_NEAR(ph_measurement_snr_db(measured), _i ? 56.99 : 60.0, 0.05);
  ph_meter_free(meter);
}
END_TEST

// The totals for x + 0.1x² + 0.1x³ are worked by hand in the tests of the
// prediction.
START_TEST(intermodulation_is_read_from_a_fast_and_fluttering_tape)
{
  static const double totals[] = {0.169782, 0.169782, 0.0295858};
  const PhImdSpec* const spec = ph_imd_spec((PhImdTest)_i);
  const double rate_hz = 3.0 * RATE;
  const size_t frames = (size_t)(1.9 * rate_hz);
  for (size_t n = 0; n < frames; ++n) {
    const double time =
      1.004 * tape_time((Transport){0.0, 0.001, 4.0 / 3.0, 0.0, 0.0}, n) / 3.0;
    const double x = spec->share[0] * sin(PH_TAU * spec->freq_hz[0] * time) +
                     spec->share[1] * sin(PH_TAU * spec->freq_hz[1] * time);
    samples[n] = x + 0.1 * x * x + 0.1 * x * x * x;
  }

  PhImdMeter* const meter = ph_imd_meter_new((PhImdTest)_i, rate_hz);
  ph_imd_meter_feed(meter, samples, frames);
  const PhImdMeasurement* const measured = ph_imd_meter_finish(meter);
  ck_assert_ptr_nonnull(measured);
  ASSERT_NEAR(ph_to_db(measured->imd.total / totals[_i]), 0.0, 0.02);
  ASSERT_NEAR(measured->clock_ppm, 4000.0, 30.0);
  ph_imd_meter_free(meter);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("flutter");
  tcase_add_loop_test(tests, a_recording_reads_as_if_its_speed_were_steady, 0,
                      COUNT(transports));
  tcase_add_loop_test(tests, fast_flutter_neither_breaks_nor_splits_a_tone, 0,
                      20);
  tcase_add_test(tests, wow_leaves_a_harmonic_at_the_bands_top_in_the_count);
  tcase_add_loop_test(tests, aliases_beside_a_tone_are_no_flutter, 0, 5);
  tcase_add_loop_test(tests, the_live_meter_locks_and_stays_locked, 0,
                      COUNT(transports) + 1);
  tcase_add_loop_test(
    tests, a_sideband_of_hum_or_a_wavering_level_is_no_flutter, 0, 2);
  tcase_add_loop_test(tests,
                      intermodulation_is_read_from_a_fast_and_fluttering_tape,
                      0, PH_IMD_TEST_COUNT);
  return test_run("flutter", tests);
}
