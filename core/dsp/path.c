#include "core/dsp/path.h"

#include "core/dsp/dc_block.h"
#include "core/dsp/delta.h"
#include "core/dsp/filter.h"
#include "core/math/constants.h"

#include <math.h>

/// The auto gain is a ratio of averages that settle together, so it counts with
/// a part of their time constant. That leaves it within about 0.002 dB.
#define AUTO_GAIN_SECONDS 0.6

double
ph_path_settle_seconds(const PhPath* path, double rate_hz)
{
  const double time_constants[] = {
    ph_eq_time_constant(&path->pre),
    path->bias.follow != 0.0 ? path->bias.time_ms / 1000.0 : 0.0,
    ph_eq_time_constant(&path->post),
    ph_filter_time_constant(&path->filter, rate_hz),
    path->dc_block ? 1.0 / (PH_TAU * PH_DC_BLOCK_HZ) : 0.0,
    path->auto_gain ? AUTO_GAIN_SECONDS : 0.0,
    path->delta ? PH_DELTA_SECONDS : 0.0,
  };

  double slowest = 0.0;
  for (size_t i = 0; i < sizeof time_constants / sizeof(double); ++i) {
    slowest = fmax(slowest, time_constants[i]);
  }
  return PH_HISTORY / rate_hz + log(1e10) * slowest;
}
