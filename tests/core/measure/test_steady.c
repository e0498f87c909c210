// The finder of steady tones, on recordings made here from a formula.

#include "core/math/constants.h"
#include "core/measure/steady.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define RATE 48000.0

/// Harmonics 2 and 3 are 0.6 and 0.8 of this, times the envelope's square.
#define THD 0.001

typedef struct {
  double* samples;
  size_t length;
} Tape;

typedef struct {
  double freq_hz;
  double amplitude;
  double start;
  double seconds; ///< Fades included
  double fade_in;
  double fade_out;
  double wander; ///< The clock's peak error, which swings twice a second
  double thd;    ///< 0 for THD
} Note;

static Tape
blank(double seconds)
{
  const size_t length = (size_t)lround(seconds * RATE);
  double* const samples = calloc(length, sizeof(double));
  if (!samples) {
    abort();
  }
  return (Tape){samples, length};
}

static void
add_note(Tape tape, Note note)
{
  const size_t first = (size_t)lround(note.start * RATE);
  const size_t length = (size_t)lround(note.seconds * RATE);
  for (size_t i = 0; i < length && first + i < tape.length; ++i) {
    const double t = (double)i / RATE;
    const double clock =
      t + note.wander * sin(2.0 * PH_TAU * t) / (2.0 * PH_TAU);
    const double angle = PH_TAU * note.freq_hz * clock + 0.3;
    const double gain = fmin(
      1.0, fmin((t + 1e-9) / note.fade_in, (note.seconds - t) / note.fade_out));
    const double thd = (note.thd > 0.0 ? note.thd : THD) * gain * gain;
    tape.samples[first + i] +=
      note.amplitude * gain *
      (cos(angle) + thd * (0.6 * cos(2 * angle + 1) + 0.8 * cos(3 * angle)));
  }
}

/// DC, mains hum at -70 dBFS, and rounding to 16 bits with dither.
static void
add_dirt(Tape tape)
{
  TestRandom random = 5;
  for (size_t i = 0; i < tape.length; ++i) {
    const double angle = PH_TAU * 50.0 * (double)i / RATE;
    const double x =
      tape.samples[i] + 0.01 + 3e-4 * sin(angle) + 5e-5 * sin(3 * angle);
    tape.samples[i] = round(x * 32768.0 + test_uniform(&random, -0.5, 0.5) +
                            test_uniform(&random, -0.5, 0.5)) /
                      32768.0;
  }
}

static PhMeter* meter;
static PhSteady* finder;

static void
free_finder(void)
{
  ph_steady_free(finder);
  ph_meter_free(meter);
  finder = NULL;
  meter = NULL;
}

/// Feeds the tape in random chunks, and frees it.
static const PhMainTone*
find(Tape tape, double freq_hz, TestRandom random)
{
  free_finder();
  meter = ph_steady_meter_new(RATE);
  finder = ph_steady_new(meter, RATE, &(PhMeterOptions){.freq_hz = freq_hz});
  for (size_t done = 0; done < tape.length;) {
    const size_t most = (size_t)test_integer(&random, 0, 20000);
    const size_t count = most < tape.length - done ? most : tape.length - done;
    ph_steady_feed(finder, tape.samples + done, count, 1);
    done += count;
  }
  free(tape.samples);
  return ph_steady_finish(finder);
}

static void
assert_reads(const PhMainTone* result, Note note, double tolerance_db)
{
  const PhSpectrum* const spectrum = &result->tone.measurement.spectrum;
  ck_assert_int_eq(result->status, PH_STEADY_FOUND);
  ASSERT_NEAR(spectrum->freq_hz, note.freq_hz, 1e-4 * note.freq_hz);
  ASSERT_NEAR(ph_to_db(cabs(spectrum->h[1])), ph_to_db(note.amplitude),
              tolerance_db);
  ASSERT_NEAR(ph_to_db(spectrum->thd),
              ph_to_db(note.thd > 0.0 ? note.thd : THD), tolerance_db);
}

static const Note clean_notes[] = {
  {.freq_hz = 40.0, .amplitude = 0.5, .seconds = 0.1},
  {.freq_hz = 40.0, .amplitude = 0.5, .seconds = 0.1, .thd = 1e-7},
  {.freq_hz = 997.0, .amplitude = 1.0, .seconds = 0.1, .thd = 1e-7},
  {.freq_hz = 997.0, .amplitude = 1e-4, .seconds = 0.5},
  {.freq_hz = 6001.0, .amplitude = 0.5, .seconds = 0.8, .thd = 0.1},
  {.freq_hz = 10.5, .amplitude = 0.5, .seconds = 2.0},
  {.freq_hz = 1000.0, .amplitude = 0.5, .seconds = 3.0, .thd = 1e-7},
};

