// Past the limit, the output is that of a clip and a curve in continuous time.

#include "core/dsp/kernels.h"
#include "core/math/constants.h"
#include "tests/core/quadrature.h"
#include "tests/core/rig.h"
#include "tests/support/runner.h"

#include <stdlib.h>

#define RATE_HZ 48000.0

static const double rates[] = {44100.0, RATE_HZ, 96000.0};

/// A plain clip, a lopsided cubic with a corner at each limit, and tanh(4x).
static const PhPoly curves[] = {
  {PH_BASIS_POWER, {0, 1}},
  {PH_BASIS_POWER, {0, 1.1, 0.2, -0.25}},
  {PH_BASIS_CHEBYSHEV,
   {0, 1.2381, 0, -0.3365, 0, 0.1417, 0, -0.0642, 0, 0.0297, 0, -0.0138, 0,
    0.0064, 0, -0.003}},
};

static PhSettings
driven(const PhPoly* curve, double drive_db, int factor)
{
  PhSettings settings = rig_chebyshev(1);
  settings.path.curve = *curve;
  settings.path.drive_db = drive_db;
  settings.path.oversampling = factor;
  return settings;
}

static PhEngine*
audio_engine(double rate_hz, const PhSettings* settings, int set)
{
  PhEngine* const engine =
    ph_engine_new_with_kernels(rate_hz, 1, PH_ENGINE_AUDIO, set);
  ph_engine_set(engine, settings);
  return engine;
}

/// What each factor holds for a plain clip and for tanh(4x), in dBFS, for tones
/// up to 10 kHz and above.
static const struct {
  int factor;
  double limits_db[2][2];
} factors[] = {
  {2, {{-100, -90}, {-95, -90}}},
  {4, {{-120, -110}, {-120, -110}}},
  {8, {{-120, -110}, {-120, -110}}},
  {16, {{-120, -110}, {-120, -110}}},
};

START_TEST(a_clipped_sine_does_not_alias)
{
  static const double drives_db[] = {0.1, 6.0, 12.0, 24.0, 36.0};
  const double rate_hz = rates[_i % COUNT(rates)];
  const int f = _i / COUNT(rates) % COUNT(factors);
  const int bent = _i / COUNT(rates) / COUNT(factors);
  for (int set = 0; ph_kernels(set); ++set) {
    for (int d = 0; d < COUNT(drives_db); ++d) {
      const PhSettings settings =
        driven(&curves[bent ? 2 : 0], drives_db[d], factors[f].factor);
      PhEngine* const engine = audio_engine(rate_hz, &settings, set);
      for (int i = 1; i <= 4; ++i) {
        const double freq_hz = 4999.1 * i - 317.3 * d;
        const double level_db =
          rig_spur_db(engine, 4096U, rate_hz, freq_hz, 0.3);
        ASSERT_BELOW(level_db, factors[f].limits_db[bent][i > 2]);
      }
      ph_engine_free(engine);
    }
  }
}
END_TEST

// A click is an error in the waveform. These signals repeat, so that a dense
// sum over one period gives each harmonic of the true output.
#define PERIOD 120
#define HARMONICS 50 ///< Up to 20 kHz

typedef struct {
  double complex h[HARMONICS + 1];
} Series;

static double
series_at(const Series* series, double frame)
{
  const double complex turn = ph_cis(PH_TAU * frame / PERIOD);
  double complex sum = 0.0;
  for (int k = HARMONICS; k >= 0; --k) {
    sum = sum * turn + series->h[k];
  }
  return creal(sum);
}

/// Adds one of `points` values that are spread evenly over the period.
static void
add_point(Series* series, int index, int points, double value)
{
  const double complex turn = ph_cis(-PH_TAU * index / points);
  double complex term = 2.0 * value / points;
  for (int k = 0; k <= HARMONICS; ++k) {
    series->h[k] += k > 0 ? term : 0.5 * term;
    term *= turn;
  }
}

