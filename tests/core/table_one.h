// Table I of Blagouchine and Moreau, recomputed at 40 digits: the THD in % of a
// pulse train through a Butterworth low-pass at the fundamental.

#ifndef PH_TESTS_CORE_TABLE_ONE_H
#define PH_TESTS_CORE_TABLE_ONE_H

#include "core/dsp/path.h"
#include "core/math/wave.h"

#define TABLE_ONE_CELLS 75

/// Sets the wave, the duty and the filter of a cell, and returns its THD in %.
double
table_one_cell(int cell, PhTone* tone, PhPath* path);

#endif
