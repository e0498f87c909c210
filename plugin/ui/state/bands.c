#include "plugin/ui/state/bands.h"

#include "core/math/constants.h"
#include "plugin/ui/state/values.h"

#include <math.h>
#include <string.h>

/// A dragged high-pass or low-pass that was off gets this slope, in dB an
/// octave. It is the one that has a Q, and so lets the handle move up and down.
#define FULL_SLOPE 12.0F

/// The gain at the corner of a first-order filter.
#define FIRST_ORDER_CORNER_DB (-3.0103)

PhBand
ph_band(int band)
{
  static const char* const short_names[PH_EQ_BANDS] = {
    "HP", "Lo shelf", "Lo bell", "Mid bell", "Hi bell", "Hi shelf", "LP"};

  const PhInput eq = ph_band_eq(band) == 0 ? PH_IN_PRE_EQ : PH_IN_POST_EQ;
  const PhEqBandId id = (PhEqBandId)(band % PH_EQ_BANDS);
  PhBand result = {.short_name = short_names[id],
                   .freq = ph_eq_input(eq, id, PH_BAND_FREQ),
                   .amount = ph_eq_input(eq, id, PH_BAND_AMOUNT),
                   .q = ph_eq_input(eq, id, PH_BAND_Q)};

  // The band's name is that of its Q without the last word.
  const char* const name = ph_input_control(result.q)->name;
  memcpy(result.name.text, name, (size_t)(strrchr(name, ' ') - name));
  return result;
}

int
ph_band_eq(int band)
{
  return band / PH_EQ_BANDS;
}

int
ph_band_of(PhInput input)
{
  const int firsts[PH_EQ_COUNT] = {PH_IN_PRE_EQ, PH_IN_POST_EQ};
  for (int eq = 0; eq < PH_EQ_COUNT; ++eq) {
    const int index = (int)input - firsts[eq];
    if (index >= 0 && index < PH_EQ_CONTROLS) {
      return eq * PH_EQ_BANDS + index / PH_BAND_CONTROLS;
    }
  }
  return -1;
}

static bool
has_slope(const PhBand* band)
{
  return ph_input_control(band->amount)->scale == PH_SCALE_CHOICE;
}

bool
ph_band_is_active(const PhState* state, int band)
{
  return state->inputs[ph_band(band).amount] != 0.0F;
}

PhEqSpec
ph_band_alone(const PhState* state, int band)
{
  const PhPath path = ph_state_settings(state).path;
  const PhEqSpec* const eq = ph_band_eq(band) == 0 ? &path.pre : &path.post;
  PhEqSpec alone = {0};
  alone.bands[band % PH_EQ_BANDS] = eq->bands[band % PH_EQ_BANDS];
  return alone;
}

PhBandHandle
ph_band_handle(const PhState* state, int band)
{
  const PhBand controls = ph_band(band);
  const float amount = state->inputs[controls.amount];
  PhBandHandle handle = {(double)state->inputs[controls.freq], (double)amount};
  if (has_slope(&controls) && amount != 0.0F) {
    handle.gain_db = amount == FULL_SLOPE
                       ? ph_to_db((double)state->inputs[controls.q])
                       : FIRST_ORDER_CORNER_DB;
  }
  return handle;
}

static void
write_round(PhState* state, PhInput input, double value, bool fine)
{
  ph_state_write(state, input, ph_value_round(input, value, fine));
}

void
ph_band_move(PhState* state, int band, PhBandHandle to, bool fine)
{
  const PhBand controls = ph_band(band);
  write_round(state, controls.freq, to.freq_hz, fine);
  if (!has_slope(&controls)) {
    write_round(state, controls.amount, to.gain_db, fine);
    return;
  }

  if (state->inputs[controls.amount] == 0.0F) {
    ph_state_write(state, controls.amount, FULL_SLOPE);
  }
  if (state->inputs[controls.amount] == FULL_SLOPE) {
    write_round(state, controls.q, ph_from_db(to.gain_db), fine);
  }
}

void
ph_band_reset(PhState* state, int band)
{
  const PhBand controls = ph_band(band);
  const PhInput inputs[] = {controls.amount, controls.freq, controls.q};
  for (int i = 0; i < 3; ++i) {
    ph_state_write(state, inputs[i], ph_input_control(inputs[i])->initial);
  }
}