START_TEST(a_clean_file_of_any_length_reads_exactly)
{
  const Tape tape = blank(clean_notes[_i].seconds);
  add_note(tape, clean_notes[_i]);
  const PhMainTone* const result = find(tape, 0.0, 1);
  assert_reads(result, clean_notes[_i], 0.001);
  ck_assert(!result->varies && result->other_hz == 0.0 &&
            !ph_steady_tone_is_clipped(&result->tone));
}
END_TEST

static const Note exported_notes[] = {
  {997.0, 0.5, 1.0, 3.0, 0.0, 0.0, 20e-6, 0.0},
  {997.0, 0.5, 0.7, 4.0, 0.5, 1.5, 20e-6, 0.0},
  {6100.0, 0.5, 0.31, 3.0, 0.05, 0.05, 20e-6, 0.0},
  {83.0, 0.5, 2.03, 3.0, 0.2, 0.2, 20e-6, 0.01},
  {440.0, 0.5, 0.5, 1.0, 0.2, 0.2, 20e-6, 0.01},
  {997.0, 0.5, 1.5, 2.4, 1.0, 1.0, 0.0, 0.01},
  {997.0, 0.5, 3.0, 0.7, 0.005, 0.4, 0.0, 0.01},
  {997.0, 0.1, 4.1, 0.1, 0.0, 0.0, 0.0, 0.03},
  {440.0, 0.5, 2.2, 0.25, 0.02, 0.02, 0.0, 0.01},
};

START_TEST(the_steady_part_of_an_export_is_found)
{
  const Note note = exported_notes[_i];
  const Tape tape = blank(6.0);
  add_note(tape, note);
  add_dirt(tape);
  const PhMainTone* const result = find(tape, 0.0, 2);
  assert_reads(result, note, 0.02);
  ck_assert(!result->varies && !result->tone.wavers && result->other_hz == 0.0);
  ASSERT_NEAR(result->tone.measurement.spectrum.dc, 0.01, 1e-4);

  // A frame's window hides the last few hundredths of a second.
  const double start = (double)result->tone.span.start / RATE;
  const double end = start + (double)ph_range_length(result->tone.span) / RATE;
  ASSERT_BELOW(note.start + note.fade_in - start, 0.06);
  ASSERT_BELOW(end - (note.start + note.seconds - note.fade_out), 0.06);
}
END_TEST

START_TEST(a_short_tone_beats_hum_that_has_more_energy)
{
  const Note note = {.freq_hz = 1234.0,
                     .amplitude = 0.1,
                     .start = 31.3,
                     .seconds = 0.1,
                     .thd = 0.1};
  const Tape tape = blank(60.0);
  add_note(tape, (Note){.freq_hz = 60.0, .amplitude = 0.005, .seconds = 60.0});
  add_note(tape, note);
  assert_reads(find(tape, 0.0, 3), note, 0.05);
}
END_TEST

START_TEST(loud_hum_does_not_make_a_short_tone_a_note)
{
  const Note note = {
    .freq_hz = 997.0, .amplitude = 0.5, .start = 3.0, .seconds = 0.3};
  const Tape tape = blank(5.0);
  add_note(tape, (Note){.freq_hz = 60.0, .amplitude = 0.07, .seconds = 5.0});
  add_note(tape, note);
  assert_reads(find(tape, 0.0, 19), note, 0.02);
}
END_TEST

START_TEST(averaging_keeps_the_noise_and_lowers_its_floor)
{
  const Note note = {
    .freq_hz = 100.0, .amplitude = 0.5, .seconds = 20.0, .thd = 1e-4};
  const Tape tape = blank(note.seconds);
  TestRandom random = 6;
  add_note(tape, note);
  for (size_t i = 0; i < tape.length; ++i) {
    tape.samples[i] += test_uniform(&random, -1e-4, 1e-4);
  }

  // In one frame, the noise on 199 harmonics would add 0.5 dB to the THD.
  const PhMainTone* const result = find(tape, 0.0, 4);
  assert_reads(result, note, 0.05);
  const double noise = 2.0 * (1e-8 / 3.0) * (19980.0 / 24000.0);
  ASSERT_NEAR(10.0 * log10(result->tone.measurement.noise_power / noise), 0.0,
              0.05);
  ASSERT_BELOW(note.seconds - (double)ph_range_length(result->tone.span) / RATE,
               2.0);
}
END_TEST