/// Asserts that the output stays this close to the truth, in dBFS.
static void
check_waveform(const Series* in, const PhPoly* curve, double limit_db)
{
  // The sum's own error is in proportion to the signal's size, and to the
  // square of the step. These points a frame hold it near -120 dB.
  double size = 0.0;
  for (int k = 1; k <= HARMONICS; ++k) {
    size += cabs(in->h[k]);
  }
  const int density = (int)(160.0 * sqrt(size));
  Series less_truth = {{0.0}};
  for (int i = 0; i < PERIOD * density; ++i) {
    const double x = ph_clamp(series_at(in, (double)i / density), -1.0, 1.0);
    add_point(&less_truth, i, PERIOD * density, -plain_curve(curve, x));
  }

  const PhSettings settings = driven(curve, 0.0, 8);
  for (int set = 0; ph_kernels(set); ++set) {
    float samples[4 * PERIOD];
    for (int n = 0; n < COUNT(samples); ++n) {
      samples[n] = (float)series_at(in, n);
    }
    PhEngine* const engine = audio_engine(RATE_HZ, &settings, set);
    for (int n = 0; n < COUNT(samples); n += PERIOD / 5) {
      rig_process(engine, samples + n, PERIOD / 5);
    }

    Series error = less_truth;
    const size_t first = (size_t)2 * PERIOD + ph_engine_latency(engine);
    for (int n = 0; n < PERIOD; ++n) {
      add_point(&error, n, PERIOD, (double)samples[first + (size_t)n]);
    }
    double worst = 0.0;
    for (int n = 0; n < PERIOD; ++n) {
      worst = fmax(worst, fabs(series_at(&error, n)));
    }
    ASSERT_BELOW(ph_to_db(worst), limit_db);
    ph_engine_free(engine);
  }
}

// A pulse passes the limit by a hair or by far, anywhere between two samples.
static const double pulse_peaks[] = {0.9999, 1.000005, -1.00002, 1.0001, -1.001,
                                     1.003,  -1.01,    1.1,      -2.0,   30.0};

START_TEST(crossing_once_makes_no_click)
{
  TestRandom random = (TestRandom)_i + 1U;
  const int top = _i / COUNT(pulse_peaks) % 2 ? HARMONICS : HARMONICS / 8;
  const double centre = test_uniform(&random, 0.0, PERIOD);
  Series pulse = {{0.0}};
  for (int k = 1; k <= top; ++k) {
    pulse.h[k] = pulse_peaks[_i % COUNT(pulse_peaks)] / top *
                 ph_cis(-PH_TAU * k * centre / PERIOD);
  }
  check_waveform(&pulse, &curves[_i % COUNT(curves)], -105.0);
}
END_TEST

// Noise over the whole band, from -6 to +30 dB RMS.
START_TEST(crossing_all_the_time_makes_no_click)
{
  TestRandom random = (TestRandom)_i + 1U;
  const int step = _i / COUNT(curves);
  const double size = ph_from_db(6.0 * (step - 1)) * sqrt(2.0 / HARMONICS);
  Series noise = {{0.0}};
  for (int k = 1; k <= HARMONICS; ++k) {
    noise.h[k] = size * ph_cis(test_uniform(&random, 0.0, PH_TAU));
  }
  check_waveform(&noise, &curves[_i % COUNT(curves)], -95.0);
}
END_TEST

/// Noise that swells from inside the limit to far past it, while the curve and
/// the drive change. A `block` of 0 is of random size.
static float*
play_swell(const PhSettings* first, int set, size_t frames, size_t block)
{
  TestRandom random = 1;
  float* const samples = rig_allocate(frames, sizeof(float));
  for (size_t n = 0; n < frames; ++n) {
    const double level_db = 48.0 * (double)(n % 1000U) / 1000.0 - 18.0;
    samples[n] = (float)(ph_from_db(level_db) * test_uniform(&random, -1, 1));
  }

  PhSettings settings = *first;
  PhEngine* const engine = audio_engine(44100.0, &settings, set);
  for (size_t at = 0; at < frames;) {
    if (at == frames / 2U) {
      settings.path.curve.c[1] *= 0.9;
      settings.path.drive_db -= 0.1;
      ph_engine_set(engine, &settings);
    }
    const size_t left = (at < frames / 2U ? frames / 2U : frames) - at;
    const size_t size = block ? block : (size_t)test_integer(&random, 1, 300);
    rig_process(engine, samples + at, size < left ? size : left);
    at += size < left ? size : left;
  }
  ph_engine_free(engine);
  return samples;
}

