// The two-tone intermodulation tests: their signals and their figures.
// Everything here is real-time safe.

#ifndef PH_MATH_IMD_H
#define PH_MATH_IMD_H

#include <stdbool.h>

typedef enum {
  PH_IMD_SMPTE,
  PH_IMD_DIN,
  PH_IMD_CCIF,
  PH_IMD_TEST_COUNT,
} PhImdTest;

/// The lines of the spectrum that a test reads.
#define PH_IMD_MAX_LINES 6

/// The component at low·L + high·H, for tones at L and H.
typedef struct {
  int low;
  int high;
  const char* name; ///< "H-2L"
} PhImdLine;

/**
   A test. Its signal is the sum of two cosines, both at phase zero at the first
   sample: peak·share[i]·cos(2π·freq_hz[i]·t). The level is that of the peak.
*/
typedef struct {
  const char* name;  ///< As it is typed: "smpte"
  const char* label; ///< As it is printed: "SMPTE"
  double freq_hz[2]; ///< The low tone, then the high one
  double share[2];   ///< These add up to 1
  int line_count;
  PhImdLine lines[PH_IMD_MAX_LINES]; ///< The two tones, then their products
} PhImdSpec;

/// Each figure is a ratio, and NaN if the tones that it refers to are missing.
typedef struct {
  double amplitudes[PH_IMD_MAX_LINES]; ///< In the order of the test's lines
  double d2;
  double d3;
  double total; ///< √(d2² + d3²)
} PhImd;

const PhImdSpec*
ph_imd_spec(PhImdTest test);

/// Finds a test by its name, in any letter case.
bool
ph_imd_find(const char* name, PhImdTest* test);

double
ph_imd_line_hz(const PhImdSpec* spec, PhImdLine line);

/// The lowest sample rate that carries both tones and every product.
double
ph_imd_min_rate_hz(PhImdTest test);

/// Sample `frame` of the test signal, for a peak of 1. It does not drift.
double
ph_imd_sample(PhImdTest test, double rate_hz, unsigned long long frame);

/// Sets the figures from the amplitudes. Sidebands add in amplitude, not power.
void
ph_imd_update(PhImd* imd, PhImdTest test);

#endif
