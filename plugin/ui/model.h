// The window's copy of the plugin's ports, and its one way to change them.

#ifndef PH_PLUGIN_UI_MODEL_H
#define PH_PLUGIN_UI_MODEL_H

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

typedef struct {
  PhPortMap map;
  PhHostLink host;
  double rate_hz;
  PhPredictor* predictor; ///< For the linear path's response
  float inputs[PH_INPUT_COUNT];
  float outputs[PH_OUTPUT_COUNT];
  bool touched[PH_INPUT_COUNT];
  float heard[PH_INPUT_COUNT]; ///< The host's value, where a control is touched
  double now_s;
  double locked_at_s;    ///< When the meter was last seen locked
  double settled_from_s; ///< Until then, no lock is put down to a change
} PhModel;

/// Starts from the defaults. False if the rate is out of range or memory short.
bool
ph_model_init(PhModel* model,
              PhPluginKind kind,
              double rate_hz,
              PhHostLink host);

/// Releases what is still touched, and frees the predictor.
void
ph_model_finish(PhModel* model);

/**
   Takes any value from the host, and never writes. True if anything changed.

   A value for a touched control waits for its release. Hosts echo writes late
   and one by one, and a drag must not build on half of an older curve.
*/
bool
ph_model_receive(PhModel* model, uint32_t port, float value);

/// Sends a value that the control can take, if it is new. Touches the control.
void
ph_model_write(PhModel* model, PhInput input, float value);

/// Writes the coefficients and the basis. Each must be in its range.
void
ph_model_write_curve(PhModel* model, const PhPoly* curve);

/// Tells the host that the user holds a control, unless it knows already.
void
ph_model_touch(PhModel* model, PhInput input);

/// Ends a gesture: releases every control that is touched.
void
ph_model_release(PhModel* model);

/// Moves the clock on. True if ph_model_settling() has changed.
bool
ph_model_tick(PhModel* model, double now_s);

/// Whether the meter is starting again after a change, and should lock soon.
bool
ph_model_settling(const PhModel* model);

bool
ph_model_has(const PhModel* model, PhInput input);

bool
ph_model_locked(const PhModel* model);

/// Whether the curve is f(x) = x, which is the same in either basis.
bool
ph_model_is_straight(const PhModel* model);

/// False for the Meter plugin.
bool
ph_model_predicts(const PhModel* model);

PhSettings
ph_model_settings(const PhModel* model);

/// Output `first` + `offset`, as a double.
double
ph_model_output(const PhModel* model, PhOutput first, int offset);

#endif
