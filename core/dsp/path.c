#include "core/dsp/path.h"

#include "core/dsp/filter.h"
#include "core/math/constants.h"

#include <math.h>

PhPath
ph_path_default(void)
{
  return (PhPath){.curve = ph_poly_identity(),
                  .oversampling = 8,
                  .filter = {PH_FILTER_OFF, 997.0, 2, 1.0},
                  .dc_block = true,
                  .mix = 1.0};
}

bool
ph_path_equal(const PhPath* a, const PhPath* b)
{
  return a->drive_db == b->drive_db && ph_poly_equal(&a->curve, &b->curve) &&
         a->oversampling == b->oversampling &&
         a->filter.type == b->filter.type &&
         a->filter.freq_hz == b->filter.freq_hz &&
         a->filter.order == b->filter.order && a->filter.q == b->filter.q &&
         a->dc_block == b->dc_block && a->mix == b->mix &&
         a->gain_db == b->gain_db;
}

double
ph_path_settle_seconds(const PhPath* path, double rate_hz)
{
  const double fir_frames = 512.0;
  const double time_constants = log(1e10);
  const double dc_seconds =
    path->dc_block ? 1.0 / (PH_TAU * PH_DC_BLOCK_HZ) : 0.0;
  return fir_frames / rate_hz +
         time_constants *
           fmax(dc_seconds, ph_filter_time_constant(&path->filter, rate_hz));
}
