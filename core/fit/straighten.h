// Keeps a fitted curve tame where the recording never reached.
//
// Nothing in the data holds a polynomial there, and one of high degree grows
// fast. Left alone, it would turn louder playing into a burst.

#ifndef PH_FIT_STRAIGHTEN_H
#define PH_FIT_STRAIGHTEN_H

#include "core/fit/refine.h"

/// Solves the weights for a curve that is as straight there as costs little
/// error. It costs more if the curve would otherwise run wild.
void
ph_straighten(PhRefiner* refiner, PhDeviceModel* model);

#endif
