// The weight of a running average that can be told to forget. After a change of
// settings the past misleads, so the weight rises for a moment, and the more so
// the larger the change. Everything here is real-time safe.

#ifndef PH_DSP_FORGETTING_H
#define PH_DSP_FORGETTING_H

#include <math.h>

/// Forgetting dies away with this time constant, so that it outlasts a ramp.
#define PH_FORGET_SECONDS 0.05

/// The past fades by 1/e for each this many dB of change, up to the limit.
#define PH_FORGET_DB 1.5
#define PH_FORGET_ALL_DB 48.0

typedef struct {
  double steady; ///< The weight of a new frame, at rest
  double extra;  ///< What forgetting adds to it now
  double decay;  ///< Of `extra`, in each frame
} PhForgetting;

static inline PhForgetting
ph_forgetting_start(double seconds, double rate_hz)
{
  return (PhForgetting){1.0 / (seconds * rate_hz), 0.0,
                        1.0 - 1.0 / (PH_FORGET_SECONDS * rate_hz)};
}

static inline void
ph_forget(PhForgetting* forgetting, double change_db)
{
  const double per_db = (1.0 - forgetting->decay) / PH_FORGET_DB;
  forgetting->extra =
    fmin(forgetting->extra + per_db * change_db, per_db * PH_FORGET_ALL_DB);
}

/// The weight of the next frame.
static inline double
ph_forgetting_next(PhForgetting* forgetting)
{
  forgetting->extra *= forgetting->decay;
  return forgetting->steady + forgetting->extra;
}

#endif
