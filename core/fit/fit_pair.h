// Models a device from any audio and its reply. The delay, gain, polarity, DC
// block and oversampling are all found.

#ifndef PH_FIT_FIT_PAIR_H
#define PH_FIT_FIT_PAIR_H

#include "core/fit/delay.h"
#include "core/fit/fit.h"

/// The signals overlap by this many frames at least.
#define PH_FIT_MIN_FRAMES 2048

/**
   Time and memory grow with the excerpts' lengths. The dry one should hold the
   loudest part, and the wet one reach past it by the longest delay. A `degree`
   of 0 has it chosen.
*/
PhFitStatus
ph_fit_pair(PhFit* fit,
            const PhAudioExcerpt* dry,
            const PhAudioExcerpt* wet,
            double rate_hz,
            int degree);

#endif
