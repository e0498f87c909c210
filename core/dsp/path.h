// The settings of the signal path. chain.h has its diagram.

#ifndef PH_DSP_PATH_H
#define PH_DSP_PATH_H

#include "core/dsp/bias.h"
#include "core/dsp/eq_design.h"
#include "core/math/poly.h"
#include "core/math/response.h"

#include <stdbool.h>

/// Samples beyond this (+60 dBFS), like NaN, are taken as faults and muted.
#define PH_MAX_SAMPLE 1000.0F

/// The engine takes coefficients up to this size, in either basis.
#define PH_MAX_COEFFICIENT 1e9

/// Start from ph_path_default(), in core/controls/settings.h.
typedef struct {
  PhEqSpec pre;
  double drive_db;
  PhBiasSpec bias;
  int oversampling; ///< 1, 2, 4, 8 or 16
  PhPoly curve;
  double clean; ///< The share of the input that joins before `post`
  PhEqSpec post;
  PhFilterSpec filter;
  bool dc_block;
  bool auto_gain;
  double wet_gain_db;
  double mix; ///< 0 to 1
  double gain_db;
  bool delta;
} PhPath;

/// How long after a tone starts the path's transients are 200 dB down.
double
ph_path_settle_seconds(const PhPath* path, double rate_hz);

#endif
