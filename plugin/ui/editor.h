// The window without a window system: its state, and what each event does.
// Sizes and positions are in pixels.

#ifndef PH_PLUGIN_UI_EDITOR_H
#define PH_PLUGIN_UI_EDITOR_H

#include "core/chart/frame.h"
#include "core/text/format.h"
#include "plugin/ui/layout.h"
#include "plugin/ui/model.h"

#include <stdbool.h>
#include <stdint.h>

typedef enum {
  PH_BUTTON_LEFT,
  PH_BUTTON_RIGHT,
} PhButton;

/// Printable keys are their ASCII codes.
typedef enum {
  PH_KEY_TAB = 128,
  PH_KEY_ENTER,
  PH_KEY_ESCAPE,
  PH_KEY_BACKSPACE,
  PH_KEY_DELETE,
  PH_KEY_UP,
  PH_KEY_DOWN,
  PH_KEY_LEFT,
  PH_KEY_RIGHT,
  PH_KEY_PAGE_UP,
  PH_KEY_PAGE_DOWN,
} PhKey;

typedef struct {
  double x;
  double y;
  bool shift;
  double time_s; ///< On any clock, for telling a double click
} PhPointer;

typedef struct {
  const PhWidget* widget; ///< NULL unless the button is down on one
  bool moved;             ///< A click alone changes nothing
  double x;               ///< The pointer's last place, in layout units
  double y;
  double value; ///< A control's position, or a bar's level in dB
  double sign;  ///< A bar's
} PhDrag;

typedef struct {
  const PhWidget* widget; ///< NULL unless a value is being typed
  bool selected;          ///< The text is the old value; a key replaces it
  char text[32];
} PhEntry;

/// It points into itself, so it must not be copied.
typedef struct {
  PhModel model;
  PhLayout layout;
  double zoom;   ///< Pixels to a unit of the layout
  bool dirty;    ///< Something has changed since the last drawing
  double top_db; ///< Of the bars

  const PhWidget* hover;
  const PhWidget* focus;
  const PhWidget* menu; ///< The one that is open
  int menu_row;
  PhDrag drag;
  PhEntry entry;

  const PhWidget* clicked; ///< Where a second click would be a double one
  double clicked_at_s;

  bool can_undo;       ///< Reset was pressed, and the curve has stayed so
  PhPoly before_reset; ///< What a second press brings back

  PhWords notice; ///< Why the last edit was refused or cut short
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

/// The bars' axes, in layout units.
PhFrame
ph_editor_bars_frame(const PhEditor* editor);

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
ph_editor_key(PhEditor* editor, int key, bool shift);

/// The keyboard has gone to another window.
void
ph_editor_blur(PhEditor* editor);

#endif
