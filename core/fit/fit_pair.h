// Models a device from any audio and its reply. The delay, the drift of the
// clocks, the gain and the polarity are all found.

#ifndef PH_FIT_FIT_PAIR_H
#define PH_FIT_FIT_PAIR_H

#include "core/fit/excerpts.h"
#include "core/fit/fit.h"

typedef struct {
  double rate_hz;
  int degree;            ///< 0 has it chosen
  bool memory;           ///< Fit the EQs, the bias and the clean share too
  double removed_frames; ///< A part of the delay that the wet signal is rid of
                         ///< already
  void (*progress)(double share); ///< May be NULL
} PhPairOptions;

/// The result depends on nothing but the arguments.
PhFitStatus
ph_fit_pair(PhFit* fit,
            const PhSignal* dry,
            const PhSignal* wet,
            const PhPairOptions* options);

#endif
