// Signals and devices for the model's tests. None uses the product's code,
// except for the one that runs the engine.

#ifndef PH_TESTS_CORE_FIT_SIGNALS_H
#define PH_TESTS_CORE_FIT_SIGNALS_H

#include "core/dsp/path.h"

#include <stddef.h>
#include <stdint.h>

#define TEST_RATE_HZ 48000.0
#define TEST_TAU 6.283185307179586477

typedef double (*TestCurve)(double x);

/// Zeros, to be freed with free().
double*
test_samples(size_t frames);

double
test_db(double ratio);

double
test_gain(double level_db);

/// amplitude·cos(2π·freq·t + phase) at TEST_RATE_HZ.
double*
test_sine(size_t frames, double freq_hz, double amplitude, double phase_rad);

/// A sum of many sines up to `top_hz`, so any delay of it is exact. Its peak is
/// under 1.
double*
test_noise(size_t frames, double top_hz, double delay_frames);

/// The same, longer by `share`, as a faster clock would record it.
double*
test_stretched_noise(size_t frames,
                     double top_hz,
                     double delay_frames,
                     double share);

void
test_apply(TestCurve curve, double* samples, size_t frames);

/// Adds uniform white noise of this RMS.
void
test_add_noise(double* samples, size_t frames, double rms, uint64_t seed);

/// y += share·(x - y), and the usual y = x - x₁ + pole·y₁.
void
test_low_pass(double* samples, size_t frames, double share);

void
test_dc_block(double* samples, size_t frames, double pole);

/// Runs the samples through the engine; returns its latency, which stays in.
size_t
test_engine(const PhPath* path, double rate_hz, double* samples, size_t frames);

/// The THD of a sine through a curve, by quadrature, over 64 harmonics.
double
test_curve_thd_db(TestCurve curve, double level_db);

/// The same through a path's drive, limit and curve.
double
test_path_thd_db(const PhPath* path, double level_db);

#endif
