// The tests' outside measurement: a plain transform under a wide Kaiser window.
// It shares no code and no method with the product's meter.
//
// Its main lobe is 9 bins to each side and its sidelobes are under -200 dB, so
// give it 20 cycles of the fundamental or more.

#ifndef PH_TESTS_SUPPORT_REFERENCE_H
#define PH_TESTS_SUPPORT_REFERENCE_H

#include <complex.h>
#include <stddef.h>

typedef struct TestSignal TestSignal;

/// Each makes a windowed copy of the samples.
TestSignal*
test_signal_new(const double* samples, size_t frames, double rate_hz);

TestSignal*
test_signal_from_floats(const float* samples, size_t frames, double rate_hz);

void
test_signal_free(TestSignal* signal);

/// The component Re(z·exp(iωt)) at `freq_hz`, with t = 0 at the first sample.
double complex
test_signal_phasor(const TestSignal* signal, double freq_hz);

/// Its amplitude in dBFS.
double
test_signal_level_db(const TestSignal* signal, double freq_hz);

/// THD_F of the harmonics in the standard measuring band.
double
test_signal_thd_db(const TestSignal* signal, double freq_hz);

/**
   The strongest component up to `top_hz`, in dBFS, that is not DC or a
   harmonic. NaN if there is none to look at.
*/
double
test_signal_spur_db(const TestSignal* signal, double freq_hz, double top_hz);

/// The power of all such components together, in dBFS.
double
test_signal_rest_db(const TestSignal* signal, double freq_hz, double top_hz);

#endif
