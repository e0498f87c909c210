#include "core/measure/weighting.h"

/// The A curve's power gain before it is scaled. It has four zeros at DC, and
/// the poles of IEC 61672-1, annex E.
static double
a_curve(double freq_hz)
{
  const double f2 = freq_hz * freq_hz;
  const double double_poles =
    f2 / ((f2 + 20.598997 * 20.598997) * (f2 + 12194.217 * 12194.217));
  return double_poles * double_poles * f2 * f2 /
         ((f2 + 107.65265 * 107.65265) * (f2 + 737.86223 * 737.86223));
}

/// The same for the passive network of ITU-R BS.468-4, which has one zero at DC
/// and six poles. `re` and `im` are the parts of its denominator.
static double
itu_468_curve(double freq_hz)
{
  const double khz = 1e-3 * freq_hz;
  const double f2 = khz * khz;
  const double re =
    1.0 + f2 * (-0.1363894795 + f2 * (2.043828334e-3 - f2 * 4.737338981e-6));
  const double im =
    khz * (0.5559488023 + f2 * (-2.118150888e-2 + f2 * 1.306612257e-4));
  return f2 / (re * re + im * im);
}

double
ph_weighting_power_gain(PhWeighting weighting, double freq_hz)
{
  switch (weighting) {
  case PH_WEIGHTING_A:
    return a_curve(freq_hz) / a_curve(1000.0);
  case PH_WEIGHTING_468:
    return itu_468_curve(freq_hz) / itu_468_curve(1000.0);
  case PH_WEIGHTING_CCIR_RMS:
    return itu_468_curve(freq_hz) / itu_468_curve(2000.0);
  default:
    return 1.0;
  }
}

const char*
ph_weighting_label(PhWeighting weighting)
{
  static const char* const labels[] = {
    "unweighted", "A-weighted", "ITU-R 468 weighted", "CCIR-RMS weighted"};
  return labels[weighting];
}
