#include "core/math/imd.h"

#include "core/math/constants.h"
#include "core/math/spectrum.h"

#include <math.h>
#include <stdlib.h>
#include <strings.h>

// clang-format off
static const PhImdSpec specs[PH_IMD_TEST_COUNT] = {
  [PH_IMD_SMPTE] = {"smpte", "SMPTE", {60.0, 7000.0}, {0.8, 0.2},
    6, {{1, 0, "L"}, {0, 1, "H"}, {-1, 1, "H-L"}, {1, 1, "H+L"},
        {-2, 1, "H-2L"}, {2, 1, "H+2L"}}},
  [PH_IMD_DIN] = {"din", "DIN", {250.0, 8000.0}, {0.8, 0.2},
    6, {{1, 0, "L"}, {0, 1, "H"}, {-1, 1, "H-L"}, {1, 1, "H+L"},
        {-2, 1, "H-2L"}, {2, 1, "H+2L"}}},
  [PH_IMD_CCIF] = {"ccif", "CCIF", {19000.0, 20000.0}, {0.5, 0.5},
    5, {{1, 0, "L"}, {0, 1, "H"}, {-1, 1, "H-L"},
        {2, -1, "2L-H"}, {-1, 2, "2H-L"}}},
};
// clang-format on

const PhImdSpec*
ph_imd_spec(PhImdTest test)
{
  return &specs[test];
}

bool
ph_imd_find(const char* name, PhImdTest* test)
{
  for (int i = 0; i < PH_IMD_TEST_COUNT; ++i) {
    if (strcasecmp(name, specs[i].name) == 0) {
      *test = (PhImdTest)i;
      return true;
    }
  }
  return false;
}

double
ph_imd_line_hz(const PhImdSpec* spec, PhImdLine line)
{
  return line.low * spec->freq_hz[0] + line.high * spec->freq_hz[1];
}

double
ph_imd_min_rate_hz(PhImdTest test)
{
  // The high tone is in the engine's pass band from these standard rates up.
  return test == PH_IMD_CCIF ? 44100.0 : 22050.0;
}

double
ph_imd_sample(PhImdTest test, double rate_hz, unsigned long long frame)
{
  // The frequencies are whole numbers, so the product and remainder are exact.
  double sum = 0.0;
  for (int i = 0; i < 2; ++i) {
    const double turn = fmod((double)frame * specs[test].freq_hz[i], rate_hz);
    sum += specs[test].share[i] * cos(PH_TAU * turn / rate_hz);
  }
  return sum;
}

void
ph_imd_update(PhImd* imd, PhImdTest test)
{
  const PhImdSpec* const spec = &specs[test];
  double sums[4] = {0.0}; // By order
  for (int i = 2; i < spec->line_count; ++i) {
    const PhImdLine line = spec->lines[i];
    sums[abs(line.low) + abs(line.high)] += imd->amplitudes[i];
  }

  // The tones count as missing wherever a fundamental would for THD.
  const double tones =
    imd->amplitudes[1] + (test == PH_IMD_CCIF ? imd->amplitudes[0] : 0.0);
  const bool present = !isnan(ph_thd(tones, pow(sums[2] + sums[3], 2.0)));
  imd->d2 = present ? sums[2] / tones : (double)NAN;
  imd->d3 = present ? sums[3] / tones : (double)NAN;
  imd->total = hypot(imd->d2, imd->d3);
}
