// Finds the fewest EQ bands that give a frequency response.
//
// Bands that were added one by one end in a local minimum, where some only
// cancel others. A trial on the response alone is hundreds of times cheaper
// than one on audio, so here they can be torn down and rebuilt many times.

#ifndef PH_FIT_BAND_SEARCH_H
#define PH_FIT_BAND_SEARCH_H

#include "core/fit/correction.h"

/**
   Replaces both EQs by bands that follow them with the correction applied, and
   moves the drive and the delay to match. Each number in an EQ must remove
   `price` of error. There are `trials` for each EQ, which `seed` picks.
*/
void
ph_search_bands(PhDeviceModel* model,
                const PhCorrection* correction,
                const PhExcerpts* excerpts,
                double price,
                int trials,
                unsigned seed);

#endif
