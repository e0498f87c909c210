// Turns X's pointer and key events into the editor's.

#ifndef PH_PLUGIN_UI_X11_EVENTS_H
#define PH_PLUGIN_UI_X11_EVENTS_H

#include "plugin/ui/editor/editor.h"
#include "plugin/ui/x11/clipboard.h"

#include <X11/Xlib.h>

#define PH_INPUT_EVENTS                                                        \
  (ButtonPressMask | ButtonReleaseMask | PointerMotionMask | LeaveWindowMask | \
   KeyPressMask | FocusChangeMask)

/// Keys that the editor does not use go on to `parent`, unless that is None.
void
ph_input_handle(PhEditor* editor,
                PhClipboard* clipboard,
                XEvent* event,
                Window parent);

#endif
