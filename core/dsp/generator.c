#include "core/dsp/generator.h"

#include "core/math/constants.h"
#include "core/math/legendre.h"

#include <math.h>

double
ph_tone_max_freq_hz(PhWave wave, double rate_hz)
{
  return wave == PH_WAVE_SINE ? 0.499 * rate_hz
                              : fmin(20000.0, rate_hz * 20000.0 / 44100.0);
}

/**
   A polynomial wave with no more than two harmonics below the band limit, as
   their Taylor series on each half period. So high, the corner of a shape of
   high degree would need more digits than a double has.
*/
static PhWaveform
smooth_waveform(const PhPoly* shape, double edge_ratio)
{
  PhLegendre series;
  ph_legendre_from_poly(&series, shape);
  const PhPoly dc = {PH_BASIS_POWER, {series.c[0]}};
  PhWaveform waveform = {2, {{-0.25, 0.5, dc}, {0.25, 0.5, dc}}};
  for (int k = 1; k <= 2; ++k) {
    double complex term = ph_band_limit_gain(k * edge_ratio) *
                          ph_legendre_transform(&series, k * PH_PI);
    for (int n = 0; n < PH_TERMS; ++n) {
      waveform.pieces[0].poly.c[n] += creal(term);
      waveform.pieces[1].poly.c[n] += k == 1 ? -creal(term) : creal(term);
      term *= ph_complex(0.0, 0.5 * PH_PI * k / (n + 1));
    }
  }
  return waveform;
}

void
ph_generator_start(PhGenerator* generator, const PhTone* tone, double rate_hz)
{
  generator->tone = *tone;

  PhTone carrier = *tone;
  if (tone->wave == PH_WAVE_BURST) {
    // The envelope's sidebands end below half the rate.
    const double room_hz = (0.5 * rate_hz - tone->freq_hz) / PH_BAND_LIMIT_STOP;
    const PhWaveform envelope = ph_waveform(tone);
    ph_oscillator_start(&generator->envelope, &envelope,
                        tone->burst_hz / rate_hz, 0.0, room_hz / rate_hz);
    carrier.wave = PH_WAVE_SINE;
  }

  PhWaveform waveform = ph_waveform(&carrier);
  double edge_hz = carrier.wave == PH_WAVE_SINE
                     ? 0.0
                     : ph_tone_max_freq_hz(carrier.wave, rate_hz);
  if (carrier.wave == PH_WAVE_POLY &&
      3.0 * tone->freq_hz > PH_BAND_LIMIT_STOP * edge_hz) {
    waveform =
      smooth_waveform(&waveform.pieces[0].poly, tone->freq_hz / edge_hz);
    edge_hz = 0.0;
  }
  ph_oscillator_start(&generator->carrier, &waveform, tone->freq_hz / rate_hz,
                      tone->phase_rad / PH_TAU, edge_hz / rate_hz);
}

void
ph_generator_run(PhGenerator* generator, double* out, size_t frames)
{
  for (size_t i = 0; i < frames; ++i) {
    out[i] = generator->tone.amplitude;
  }
  ph_oscillator_apply(&generator->carrier, out, frames);
  if (generator->tone.wave == PH_WAVE_BURST) {
    ph_oscillator_apply(&generator->envelope, out, frames);
  }
}
