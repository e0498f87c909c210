// The X window: it feeds events to an editor, and shows what that draws.

#ifndef PH_PLUGIN_UI_X11_WINDOW_H
#define PH_PLUGIN_UI_X11_WINDOW_H

#include "plugin/ui/editor/editor.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct PhWindow PhWindow;

typedef struct {
  uintptr_t parent; ///< 0 makes a window of its own, hidden at first
  double scale;     ///< 0 follows the desktop
  const char* title;
} PhWindowOptions;

/// Returns NULL if there is no display, or the parent does not exist.
PhWindow*
ph_window_new(PhEditor* editor, PhWindowOptions options);

/// The host may have destroyed the parent already. Accepts NULL.
void
ph_window_free(PhWindow* window);

uintptr_t
ph_window_id(const PhWindow* window);

void
ph_window_show(PhWindow* window, bool shown);

/// Handles events, and draws if anything has changed. False once it is closed.
bool
ph_window_update(PhWindow* window);

#endif
