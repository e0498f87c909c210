// How high the output can peak when the input gets louder.
//
// A polynomial that is gentle at one level can be huge at another: 1.314x -
// 32x³ adds a little third harmonic at -30 dBFS, and peaks near +30 dBFS at
// full scale. Every edit of the curve is checked here before it is written.

#ifndef PH_PLUGIN_UI_STATE_HEADROOM_H
#define PH_PLUGIN_UI_STATE_HEADROOM_H

#include "core/dsp/path.h"
#include "core/predict/predictor.h"

/// No edit of the curve takes the output's peaks past this.
#define PH_CEILING_DB 6.0

/// The peak is found for a full-scale sine, for full-scale noise, and for an
/// input of any level. The user's gains may already let the last pass the
/// ceiling while the first must still stay under it.
#define PH_LOUD_INPUTS 3

/// What an edit of the curve leaves alone, worked out once for a gesture.
typedef struct {
  double gain_before; ///< The most at any frequency, without Drive
  double gain_after;  ///< The same after the curve, without Wet gain or Mix
  double mid_before;  ///< The gain at 1 kHz, without Drive
  double mid_after;   ///< That of the post EQ and the filter alone
  double overshoot;   ///< What the filters add to a square wave of amplitude 1
  double ceilings[PH_LOUD_INPUTS]; ///< With Mix at 100%
} PhHeadroom;

/// The ceiling is PH_CEILING_DB, or the peak of `path` if the user has already
/// set its gains higher than that.
PhHeadroom
ph_headroom(const PhPredictor* predictor, const PhPath* path);

/**
   How many dB the shaped signal can rise before the output meets the ceiling;
   negative if it must fall. `path` may differ from the one that `headroom` was
   made for in its curve, Drive, bias and Wet gain.
*/
double
ph_headroom_db(const PhHeadroom* headroom, const PhPath* path);

#endif
