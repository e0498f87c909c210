// The window without a window system: its state, and what each event does.
// Events give positions in pixels; the state keeps them in layout units.

#ifndef PH_PLUGIN_UI_EDITOR_EDITOR_H
#define PH_PLUGIN_UI_EDITOR_EDITOR_H

#include "core/chart/frame.h"
#include "core/text/function.h"
#include "plugin/ui/editor/input.h"
#include "plugin/ui/editor/layout.h"
#include "plugin/ui/editor/text_field.h"
#include "plugin/ui/state/bar_edit.h"
#include "plugin/ui/state/history.h"
#include "plugin/ui/state/state.h"
#include "plugin/ui/state/trend.h"

#include <stdbool.h>
#include <stdint.h>

/// The plot of the curve runs past ±1, so that the limit shows.
#define PH_CURVE_SPAN 1.25

typedef struct {
  const PhWidget* widget; ///< NULL unless the button is down on one
  bool moved;             ///< A click alone changes nothing.
  PhPointer last;

  /// Where the dragged thing would be now, if nothing stopped it. The pointer
  /// moves it by the same distance, or by a tenth of that with Shift.
  double x;
  double y;

  double position; ///< A control's place on its travel, from 0 to 1
  PhCurveEdit curve;
  PhBarEdit bar;
  double bar_level_db; ///< Where the bar is, before the ports say so
  double point;        ///< The x of the curve that is held
  PhPoly bend;
  int band;
} PhDrag;

/// A function that was typed, and the polynomial that stands for it.
typedef struct {
  char text[PH_TEXT_FIELD_SIZE]; ///< Empty if there is none
  PhTypedCurve curve;
} PhTypedFunction;

typedef struct {
  const PhWidget* widget; ///< NULL unless something is being typed
  PhTextField field;
  bool edited;
  bool selecting; ///< The button is down in the text.
  double scroll;  ///< How far the text is moved left to show the caret

  // For the formula: what Enter would give, or what is wrong and where
  bool preview_is_stale;
  bool has_preview;
  PhTypedCurve preview;
  PhWords problem;
  size_t problem_offset;
} PhEntry;

/// It points into itself, so it must not be copied.
typedef struct {
  PhState state;
  PhHistory history;
  PhTrend trend;
  PhLayout layout;
  double zoom; ///< Pixels to a unit of the layout

  bool dirty;          ///< Something has changed since the last drawing.
  bool readings_moved; ///< A reading has, and is waiting for its turn to draw.
  double readings_drawn_at_s;

  // The axes hold still during a drag.
  double bars_top_db;
  double curve_height;
  double eq_range_db[PH_EQ_COUNT];

  PhPointer pointer;
  const PhWidget* hover;
  const PhWidget* focus;
  const PhWidget* menu; ///< The one that is open
  int menu_row;
  bool help_follows_focus; ///< The keyboard was used after the pointer.
  bool symmetric;          ///< A drag bends both halves of the curve.
  PhDrag drag;
  PhEntry entry;

  const PhWidget* clicked; ///< Where a second click would be a double one
  double clicked_at_s;
  const PhWidget* stepped; ///< Where a further step would join the same undo
  double stepped_at_s;

  PhTypedFunction function; ///< The last function that was typed
  float gains_aside_db[2];  ///< Of Wet gain and Gain, while Auto gain is on

  PhNotice notice;
  double notice_until_s;
} PhEditor;

/// False if the rate is out of range or memory is short.
bool
ph_editor_init(PhEditor* editor,
               PhPluginKind kind,
               double rate_hz,
               PhHostLink host);

void
ph_editor_finish(PhEditor* editor);

/// Zooms as far as the size allows, and stretches the layout to fill the rest.
void
ph_editor_resize(PhEditor* editor, int width, int height);

void
ph_editor_port_event(PhEditor* editor, uint32_t port, float value);

/// Call it before each round of events. `now_s` rises from 0.
void
ph_editor_tick(PhEditor* editor, double now_s);

/// Shows `notice` for a while. An empty one clears the last.
void
ph_editor_notify(PhEditor* editor, PhNotice notice);

/// Ends an edit: releases its controls and makes it one step of undo.
void
ph_editor_end_gesture(PhEditor* editor);

/// The function that the curve stands for, or NULL if it was not typed as one.
const PhTypedFunction*
ph_editor_function(const PhEditor* editor);

// The axes of the plots, in layout units

PhFrame
ph_editor_bars_frame(const PhEditor* editor);

PhFrame
ph_editor_curve_frame(const PhEditor* editor);

PhFrame
ph_editor_eq_frame(const PhEditor* editor, int eq);

// Events

void
ph_editor_press(PhEditor* editor, PhButton button, PhPointer pointer);

/// The left button has come up.
void
ph_editor_release(PhEditor* editor);

void
ph_editor_motion(PhEditor* editor, PhPointer pointer);

/// `steps` is positive away from the user.
void
ph_editor_scroll(PhEditor* editor, int steps, PhPointer pointer);

/// The pointer has left the window.
void
ph_editor_leave(PhEditor* editor);

/// Returns false if the key means nothing here, and is the host's.
bool
ph_editor_key(PhEditor* editor, PhKey key);

/// The keyboard has gone to another window.
void
ph_editor_blur(PhEditor* editor);

#endif