START_TEST(the_samples_are_those_at_the_spans_start)
{
  const Note note = exported_notes[_i ? 8 : 1];
  const Tape tape = blank(6.0);
  const Tape copy = blank(6.0);
  add_note(tape, note);
  add_note(copy, note);
  const PhMainTone* const result = find(tape, 0.0, 7);
  ck_assert_uint_ge(result->tone.sample_count,
                    _i ? ph_range_length(result->tone.span) : 40000);
  ck_assert_mem_eq(result->tone.samples, copy.samples + result->tone.span.start,
                   result->tone.sample_count * sizeof(double));
  free(copy.samples);
}
END_TEST

START_TEST(a_change_of_level_or_thd_is_not_averaged_over)
{
  const Note longer = {
    .freq_hz = 1000.0, .amplitude = 0.5, .start = 1.5, .seconds = 3.0};
  const Tape tape = blank(4.5);
  add_note(tape, (Note){.freq_hz = 1000.0,
                        .amplitude = _i ? 0.4 : 0.5,
                        .seconds = 1.5,
                        .thd = _i ? THD : 2.0 * THD});
  add_note(tape, longer);
  const PhMainTone* const result = find(tape, 0.0, 8);
  assert_reads(result, longer, 0.001);
  ck_assert(result->varies);
}
END_TEST

static Tape
scale(int notes, double seconds)
{
  const Tape tape = blank(notes * seconds);
  for (int i = 0; i < notes; ++i) {
    add_note(tape, (Note){440.0 * pow(2.0, i / 6.0), i == 1 ? 0.5 : 0.4,
                          i * seconds, seconds, 0.005, 0.005, 0.0, 0.0});
  }
  return tape;
}

START_TEST(a_second_tone_is_named)
{
  const PhMainTone* const result = find(scale(2, 1.5), 0.0, 9);
  assert_reads(result, (Note){.freq_hz = 493.8833, .amplitude = 0.5}, 0.001);
  ASSERT_NEAR(result->other_hz, 440.0, 0.1);
}
END_TEST

START_TEST(a_melody_is_no_tone_unless_a_note_is_asked_for)
{
  static const double seconds[] = {0.12, 0.25, 0.5, 1.0};
  ck_assert_int_ne(find(scale(8, seconds[_i]), 0.0, 10)->status,
                   PH_STEADY_FOUND);
  assert_reads(find(scale(4, 1.2), 440.0, 11),
               (Note){.freq_hz = 440.0, .amplitude = 0.4}, 0.001);
}
END_TEST

START_TEST(other_sounds_are_no_tone)
{
  const Tape tape = blank(6.0);
  TestRandom random = 12;
  for (size_t i = 0; i < tape.length; ++i) {
    const double t = (double)i / RATE;
    const double noise = test_uniform(&random, -0.3, 0.3);
    const double sounds[] = {
      0.25,
      noise,
      exp(-3.0 * t) * sin(PH_TAU * 330.0 * t),      // A plucked note
      sin(PH_TAU * 100.0 * pow(2.0, t) / log(2.0)), // A sweep
      sin(PH_TAU * 261.6 * t) + sin(PH_TAU * 329.6 * t) +
        sin(PH_TAU * 392.0 * t),
      (t > 3.0 ? noise : 0.0) +
        1e-3 * sin(PH_TAU * 50.0 * t), // Hum, then noise
    };
    tape.samples[i] = sounds[_i];
  }
  const PhSteadyStatus status = find(tape, 0.0, 13)->status;
  ck_assert_int_ne(status, PH_STEADY_FOUND);
  ck_assert((status == PH_STEADY_SILENT) == (_i == 0));
}
END_TEST

static const struct {
  double freq_hz;
  double time;
  size_t lost;  ///< Samples that are cut out
  size_t muted; ///< Samples that are turned down, by `gain`
  double gain;
} breaks[] = {
  {997.0, 1.5, 1, 0, 0.0},     {6500.0, 1.61, 1, 0, 0.0},
  {100.0, 0.9, 0, 48, 0.0},    {997.0, 1.3, 0, 4800, 0.0},
  {997.0, 1.3, 0, 40000, 0.0}, {440.0, 2.0, 0, 1, -20.0},
  {3150.0, 1.0, 0, 2400, 0.7}, {6000.0, 30.1, 3, 0, 0.0},
};

