// The window's copy of the plugin's ports, and its one way to change them.

#ifndef PH_PLUGIN_UI_STATE_STATE_H
#define PH_PLUGIN_UI_STATE_STATE_H

#include "core/controls/controls.h"
#include "core/controls/settings.h"
#include "core/predict/predictor.h"
#include "plugin/ports.h"

#include <stdbool.h>
#include <stdint.h>

/// Ports are named by their LV2 index.
typedef struct {
  void* handle;
  void (*write)(void* handle, uint32_t port, float value);
  void (*touch)(void* handle, uint32_t port, bool grabbed);
} PhHostLink;

/// Values for some of the controls.
typedef struct {
  bool has[PH_INPUT_COUNT];
  float values[PH_INPUT_COUNT];
} PhPatch;

/// The sine, at the plugin's input, whose harmonics the bars show and set.
typedef struct {
  double freq_hz;
  double level_db;
} PhReference;

/// How far the window has moved a control by itself, to keep the output safe.
typedef struct {
  double amount_db;
  float value; ///< Where that left the control. Any other value voids the trim.
} PhTrim;

typedef struct {
  PhPortMap map;
  PhHostLink host;
  double rate_hz;
  PhPredictor* predictor;
  float inputs[PH_INPUT_COUNT];
  float outputs[PH_OUTPUT_COUNT];

  PhPatch touched; ///< The controls of this gesture, with their earlier values
  float pending[PH_INPUT_COUNT]; ///< The host's latest for a touched control
  PhTrim drive_trim;
  PhTrim wet_trim;

  float held_outputs[PH_OUTPUT_COUNT]; ///< The prediction for the held level
  bool held_is_stale;

  double now_s;
  double lock_counts_from_s; ///< Before then, a lock may be to a note
  double locked_at_s;        ///< When the meter was last seen locked
  double settling_until_s;   ///< Until then, a change explains a missing lock
  PhReference locked_tone;   ///< The input when the meter was last locked
} PhState;

/// Starts from the defaults. False if the rate is out of range or memory short.
bool
ph_state_init(PhState* state,
              PhPluginKind kind,
              double rate_hz,
              PhHostLink host);

/// Releases what is still touched, and frees the predictor.
void
ph_state_finish(PhState* state);

/**
   Takes any value from the host, and never writes. True if anything changed.

   A value for a touched control waits for its release. Hosts echo writes late
   and one by one, and a drag must not build on half of an older curve.
*/
bool
ph_state_receive(PhState* state, uint32_t port, float value);

/// Sends a value that the control can take, if it is new. Touches the control.
void
ph_state_write(PhState* state, PhInput input, float value);

/// Tells the host that the user holds a control, unless it knows already.
void
ph_state_touch(PhState* state, PhInput input);

/// Ends a gesture by releasing every touched control. Returns the earlier
/// values of those that the gesture changed.
PhPatch
ph_state_release(PhState* state);

/// Moves the clock on. True if anything that is shown has changed.
bool
ph_state_tick(PhState* state, double now_s);

bool
ph_state_has(const PhState* state, PhInput input);

/// False for the Meter plugin.
bool
ph_state_predicts(const PhState* state);

PhSettings
ph_state_settings(const PhState* state);

/// Whether the meter has a steady tone that is not just a long note in music.
bool
ph_state_locked(const PhState* state);

/// Whether the meter is starting again after a change, and should lock soon.
bool
ph_state_settling(const PhState* state);

/**
   Whether the bars are for the held level, as they are on music and in silence.

   Music has no one level, so the test tone's level and frequency stand in for
   it. They are ports, and so the host saves them with the session.
*/
bool
ph_state_holds_level(const PhState* state);

PhReference
ph_state_reference(const PhState* state);

/// The value of output port `first` + `offset`.
double
ph_state_output(const PhState* state, PhOutput first, int offset);

/// The same for a predicted reading, but always for ph_state_reference().
double
ph_state_predicted(const PhState* state, PhOutput first, int offset);

#endif
