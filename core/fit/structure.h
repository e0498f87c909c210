// Changes to which stages and bands a device model has.

#ifndef PH_FIT_STRUCTURE_H
#define PH_FIT_STRUCTURE_H

#include "core/fit/refine.h"

/// A value that turns a setting on, and is too small to change the sound.
#define PH_BARELY_ON 1e-4

/// How many numbers describe the model, the curve's terms apart.
int
ph_structure_size(const PhDeviceModel* model, const PhExcerpts* excerpts);

/// The first edits are of the DC block, and the next of other whole stages.
/// Each band then has two.
#define PH_DC_BLOCK_EDITS 2
#define PH_STAGE_EDITS 7
#define PH_ALL_EDITS (PH_STAGE_EDITS + 2 * PH_SIDES * PH_EQ_BANDS)

/// Makes edit number `index`, which turns one thing on or off, or changes a
/// slope, and keeps the sound as near as it can. Returns false if it does not
/// apply.
bool
ph_structure_edit(PhDeviceModel* model, int index);

/// Where a high-pass lies above a low-pass of the same slope, swaps the two.
/// That is the same response, in the form that people expect.
void
ph_structure_order_passes(PhDeviceModel* model);

/// Adds the bell or shelf that promises most to each EQ, and the bias follower,
/// or those of them that promise enough. Returns false if none does.
bool
ph_structure_grow(PhRefiner* refiner, PhDeviceModel* model);

/// Turns off the bells and shelves that have almost no gain.
void
ph_structure_drop_slight_bands(PhDeviceModel* model);

#endif