START_TEST(the_block_size_changes_no_sample)
{
  static const size_t blocks[] = {1, 2, 3, 7, 64, 255, 0};
  const size_t frames = 6000U;
  PhSettings settings = driven(&curves[2], 0.0, 2 << (_i % 4));
  settings.path.curve.c[16] = _i < 4 ? 0.0 : 0.5; // In double precision
  for (int set = 0; ph_kernels(set); ++set) {
    float* const expected = play_swell(&settings, set, frames, 256U);
    for (int b = 0; b < COUNT(blocks); ++b) {
      float* const actual = play_swell(&settings, set, frames, blocks[b]);
      for (size_t n = 0; n < frames; ++n) {
        ASSERT_NEAR(actual[n], expected[n], 0.0);
      }
      free(actual);
    }
    free(expected);
  }
}
END_TEST

START_TEST(at_1x_the_samples_are_clipped_as_they_are)
{
  const size_t frames = 2000U;
  const PhSettings settings = driven(&curves[_i], 24.0, 1);
  for (int set = 0; ph_kernels(set); ++set) {
    float* const in = rig_sine(frames, 0.2317, 0.2, 0.0);
    float* const out = rig_sine(frames, 0.2317, 0.2, 0.0);
    PhEngine* const engine = audio_engine(RATE_HZ, &settings, set);
    rig_process(engine, out, frames);
    const size_t latency = ph_engine_latency(engine);
    for (size_t n = 0; n + latency < frames; ++n) {
      const double x = ph_clamp(ph_from_db(24.0) * (double)in[n], -1.0, 1.0);
      ASSERT_NEAR(out[n + latency], plain_curve(&curves[_i], x), 5e-7);
    }
    ph_engine_free(engine);
    free(out);
    free(in);
  }
}
END_TEST

static const double thd_drives_db[] = {0.01, 1.0, 6.0, 24.0, 36.0};

START_TEST(both_readings_agree_with_quadrature)
{
  static const double tones_hz[] = {997.0, 1000.0, 211.7, 6000.0};
  const double rate_hz = rates[_i / COUNT(thd_drives_db) % COUNT(rates)];
  const double drive_db = thd_drives_db[_i % COUNT(thd_drives_db)];
  const PhPoly* const curve = &curves[_i % COUNT(curves)];
  PhSettings settings = driven(curve, drive_db, 8);
  settings.use_tone = _i < COUNT(thd_drives_db) * COUNT(rates);
  settings.tone.freq_hz = tones_hz[_i % COUNT(tones_hz)];
  settings.tone.amplitude = 1.0;

  PhTone tone = settings.tone;
  tone.amplitude = ph_from_db(drive_db);
  const int count = (int)(fmin(20000.0, 0.45 * rate_hz) / tone.freq_hz);
  double complex harmonics[100];
  quadrature_harmonics(&tone, curve, count, harmonics);
  double distortion = 0.0;
  for (int k = 2; k <= count; ++k) {
    distortion = hypot(distortion, cabs(harmonics[k]));
  }
  const double thd_db = ph_to_db(distortion / cabs(harmonics[1]));

  const size_t frames = (size_t)(1.5 * rate_hz);
  float* const samples = rig_sine(frames, tone.freq_hz / rate_hz, 1.0, 0.3);
  PhEngine* const engine = rig_engine(rate_hz, &settings);
  rig_process(engine, samples, frames);
  const double predicted_db = rig_output(engine, PH_OUT_PRED_THD_DB);
  const double measured_db = rig_output(engine, PH_OUT_MEAS_THD_DB);
  ASSERT_NEAR(predicted_db, thd_db, 0.01);
  ASSERT_NEAR(measured_db, thd_db, 0.01);
  ASSERT_NEAR(predicted_db, measured_db, 0.01);
  ph_engine_free(engine);
  free(samples);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("antialias");
  tcase_add_loop_test(tests, a_clipped_sine_does_not_alias, 0,
                      2 * COUNT(factors) * COUNT(rates));
  tcase_add_loop_test(tests, crossing_once_makes_no_click, 0,
                      2 * COUNT(pulse_peaks));
  tcase_add_loop_test(tests, crossing_all_the_time_makes_no_click, 0,
                      7 * COUNT(curves));
  tcase_add_loop_test(tests, the_block_size_changes_no_sample, 0, 8);
  tcase_add_loop_test(tests, at_1x_the_samples_are_clipped_as_they_are, 0,
                      COUNT(curves));
  tcase_add_loop_test(tests, both_readings_agree_with_quadrature, 0,
                      2 * COUNT(thd_drives_db) * COUNT(rates));
  return test_run("antialias", tests);
}
