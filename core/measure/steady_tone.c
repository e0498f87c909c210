#include "core/measure/steady_tone.h"

#include "core/measure/clipping.h"
#include "core/measure/meter_frame.h"

#include <math.h>
#include <string.h>

/// Two THD figures are the same within this share. Tape's wavers with its
/// level.
#define DISTORTION_TOLERANCE 0.05
#define FLUTTER_DISTORTION_TOLERANCE 0.2

/// They may also differ by this many times the noise floor, or under this THD.
#define FLOOR_TOLERANCE 3.0
#define NEGLIGIBLE_THD 1e-7

/// Two frequencies within this share are one pitch.
#define PITCH_TOLERANCE 0.01

void
ph_steady_tone_copy(PhSteadyTone* to, double* buffer, const PhSteadyTone* from)
{
  *to = *from;
  to->samples =
    memcpy(buffer, from->samples, from->sample_count * sizeof *buffer);
}

bool
ph_steady_tone_is_clipped(const PhSteadyTone* tone)
{
  const PhSpectrum* const spectrum = &tone->measurement.spectrum;
  return ph_is_clipped(tone->samples, tone->sample_count,
                       cabs(spectrum->h[1]) + fabs(spectrum->dc));
}

bool
ph_is_buried(const PhMeasurement* tone, bool named)
{
  // A tone that was not named is the strongest component, so it is taken as a
  // tone even with a sub-multiple, such as an octave divider makes.
  const bool harmonic = named && tone->submultiple_hz > 0.0;
  return tone->anchor > 1 ||
         tone->noise_power > (harmonic ? PH_MAX_INHARMONIC_SHARE : 1.0) *
                               ph_measurement_harmonic_power(tone, 1);
}

bool
ph_same_distortion(const PhMeasurement* a, const PhMeasurement* b)
{
  // Wow can move the highest harmonic in and out of the band.
  const int count = ph_shared_harmonics(a, b);
  const double a_power = ph_measurement_harmonic_power(a, 2) -
                         ph_measurement_harmonic_power(a, count + 1);
  const double b_power = ph_measurement_harmonic_power(b, 2) -
                         ph_measurement_harmonic_power(b, count + 1);
  const bool flutter = ph_measurement_flutters(a) || ph_measurement_flutters(b);
  return fabs(sqrt(a_power) - sqrt(b_power)) <=
         (flutter ? FLUTTER_DISTORTION_TOLERANCE : DISTORTION_TOLERANCE) *
             sqrt(b_power) +
           FLOOR_TOLERANCE * sqrt(fmax(a->floor_power, b->floor_power)) +
           NEGLIGIBLE_THD * cabs(b->spectrum.h[1]);
}

bool
ph_same_pitch(double a_hz, double b_hz)
{
  return fabs(a_hz - b_hz) <= PITCH_TOLERANCE * b_hz;
}

bool
ph_is_hum(double freq_hz)
{
  return ph_same_pitch(freq_hz, 50.0) || ph_same_pitch(freq_hz, 60.0) ||
         ph_same_pitch(freq_hz, 100.0) || ph_same_pitch(freq_hz, 120.0);
}
