// The settings of the signal path, from the drive to the output gain.

#ifndef PH_DSP_PATH_H
#define PH_DSP_PATH_H

#include "core/math/poly.h"
#include "core/math/response.h"

#include <stdbool.h>

/// Samples beyond this (+60 dBFS), like NaN, are taken as faults and muted.
#define PH_MAX_SAMPLE 1000.0F

/// The digital filter's frequency stops at this share of the sample rate.
#define PH_MAX_FILTER_RATIO 0.49

/// The corner of the DC block, a first-order high-pass.
#define PH_DC_BLOCK_HZ 5.0

typedef struct {
  double drive_db;
  PhPoly curve;
  int oversampling; ///< 1, 2, 4, 8 or 16
  PhFilterSpec filter;
  bool dc_block;
  double mix; ///< 0 to 1
  double gain_db;
} PhPath;

/// The identity curve at 8x, no filter, DC block on, fully wet, 0 dB.
PhPath
ph_path_default(void);

/// Whether every setting is the same. Real-time safe.
bool
ph_path_equal(const PhPath* a, const PhPath* b);

/// How long after a tone starts the path's transients are 200 dB down.
double
ph_path_settle_seconds(const PhPath* path, double rate_hz);

#endif
