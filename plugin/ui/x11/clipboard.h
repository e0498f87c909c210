// Copy and paste for the text field, through X's CLIPBOARD selection.

#ifndef PH_PLUGIN_UI_X11_CLIPBOARD_H
#define PH_PLUGIN_UI_X11_CLIPBOARD_H

#include "plugin/ui/editor/editor.h"

#include <X11/Xlib.h>

#include <stdbool.h>

/// X has no store of its own: the window keeps what was copied, for as long as
/// it is open, and hands it to each program that asks.
typedef struct {
  char text[PH_TEXT_FIELD_SIZE];
} PhClipboard;

/// Acts on Ctrl+C, Ctrl+X or Ctrl+V while a text field is open. Returns false
/// for any other key.
bool
ph_clipboard_key(PhClipboard* clipboard,
                 PhEditor* editor,
                 PhKey key,
                 const XKeyEvent* event);

/// Answers a program that wants the copied text.
void
ph_clipboard_send(const PhClipboard* clipboard,
                  const XSelectionRequestEvent* request);

/// Pastes the text that has arrived in reply to Ctrl+V.
void
ph_clipboard_receive(PhEditor* editor, const XSelectionEvent* reply);

#endif
