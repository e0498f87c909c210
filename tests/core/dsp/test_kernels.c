// Every set of kernels that this machine can run, against plain double loops.

#include "core/dsp/kernels.h"
#include "core/dsp/path.h"
#include "core/math/constants.h"
#include "tests/core/quadrature.h"
#include "tests/core/rig.h"
#include "tests/support/runner.h"

#include <stdio.h>
#include <stdlib.h>

#define FRAMES 1500

static int
count_sets(void)
{
  int count = 0;
  for (; ph_kernels(count); ++count) {
    printf("Kernels under test: %s\n", ph_kernels(count)->name);
  }
  fflush(stdout);
  return count;
}

static double
at(const double* x, int count, int n)
{
  return n >= 0 && n < count ? x[n] : 0.0;
}

/// Σ tap·(x[left - stride·m] + x[right + stride·m])
static double
fold(const PhTaps* taps,
     const double* x,
     int count,
     int left,
     int right,
     int stride)
{
  double sum = 0.0;
  for (int m = 0; m < taps->pairs; ++m) {
    sum += taps->wide[m] *
           (at(x, count, left - stride * m) + at(x, count, right + stride * m));
  }
  return sum;
}

/// The wet path with no delay: interleaved samples, and the curve as it is
/// given.
static void
reference_shape(double* x, const PhOversampling* design, const PhPath* path)
{
  static double y[FRAMES * PH_MAX_FACTOR];
  const int stages = ph_oversampling_stages(path->oversampling);
  const PhTaps* const up =
    ph_shaper_is_steep(&path->curve) ? design->wide_up : design->up;
  int count = FRAMES;
  for (int stage = 0; stage < stages; ++stage, count *= 2) {
    for (int n = 0; n < 2 * count; ++n) {
      y[n] = n % 2 ? fold(&up[stage], x, count, n / 2, n / 2 + 1, 1) : x[n / 2];
    }
    for (int n = 0; n < 2 * count; ++n) {
      x[n] = y[n];
    }
  }
  for (int n = 0; n < count; ++n) {
    x[n] = plain_curve(&path->curve, ph_clamp(x[n], -1.0, 1.0)) -
           plain_curve(&path->curve, 0.0);
  }
  for (int stage = stages - 1; stage >= 0; --stage, count /= 2) {
    for (int n = 0; n < count; n += 2) {
      y[n / 2] =
        stage > 0
          ? 0.5 * (x[n] + fold(&design->down[stage], x, count, n - 1, n + 1, 2))
          : fold(&design->down_whole, x, count, n, n, 2) +
              fold(&design->down[0], x, count, n - 1, n + 1, 2);
    }
    for (int n = 0; n < count / 2; ++n) {
      x[n] = y[n];
    }
  }
}

static void
check_path(int set, double rate_hz, const PhPath* path, TestRandom* random)
{
  // Silence at both ends keeps the filters' tails inside the reference.
  static double wet[FRAMES * PH_MAX_FACTOR];
  static float in[FRAMES];
  static float out[FRAMES];

  // Only at 1x is the limit a plain clip of the samples.
  const double most = path->oversampling > 1 ? 0.25 : 0.6;
  for (int n = 0; n < FRAMES; ++n) {
    in[n] = n > 200 && n < FRAMES - 400
              ? (float)test_uniform(random, -most, most)
              : 0.0F;
    wet[n] = (double)in[n] * ph_from_db(path->drive_db);
  }
  PhOversampling design;
  ph_oversampling_init(&design, rate_hz);
  reference_shape(wet, &design, path);

  PhSettings settings = ph_settings_default();
  settings.path = *path;
  PhEngine* const engine =
    ph_engine_new_with_kernels(rate_hz, 1, PH_ENGINE_AUDIO, set);
  ph_engine_set(engine, &settings);
  for (int done = 0; done < FRAMES;) {
    const int count = (int)fmin(test_integer(random, 0, 300), FRAMES - done);
    const float* const from = in + done;
    float* const to = out + done;
    ph_engine_process(engine, &from, &to, (size_t)count);
    done += count;
  }

  const int latency = (int)ph_engine_latency(engine);
  const double k = tan(PH_PI * PH_DC_BLOCK_HZ / rate_hz);
  double blocked = 0.0;
  for (int n = 0; n + latency < FRAMES; ++n) {
    blocked =
      (wet[n] - at(wet, FRAMES, n - 1) + (1.0 - k) * blocked) / (1.0 + k);
    ASSERT_NEAR(out[n + latency], 0.75 * blocked + 0.25 * (double)in[n], 2e-6);
  }
  ph_engine_free(engine);
}

START_TEST(audio_path)
{
  TestRandom random = 1;
  for (int trial = 0; trial < 5 * PH_TERMS; ++trial) {
    PhPath path = ph_path_default();
    path.curve =
      random_poly(&random, PH_BASIS_CHEBYSHEV, trial % PH_TERMS, 0.03);
    path.curve.c[1] += 0.8;
    path.oversampling = 1 << (trial % 5);
    path.drive_db = 6.0;
    path.mix = 0.75;
    check_path(_i, trial % 2 ? 44100.0 : 48000.0, &path, &random);
  }
}
END_TEST

