#include "core/dsp/dc_block.h"

#include "core/dsp/svf.h"
#include "core/math/constants.h"

#include <math.h>
#include <string.h>

static double
warped_corner(double rate_hz)
{
  return tan(PH_PI * PH_DC_BLOCK_HZ / rate_hz);
}

void
ph_dc_block_reset(PhDcBlock* block, double rate_hz)
{
  const double corner = warped_corner(rate_hz);
  const double pole = (1.0 - corner) / (1.0 + corner);
  memset(block, 0, sizeof *block);
  block->gain = 0.5 + 0.5 * pole;
  block->taps.decay = pow(pole, PH_DC_STRIDE);
  for (int k = 0; k < PH_DC_TAPS; ++k) {
    block->taps.near[k] = (1.0 - pole) * pow(pole, k);
    block->taps.far[k] = pow(pole, PH_DC_TAPS * k);
  }
}

void
ph_dc_block_flush(PhDcBlock* block)
{
  for (size_t k = 0; k < PH_DC_STRIDE; ++k) {
    block->low[k] = ph_flushed(block->low[k]);
  }
}

double complex
ph_dc_block_response(double rate_hz, double freq_hz)
{
  const double ratio = tan(PH_PI * freq_hz / rate_hz) / warped_corner(rate_hz);
  return ph_complex(0.0, ratio) / ph_complex(1.0, ratio);
}
