// The parts of a dry and a wet recording that a fit works on. They are chosen
// and read in memory that does not depend on the recordings' length.

#ifndef PH_FIT_EXCERPTS_H
#define PH_FIT_EXCERPTS_H

#include "core/fit/fit.h"

#include <math.h>
#include <stdbool.h>

#define PH_MAX_EXCERPTS 25

/// The wet signal may be this many frames late or early.
#define PH_MAX_DELAY_FRAMES 480000L

/// The two clocks may differ by this share: 250 ppm.
#define PH_MAX_DRIFT 250e-6

/// How far a fit may move the delay from its first estimate.
#define PH_DELAY_SLACK_FRAMES 256

/// No interpolation filter reaches further to either side.
#define PH_MAX_REACH_FRAMES 80

/// One channel of a recording.
typedef struct {
  /// Reads frames that lie inside the recording; false is a failure. A fit
  /// makes a few passes, and within each it reads forward.
  bool (*read)(void* source, long start, long frames, double* samples);
  void* source;
  long frames;
} PhSignal;

/// Frames of a signal that are held in memory. Those outside it are zeros.
typedef struct {
  double* samples;
  long start; ///< The first one's place in the signal
  long frames;
} PhStretch;

/// Dry frame n is answered at wet frame n + frames + drift·(n - anchor).
typedef struct {
  double frames;
  double drift;
  long anchor;
} PhDelay;

typedef struct {
  long start; ///< In the dry signal
  long frames;
  long loudest;  ///< The dry frame with the highest peak
  PhStretch dry; ///< With a lead-in, in which filters settle
  PhStretch wet; ///< With room for any delay that the fit may reach
} PhExcerpt;

typedef struct {
  double rate_hz;
  long lead_in_frames;
  PhDelay delay; ///< The first estimate
  bool periodic; ///< The dry signal repeats, so other delays fit as well
  double peak;   ///< Of the dry signal, over all the excerpts

  /// Those to fit come first, and any first few of them are a fair sample. The
  /// first holds the peak. The rest are held out, to test the model on.
  PhExcerpt list[PH_MAX_EXCERPTS];
  int fitted_count;
  int count;
} PhExcerpts;

/**
   Finds the delay, and reads excerpts where the dry signal is active: many that
   are `spread` over the recording, or else one long one and its neighbour.
   Call ph_excerpts_free() whatever the result.
*/
PhFitStatus
ph_excerpts_read(PhExcerpts* excerpts,
                 const PhSignal* dry,
                 const PhSignal* wet,
                 double rate_hz,
                 bool spread);

void
ph_excerpts_free(PhExcerpts* excerpts);

/// What lengths that suit 48 kHz are multiplied by at another rate. Above it, a
/// fit takes more frames but less time, which shares the cost.
static inline double
ph_frames_scale(double rate_hz)
{
  return sqrt(fmax(rate_hz / 48000.0, 1.0));
}

/// The address of a frame that the stretch holds.
static inline const double*
ph_stretch_at(const PhStretch* stretch, long frame)
{
  return stretch->samples + (frame - stretch->start);
}

/// How many frames the wet signal is late at a dry frame.
static inline double
ph_delay_at(const PhDelay* delay, long frame)
{
  return delay->frames + delay->drift * (double)(frame - delay->anchor);
}

#endif