START_TEST(a_break_is_found_and_left_out)
{
  const Note note = {.freq_hz = breaks[_i].freq_hz,
                     .amplitude = 0.5,
                     .seconds = breaks[_i].time + 2.0};
  Tape tape = blank(note.seconds);
  add_note(tape, note);
  double* const at = tape.samples + lround(breaks[_i].time * RATE);
  for (size_t i = 0; i < breaks[_i].muted; ++i) {
    at[i] *= breaks[_i].gain;
  }
  tape.length -= breaks[_i].lost;
  memmove(at, at + breaks[_i].lost,
          (size_t)(tape.samples + tape.length - at) * sizeof *at);

  const PhMainTone* const result = find(tape, 0.0, 15);
  assert_reads(result, note, 0.001);
  ck_assert_int_eq(result->tone.breaks, 1);
  ASSERT_NEAR((double)result->tone.first_break / RATE, breaks[_i].time, 0.015);
  ck_assert(!result->tone.wavers && !result->varies);
  ASSERT_BELOW(-ph_measurement_snr_db(&result->tone.measurement), -140.0);
}
END_TEST

START_TEST(a_tone_is_measured_between_frequent_dropouts)
{
  const Note note = {.freq_hz = 997.0, .amplitude = 0.5, .seconds = 3.0};
  const Tape tape = blank(note.seconds);
  add_note(tape, note);
  for (size_t i = 1; i <= 8; ++i) {
    memset(tape.samples + 16000 * i, 0, 128 * sizeof(double));
  }
  const PhMainTone* const result = find(tape, 0.0, 16);
  assert_reads(result, note, 0.001);
  ck_assert_int_eq(result->tone.breaks, 8);
}
END_TEST

START_TEST(clicks_before_a_quiet_tone_do_no_harm)
{
  const Note note = {
    .freq_hz = 997.0, .amplitude = 0.01, .start = 0.2, .seconds = 0.2};
  const Tape tape = blank(0.6);
  add_note(tape, note);
  tape.samples[100] = 1.0;
  tape.samples[3000] = -1.0;
  const PhMainTone* const result = find(tape, 0.0, 17);
  assert_reads(result, note, 0.001);
  ck_assert_int_eq(result->tone.breaks, 0);
}
END_TEST

START_TEST(a_named_tone_beats_a_longer_harmonic_of_hum)
{
  const Note note = {
    .freq_hz = 150.0, .amplitude = 1e-3, .start = 2.0, .seconds = 0.5};
  const Tape tape = blank(2.5);

  // In the second case, the harmonic is the strongest part of the hum.
  add_note(
    tape,
    (Note){.freq_hz = 50.0, .amplitude = 0.002, .seconds = 2.0, .thd = 0.5});
  add_note(tape,
           (Note){.freq_hz = 150.0, .amplitude = 0.004 * _i, .seconds = 2.0});
  add_note(tape, note);
  assert_reads(find(tape, 150.0, 18), note, 0.001);
}
END_TEST

START_TEST(two_cycles_are_too_short)
{
  const Tape tape = blank(_i ? 0.05 : 2.0 / RATE);
  add_note(tape, (Note){.freq_hz = 40.0, .amplitude = 0.5, .seconds = 1.0});
  ck_assert_int_eq(find(tape, 0.0, 14)->status, PH_STEADY_TOO_SHORT);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("steady");
  tcase_add_checked_fixture(tests, NULL, free_finder);
  tcase_add_loop_test(tests, a_clean_file_of_any_length_reads_exactly, 0,
                      COUNT(clean_notes));
  tcase_add_loop_test(tests, the_steady_part_of_an_export_is_found, 0,
                      COUNT(exported_notes));
  tcase_add_test(tests, a_short_tone_beats_hum_that_has_more_energy);
  tcase_add_test(tests, loud_hum_does_not_make_a_short_tone_a_note);
  tcase_add_test(tests, averaging_keeps_the_noise_and_lowers_its_floor);
  tcase_add_loop_test(tests, the_samples_are_those_at_the_spans_start, 0, 2);
  tcase_add_loop_test(tests, a_change_of_level_or_thd_is_not_averaged_over, 0,
                      2);
  tcase_add_test(tests, a_second_tone_is_named);
  tcase_add_loop_test(tests, a_melody_is_no_tone_unless_a_note_is_asked_for, 0,
                      4);
  tcase_add_loop_test(tests, other_sounds_are_no_tone, 0, 6);
  tcase_add_loop_test(tests, a_break_is_found_and_left_out, 0, COUNT(breaks));
  tcase_add_test(tests, a_tone_is_measured_between_frequent_dropouts);
  tcase_add_test(tests, clicks_before_a_quiet_tone_do_no_harm);
  tcase_add_loop_test(tests, a_named_tone_beats_a_longer_harmonic_of_hum, 0, 2);
  tcase_add_loop_test(tests, two_cycles_are_too_short, 0, 2);
  return test_run("steady", tests);
}
