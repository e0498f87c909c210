// The standard weighting curves for noise. Everything here is real-time safe.

#ifndef PH_MEASURE_WEIGHTING_H
#define PH_MEASURE_WEIGHTING_H

typedef enum {
  PH_WEIGHTING_NONE,
  PH_WEIGHTING_A,        ///< IEC 61672-1; 0 dB at 1 kHz
  PH_WEIGHTING_468,      ///< ITU-R BS.468-4; 0 dB at 1 kHz
  PH_WEIGHTING_CCIR_RMS, ///< The 468 curve with 0 dB at 2 kHz, as in AES17
} PhWeighting;

/// The factor by which the curve multiplies a power at `freq_hz`.
double
ph_weighting_power_gain(PhWeighting weighting, double freq_hz);

/// The curve's name in a report: "unweighted", "A-weighted" and so on.
const char*
ph_weighting_label(PhWeighting weighting);

#endif
