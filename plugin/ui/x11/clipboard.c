#include "plugin/ui/x11/clipboard.h"

#include "plugin/ui/editor/entry.h"

#include <X11/Xatom.h>

#include <string.h>

static Atom
atom(Display* display, const char* name)
{
  return XInternAtom(display, name, False);
}

bool
ph_clipboard_key(PhClipboard* clipboard,
                 PhEditor* editor,
                 PhKey key,
                 const XKeyEvent* event)
{
  if (!editor->entry.widget || !key.control ||
      (key.code != 'c' && key.code != 'x' && key.code != 'v')) {
    return false;
  }

  Display* const display = event->display;
  const Atom selection = atom(display, "CLIPBOARD");
  const PhTextField* const field = &editor->entry.field;
  if (key.code == 'v') {
    XConvertSelection(display, selection, atom(display, "UTF8_STRING"),
                      selection, event->window, event->time);
  } else if (field->caret != field->anchor) {
    ph_text_field_selection(field, clipboard->text);
    XSetSelectionOwner(display, selection, event->window, event->time);
    if (key.code == 'x') {
      ph_entry_insert(editor, "");
    }
  }
  return true;
}

void
ph_clipboard_send(const PhClipboard* clipboard,
                  const XSelectionRequestEvent* request)
{
  Display* const display = request->display;
  const Atom targets[] = {atom(display, "TARGETS"),
                          atom(display, "UTF8_STRING")};
  XEvent reply = {.xselection = {.type = SelectionNotify,
                                 .requestor = request->requestor,
                                 .selection = request->selection,
                                 .target = request->target,
                                 .property = request->property,
                                 .time = request->time}};
  if (request->target == targets[0]) {
    XChangeProperty(display, request->requestor, request->property, XA_ATOM, 32,
                    PropModeReplace, (const unsigned char*)targets, 2);
  } else if (request->target == targets[1]) {
    XChangeProperty(display, request->requestor, request->property, targets[1],
                    8, PropModeReplace, (const unsigned char*)clipboard->text,
                    (int)strlen(clipboard->text));
  } else {
    reply.xselection.property = None; // This refuses the format.
  }
  XSendEvent(display, request->requestor, False, NoEventMask, &reply);
}

void
ph_clipboard_receive(PhEditor* editor, const XSelectionEvent* reply)
{
  Atom type = None;
  int bits = 0;
  unsigned long length = 0;
  unsigned long unread = 0;
  unsigned char* text = NULL;

  // The size counts in words of four bytes, so more is read than the field
  // holds. Text that is too long is then refused, and not silently cut.
  if (reply->property != None &&
      XGetWindowProperty(reply->display, reply->requestor, reply->property, 0,
                         PH_TEXT_FIELD_SIZE, True, AnyPropertyType, &type,
                         &bits, &length, &unread, &text) == Success &&
      text) {
    if (bits == 8 && editor->entry.widget) {
      ph_entry_insert(editor, (const char*)text);
    }
    XFree(text);
  }
}