// Single precision would not meet the tolerance with these.
START_TEST(audio_path_of_steep_curves)
{
  TestRandom random = 3;
  for (int trial = 0; trial < 5 * 12; ++trial) {
    const int degree = 5 + trial % 12;
    PhPath path = ph_path_default();
    path.curve = random_poly(&random, PH_BASIS_CHEBYSHEV, degree, 0.03);
    path.curve.c[degree] = 0.875;
    path.oversampling = 1 << (trial % 5);
    path.drive_db = 20.0 * log10(2.0);
    path.mix = 0.75;
    ck_assert(ph_shaper_is_steep(&path.curve));
    check_path(_i, trial % 2 ? 44100.0 : 48000.0, &path, &random);
  }
}
END_TEST

// Two curves that differ by 2e-6 lie on either side of the change of precision.
START_TEST(precision_changes_without_a_trace)
{
  const double rate_hz = _i % 2 ? 44100.0 : 48000.0;
  PhSettings settings = rig_chebyshev(3);
  settings.path.oversampling = 1 << (_i % 5);
  double* const scale = &settings.path.curve.c[3];
  *scale = 1.333332;
  PhEngine* const steady =
    ph_engine_new_with_kernels(rate_hz, 1, PH_ENGINE_AUDIO, _i / 10);
  PhEngine* const changing =
    ph_engine_new_with_kernels(rate_hz, 1, PH_ENGINE_AUDIO, _i / 10);
  ph_engine_set(steady, &settings);

  const size_t frames = 20000U;
  float* const expected = rig_sine(frames, 0.0123, 0.9, 0.0);
  float* const actual = rig_sine(frames, 0.0123, 0.9, 0.0);
  rig_process(steady, expected, frames);
  TestRandom random = 4;
  bool steep = false;
  for (size_t done = 0; done < frames; steep = !steep) {
    *scale = steep ? 1.333334 : 1.333332;
    ck_assert(ph_shaper_is_steep(&settings.path.curve) == steep);
    ph_engine_set(changing, &settings);
    const int most = 1 << test_integer(&random, 0, 9);
    const size_t count =
      (size_t)fmin(test_integer(&random, 1, most), (double)(frames - done));
    rig_process(changing, actual + done, count);
    done += count;
  }

  for (size_t n = 0; n < frames; ++n) {
    ASSERT_NEAR(actual[n], expected[n], 2e-5);
  }
  free(actual);
  free(expected);
  ph_engine_free(changing);
  ph_engine_free(steady);
}
END_TEST

START_TEST(sanitize_mutes_faults_and_nothing_else)
{
  const float values[] = {NAN,   INFINITY, -INFINITY, 1e30F,
                          -1001, 1000,     -0.5F,     1e-42F};
  for (size_t count = 0; count < 40; ++count) {
    float in[40];
    float out[41];
    for (size_t n = 0; n < count; ++n) {
      in[n] = values[n % 8];
    }
    out[count] = 7.0F;
    ph_kernels(_i)->sanitize(in, out, count);
    for (size_t n = 0; n < count; ++n) {
      ck_assert(out[n] == (n % 8 < 5 ? 0.0F : in[n]));
    }
    ck_assert(out[count] == 7.0F);
  }
}
END_TEST

START_TEST(sinusoids)
{
  TestRandom random = 2;
  for (int trial = 0; trial < 80; ++trial) {
    static double x[FRAMES];
    static double sum[FRAMES];
    const int count = trial < 70 ? trial : test_integer(&random, 70, FRAMES);
    const double omega = test_uniform(&random, 0.0, PH_PI);
    double complex expected = 0.0;
    for (int n = 0; n < count; ++n) {
      sum[n] = x[n] = test_uniform(&random, -1.0, 1.0);
      expected += x[n] * ph_cis(-omega * n);
    }
    ASSERT_BELOW(
      cabs(ph_kernels(_i)->project(x, (size_t)count, omega) - expected), 1e-10);

    ph_kernels(_i)->add_sinusoid(sum, (size_t)count, omega, 2.0 * ph_cis(1.0));
    for (int n = 0; n < count; ++n) {
      ASSERT_NEAR(sum[n], x[n] + 2.0 * cos(omega * n + 1.0), 1e-11);
    }
  }
}
END_TEST

int
main(void)
{
  const int sets = count_sets();
  TCase* const tests = tcase_create("kernels");
  tcase_add_loop_test(tests, audio_path, 0, sets);
  tcase_add_loop_test(tests, audio_path_of_steep_curves, 0, sets);
  tcase_add_loop_test(tests, precision_changes_without_a_trace, 0, 10 * sets);
  tcase_add_loop_test(tests, sanitize_mutes_faults_and_nothing_else, 0, sets);
  tcase_add_loop_test(tests, sinusoids, 0, sets);
  return test_run("kernels", tests);
}
