#include "tests/support/reference.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

#define BETA 28.0
#define LOBE_BINS 10.0

struct TestSignal {
  double rate_hz;
  size_t frames;
  double noise_bins; ///< The window's equivalent noise bandwidth
  double windowed[]; ///< Scaled so that a sine's bin holds its amplitude
};

static void*
allocate(size_t bytes)
{
  void* const memory = calloc(1, bytes);
  if (!memory) {
    abort();
  }
  return memory;
}

static double complex
turn(double cycles)
{
  const double angle = 2.0 * M_PI * fmod(cycles, 1.0);
  return cos(angle) + (double complex)I * sin(angle);
}

static double
bessel_i0(double x)
{
  double sum = 1.0;
  double term = 1.0;
  for (int k = 1; term > 1e-18 * sum; ++k) {
    term *= x * x / (4.0 * k * k);
    sum += term;
  }
  return sum;
}

TestSignal*
test_signal_new(const double* samples, size_t frames, double rate_hz)
{
  TestSignal* const signal = allocate(sizeof *signal + frames * sizeof(double));
  double sum = 0.0;
  double squares = 0.0;
  for (size_t n = 0; n < frames; ++n) {
    const double x = 2.0 * ((double)n + 0.5) / (double)frames - 1.0;
    const double w = bessel_i0(BETA * sqrt(1.0 - x * x));
    signal->windowed[n] = w * samples[n];
    sum += w;
    squares += w * w;
  }
  for (size_t n = 0; n < frames; ++n) {
    signal->windowed[n] *= 2.0 / sum;
  }
  signal->rate_hz = rate_hz;
  signal->frames = frames;
  signal->noise_bins = (double)frames * squares / (sum * sum);
  return signal;
}

TestSignal*
test_signal_from_floats(const float* samples, size_t frames, double rate_hz)
{
  double* const wide = allocate(frames * sizeof(double));
  for (size_t n = 0; n < frames; ++n) {
    wide[n] = (double)samples[n];
  }
  TestSignal* const signal = test_signal_new(wide, frames, rate_hz);
  free(wide);
  return signal;
}

void
test_signal_free(TestSignal* signal)
{
  free(signal);
}

double complex
test_signal_phasor(const TestSignal* signal, double freq_hz)
{
  enum { ROW = 256 };
  const double step = -freq_hz / signal->rate_hz;
  double complex within[ROW];
  for (int i = 0; i < ROW; ++i) {
    within[i] = turn(step * i);
  }

  double complex sum = 0.0;
  for (size_t start = 0; start < signal->frames; start += ROW) {
    double complex row = 0.0;
    for (size_t i = 0; i < ROW && start + i < signal->frames; ++i) {
      row += signal->windowed[start + i] * within[i];
    }
    sum += row * turn(step * (double)start);
  }
  return sum;
}

double
test_signal_level_db(const TestSignal* signal, double freq_hz)
{
  return 20.0 * log10(cabs(test_signal_phasor(signal, freq_hz)));
}

double
test_signal_thd_db(const TestSignal* signal, double freq_hz)
{
  const double top_hz = fmin(20000.0, 0.45 * signal->rate_hz) * 1.00001;
  double sum = 0.0;
  for (int k = 2; k * freq_hz <= top_hz; ++k) {
    sum += pow(cabs(test_signal_phasor(signal, k * freq_hz)), 2.0);
  }
  return 10.0 * log10(sum) - test_signal_level_db(signal, freq_hz);
}

/// Radix-2 decimation in frequency; the result is in bit-reversed order.
static void
transform(double complex* z, size_t size)
{
  for (size_t half = size / 2; half > 0; half /= 2) {
    for (size_t i = 0; i < half; ++i) {
      const double complex twiddle = turn(-0.5 * (double)i / (double)half);
      for (size_t at = i; at < size; at += 2 * half) {
        const double complex difference = z[at] - z[at + half];
        z[at] += z[at + half];
        z[at + half] = difference * twiddle;
      }
    }
  }
}

static size_t
reversed(size_t index, size_t size)
{
  size_t result = 0;
  for (size_t bit = 1; bit < size; bit *= 2) {
    result = 2 * result + ((index & bit) != 0);
  }
  return result;
}

static double
rest_db(const TestSignal* signal, double freq_hz, double top_hz, bool total)
{
  size_t size = 2;
  while (size < 2 * signal->frames) {
    size *= 2;
  }
  double complex* const z = allocate(size * sizeof *z);
  for (size_t n = 0; n < signal->frames; ++n) {
    z[n] = signal->windowed[n];
  }
  transform(z, size);

  const double lobe_hz = LOBE_BINS * signal->rate_hz / (double)signal->frames;
  const double share =
    (double)signal->frames / ((double)size * signal->noise_bins);
  double result = 0.0;
  for (size_t bin = 0; bin <= size / 2; ++bin) {
    const double hz = (double)bin * signal->rate_hz / (double)size;
    if (hz <= top_hz && fabs(remainder(hz, freq_hz)) > lobe_hz) {
      const double power = pow(cabs(z[reversed(bin, size)]), 2.0);
      result = total ? result + share * power : fmax(result, power);
    }
  }
  free(z);
  return result > 0.0 ? 10.0 * log10(result) : (double)NAN;
}

double
test_signal_spur_db(const TestSignal* signal, double freq_hz, double top_hz)
{
  return rest_db(signal, freq_hz, top_hz, false);
}

double
test_signal_rest_db(const TestSignal* signal, double freq_hz, double top_hz)
{
  return rest_db(signal, freq_hz, top_hz, true);
}
