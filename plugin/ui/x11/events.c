#include "plugin/ui/x11/events.h"

#include "core/text/unicode.h"

#include <X11/Xutil.h>
#include <X11/keysym.h>

#include <stddef.h>

static PhPointer
pointer_at(int x, int y, unsigned state, Time time_ms)
{
  return (PhPointer){x, y, (state & ShiftMask) != 0, (double)time_ms / 1000.0};
}

static void
handle_press(PhEditor* editor, const XButtonEvent* event)
{
  const PhPointer at =
    pointer_at(event->x, event->y, event->state, event->time);
  if (event->button == Button4 || event->button == Button5) {
    ph_editor_scroll(editor, event->button == Button4 ? 1 : -1, at);
  } else if (event->button == Button1 || event->button == Button3) {
    // The keyboard is taken only on a click, never by opening the window
    XSetInputFocus(event->display, event->window, RevertToParent, event->time);
    ph_editor_press(
      editor, event->button == Button1 ? PH_BUTTON_LEFT : PH_BUTTON_RIGHT, at);
  }
}

static void
handle_motion(PhEditor* editor, const XMotionEvent* event)
{
  if (!(event->state & Button1Mask)) {
    ph_editor_release(editor); // Another program may have taken the release
  }
  ph_editor_motion(editor,
                   pointer_at(event->x, event->y, event->state, event->time));
}

/// X's symbols for Latin-1 are its code points. Any other character has its
/// code point in the low bits, under this mark.
#define UNICODE_SYMBOL 0x01000000UL

/// The code of a PhKey, or 0 for a key that the editor has no use for.
static int
code_of(XKeyEvent* event)
{
  static const struct {
    KeySym main;
    KeySym other;
    int code;
  } keys[] = {
    {XK_Tab, XK_ISO_Left_Tab, PH_KEY_TAB},
    {XK_Return, XK_KP_Enter, PH_KEY_ENTER},
    {XK_Escape, XK_Cancel, PH_KEY_ESCAPE},
    {XK_BackSpace, XK_BackSpace, PH_KEY_BACKSPACE},
    {XK_Delete, XK_KP_Delete, PH_KEY_DELETE},
    {XK_Up, XK_KP_Up, PH_KEY_UP},
    {XK_Down, XK_KP_Down, PH_KEY_DOWN},
    {XK_Left, XK_KP_Left, PH_KEY_LEFT},
    {XK_Right, XK_KP_Right, PH_KEY_RIGHT},
    {XK_Home, XK_KP_Home, PH_KEY_HOME},
    {XK_End, XK_KP_End, PH_KEY_END},
    {XK_Page_Up, XK_KP_Page_Up, PH_KEY_PAGE_UP},
    {XK_Page_Down, XK_KP_Page_Down, PH_KEY_PAGE_DOWN},

    // On many keyboards ^ is a dead key, which would wait for a letter.
    {XK_dead_circumflex, XK_asciicircum, '^'},
  };
  if (event->state & (Mod1Mask | Mod4Mask)) {
    return 0;
  }

  char text[8] = "";
  KeySym symbol = NoSymbol;
  const int length = XLookupString(event, text, sizeof(text), &symbol, NULL);
  for (size_t i = 0; i < sizeof(keys) / sizeof(keys[0]); ++i) {
    if (symbol == keys[i].main || symbol == keys[i].other) {
      return keys[i].code;
    }
  }
  if (event->state & ControlMask) {
    return symbol <= '~' ? ph_ascii_lower((char)symbol) : 0;
  }
  if (symbol >= XK_nobreakspace && symbol <= XK_ydiaeresis) {
    return (int)symbol;
  }
  if (symbol > UNICODE_SYMBOL && symbol < UNICODE_SYMBOL + PH_KEY_TAB) {
    return (int)(symbol - UNICODE_SYMBOL);
  }
  return length == 1 && text[0] >= ' ' && text[0] <= '~' ? text[0] : 0;
}

// The host keeps its shortcuts, such as the space bar. One that it has sent
// here is not sent back, or the two would pass it to and fro for ever.
static void
handle_key(PhEditor* editor,
           PhClipboard* clipboard,
           XEvent* event,
           Window parent)
{
  const unsigned state = event->xkey.state;
  const PhKey key = {code_of(&event->xkey), (state & ShiftMask) != 0,
                     (state & ControlMask) != 0};
  const bool used =
    key.code && (ph_clipboard_key(clipboard, editor, key, &event->xkey) ||
                 ph_editor_key(editor, key));
  if (used || parent == None || event->xkey.send_event) {
    return;
  }

  // With no mask it goes to the parent's owner. GTK 3 selects no core events.
  XEvent copy = *event;
  copy.xkey.window = parent;
  XSendEvent(copy.xkey.display, parent, False, NoEventMask, &copy);
  copy.type = KeyRelease;
  XSendEvent(copy.xkey.display, parent, False, NoEventMask, &copy);
}

void
ph_input_handle(PhEditor* editor,
                PhClipboard* clipboard,
                XEvent* event,
                Window parent)
{
  switch (event->type) {
  case ButtonPress:
    handle_press(editor, &event->xbutton);
    break;
  case ButtonRelease:
    if (event->xbutton.button == Button1) {
      ph_editor_release(editor);
    }
    break;
  case MotionNotify:
    handle_motion(editor, &event->xmotion);
    break;
  case LeaveNotify:
    ph_editor_leave(editor);
    break;
  case KeyPress:
    handle_key(editor, clipboard, event, parent);
    break;
  case SelectionRequest:
    ph_clipboard_send(clipboard, &event->xselectionrequest);
    break;
  case SelectionNotify:
    ph_clipboard_receive(editor, &event->xselection);
    break;
  case FocusOut:
    if (event->xfocus.mode == NotifyNormal &&
        event->xfocus.detail != NotifyPointer) {
      ph_editor_blur(editor);
    }
    break;
  default:
    break;
  }
}
