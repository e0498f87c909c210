// An editor joined to the real engine, as a host would join them, with no
// display. Positions are in pixels at scale 1.

#ifndef PH_TESTS_PLUGIN_UI_RIG_H
#define PH_TESTS_PLUGIN_UI_RIG_H

#include "core/engine/engine.h"
#include "plugin/ui/editor/editor.h"

#include <stdbool.h>

typedef struct {
  PhEditor editor;
  PhEngine* engine;
  float inputs[PH_INPUT_COUNT]; ///< The host's values
  bool touched[PH_INPUT_COUNT];
  int writes;
  int touches;
  double time_s;
  double input_hz;        ///< Of the sine on the audio input; 0 gives noise
  double input_amplitude; ///< 0 at first
  bool input_is_square;   ///< Only the input's sign is kept.
  double output_peak;     ///< Over the last run
} TestRig;

/**
   Opens an editor at 48 kHz with controls such as "source=1 c3=-0.25", and runs
   until there is a prediction. A write that is out of range, or to a control
   that is not touched, fails the test.
*/
TestRig*
test_rig_new(PhPluginKind kind, const char* settings);

/// Fails the test if a control is still touched.
void
test_rig_free(TestRig* rig);

/// Changes controls from the host's side.
void
test_rig_set(TestRig* rig, const char* settings);

/// Runs the audio, and sends every port to the editor after each block.
void
test_rig_run(TestRig* rig, double seconds);

/// The engine's output `first` + `offset`.
double
test_rig_output(const TestRig* rig, PhOutput first, int offset);

/// The middle of a widget, at a time too late to make a double click. If the
/// widget is hidden, this first clicks the page and the band that show it.
PhPointer
test_rig_on(TestRig* rig, const PhWidget* widget);

PhPointer
test_rig_on_control(TestRig* rig, PhInput input);

PhPointer
test_rig_on_button(TestRig* rig, int command);

/// A point in the plot of the curve.
PhPointer
test_rig_on_curve(TestRig* rig, double x, double y);

/// A point in an EQ's graph.
PhPointer
test_rig_on_graph(TestRig* rig, int eq, double freq_hz, double gain_db);

/// A point in a bar's column.
PhPointer
test_rig_on_bar(TestRig* rig, int k, double level_db);

void
test_rig_click(TestRig* rig, PhPointer at);

void
test_rig_double_click(TestRig* rig, PhPointer at);

/// Drags in several moves, with `from`'s Shift key.
void
test_rig_drag(TestRig* rig, PhPointer from, double dx, double dy);

/// Drags a bar from the middle of its column, and drops it at `level_db`.
void
test_rig_drag_bar(TestRig* rig, int k, double level_db);

/// Drags from one point to another.
void
test_rig_drag_to(TestRig* rig, PhPointer from, PhPointer to);

/// Presses a key, and returns whether the editor took it.
bool
test_rig_key(TestRig* rig, int code);

/// Right-clicks `at`, types `text` and presses Enter.
void
test_rig_enter(TestRig* rig, PhPointer at, const char* text);

/// Clicks the formula, types `text` and presses Enter.
void
test_rig_enter_formula(TestRig* rig, const char* text);

/// The curve that the host's values give.
PhPoly
test_rig_curve(const TestRig* rig);

/// Presses a key for each character; a newline is Enter.
void
test_rig_type(TestRig* rig, const char* text);

/// The notice at the foot of the window.
#define NOTICE(rig) ((rig)->editor.notice.text.text)

/// Asserts that `text` has `part` in it.
#define ASSERT_SAYS(text, part) test_assert_says(text, part, __LINE__)

void
test_assert_says(const char* text, const char* part, int line);

#endif
