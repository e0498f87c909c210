// The bands of both equalisers, and their handles on a graph. Bands are
// numbered from 0 through the pre EQ and on through the post EQ.

#ifndef PH_PLUGIN_UI_STATE_BANDS_H
#define PH_PLUGIN_UI_STATE_BANDS_H

#include "core/text/format.h"
#include "plugin/ui/state/state.h"

#include <stdbool.h>

#define PH_EQ_COUNT 2

typedef struct {
  PhLabel name; ///< Such as "Pre mid bell", which starts its controls' names
  const char* short_name;
  PhInput freq;
  PhInput amount; ///< The gain, or the slope of a high-pass or low-pass
  PhInput q;
} PhBand;

PhBand
ph_band(int band);

/// 0 for a band of the pre EQ, and 1 for one of the post EQ.
int
ph_band_eq(int band);

/// The band that a control belongs to, or -1.
int
ph_band_of(PhInput input);

/// Whether the band changes the sound.
bool
ph_band_is_active(const PhState* state, int band);

/// The band's settings alone, in an EQ that is otherwise flat.
PhEqSpec
ph_band_alone(const PhState* state, int band);

/// For a high-pass or low-pass, the gain is that at its corner, which Q sets.
typedef struct {
  double freq_hz;
  double gain_db;
} PhBandHandle;

PhBandHandle
ph_band_handle(const PhState* state, int band);

/// Writes the round values that bring the handle nearest `to`. A high-pass or
/// low-pass that is off is switched on.
void
ph_band_move(PhState* state, int band, PhBandHandle to, bool fine);

void
ph_band_reset(PhState* state, int band);

#endif
