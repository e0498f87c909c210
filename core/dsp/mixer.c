#include "core/dsp/mixer.h"

#include "core/dsp/filter.h"
#include "core/dsp/path.h"
#include "core/math/constants.h"

#include <math.h>
#include <string.h>

// The DC block is gain·(x[n] - low[n]), where
// low[n] = pole·low[n - 1] + (1 - pole)·x[n - 1]: a bilinear high-pass.

static double
dc_warp(double rate_hz)
{
  return tan(PH_PI * PH_DC_BLOCK_HZ / rate_hz);
}

void
ph_mixer_reset(PhMixer* mixer, double rate_hz, size_t latency)
{
  memset(mixer, 0, sizeof *mixer);
  mixer->latency = latency;
  mixer->clock = 0x6A09E667U; // Far from the shaper's, so the dithers differ
  mixer->history = ph_whole_histories(latency);

  const double pole = (1.0 - dc_warp(rate_hz)) / (1.0 + dc_warp(rate_hz));
  mixer->dc_gain = 0.5 + 0.5 * pole;
  mixer->dc_taps.decay = pow(pole, PH_DC_STRIDE);
  for (int k = 0; k < PH_DC_TAPS; ++k) {
    mixer->dc_taps.near[k] = (1.0 - pole) * pow(pole, k);
    mixer->dc_taps.far[k] = pow(pole, PH_DC_TAPS * k);
  }
}

void
ph_mixer_flush(PhMixer* mixer)
{
  for (size_t k = 0; k < PH_DC_STRIDE; ++k) {
    mixer->lows[k] = ph_flushed(mixer->lows[k]);
  }
}

double complex
ph_dc_block_response(double rate_hz, double freq_hz)
{
  const double ratio = tan(PH_PI * freq_hz / rate_hz) / dc_warp(rate_hz);
  return ph_complex(0.0, ratio) / ph_complex(1.0, ratio);
}
