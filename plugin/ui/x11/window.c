#include "plugin/ui/x11/window.h"

#include "core/math/constants.h"
#include "plugin/ui/view/view.h"
#include "plugin/ui/x11/connection.h"
#include "plugin/ui/x11/events.h"

#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <cairo.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

/// What a host's frame and a desktop's panels need of the screen, in pixels.
#define SCREEN_MARGIN_X 20
#define SCREEN_MARGIN_Y 120

/// A larger window is drawn in part.
#define MAX_SIDE 8192

/*
   Cairo draws into memory, and Xlib only copies the result. Cairo's own Xlib
   surfaces would swap the process's error handler and keep caches by display.
*/
struct PhWindow {
  PhEditor* editor;
  Display* display;
  XVisualInfo visual;
  Window parent;
  Window id;
  GC gc;
  Atom close_message;
  PhClipboard clipboard;
  cairo_surface_t* surface;
  int width;
  int height;
  bool mapped;
  bool exposed;
  bool closed;
};

// Cairo's pixels suit a visual of 24 or 32 bits, with red at the top.
static bool
choose_visual(PhWindow* window)
{
  for (int depth = 24; depth <= 32; depth += 8) {
    if (XMatchVisualInfo(window->display, DefaultScreen(window->display), depth,
                         TrueColor, &window->visual) &&
        window->visual.red_mask == 0xFF0000) {
      return true;
    }
  }
  return false;
}

static void
resize(PhWindow* window, int width, int height)
{
  width = width < MAX_SIDE ? width : MAX_SIDE;
  height = height < MAX_SIDE ? height : MAX_SIDE;
  if (width != window->width || height != window->height) {
    window->width = width;
    window->height = height;
    cairo_surface_destroy(window->surface);
    window->surface = NULL;
    ph_editor_resize(window->editor, width, height);
  }
}

static void
choose_size(PhWindow* window, double scale)
{
  Screen* const screen = DefaultScreenOfDisplay(window->display);
  const PhSize size = ph_layout_size(window->editor->state.map.kind);
  const double room =
    fmin((WidthOfScreen(screen) - SCREEN_MARGIN_X) / size.width,
         (HeightOfScreen(screen) - SCREEN_MARGIN_Y) / size.height);
  const double wanted =
    scale > 0.0 ? scale : ph_connection_scale(window->display);
  const double zoom = ph_clamp(fmin(wanted, room), 0.5, 4.0);
  resize(window, (int)lround(zoom * size.width),
         (int)lround(zoom * size.height));
}

static void
set_hints(PhWindow* window, const char* title)
{
  // Suil opens at the base size; some window managers take it for the least
  const long base = window->parent ? PBaseSize : 0;
  XSizeHints hints = {.flags = PSize | PMinSize | base,
                      .width = window->width,
                      .height = window->height,
                      .base_width = window->width,
                      .base_height = window->height,
                      .min_width = (int)(PH_SMALLEST_ZOOM * window->width),
                      .min_height = (int)(PH_SMALLEST_ZOOM * window->height)};
  XSetWMNormalHints(window->display, window->id, &hints);
  XStoreName(window->display, window->id, title);
  XChangeProperty(window->display, window->id,
                  XInternAtom(window->display, "_NET_WM_NAME", False),
                  XInternAtom(window->display, "UTF8_STRING", False), 8,
                  PropModeReplace, (const unsigned char*)title,
                  (int)strlen(title));

  window->close_message =
    XInternAtom(window->display, "WM_DELETE_WINDOW", False);
  XSetWMProtocols(window->display, window->id, &window->close_message, 1);
}

// False if the server refused it, as it does when the parent is gone.
static bool
create(PhWindow* window, const char* title)
{
  Display* const display = window->display;
  const Window root = DefaultRootWindow(display);
  Visual* const visual = window->visual.visual;
  XSetWindowAttributes attributes = {
    .event_mask = PH_INPUT_EVENTS | ExposureMask | StructureNotifyMask,
    .colormap = XCreateColormap(display, root, visual, AllocNone),
  };

  window->id = XCreateWindow(
    display, window->parent ? window->parent : root, 0, 0,
    (unsigned)window->width, (unsigned)window->height, 0, window->visual.depth,
    InputOutput, visual, CWBorderPixel | CWEventMask | CWColormap, &attributes);
  window->gc = XCreateGC(display, window->id, 0, NULL);
  set_hints(window, title);
  if (window->parent) {
    XMapWindow(display, window->id);
  }

  // This waits for the server, so the host's own connection finds the window
  XWindowAttributes made;
  return window->gc && XGetWindowAttributes(display, window->id, &made);
}

PhWindow*
ph_window_new(PhEditor* editor, PhWindowOptions options)
{
  PhWindow* const window = calloc(1, sizeof(PhWindow));
  if (!window) {
    return NULL;
  }

  window->editor = editor;
  window->parent = (Window)options.parent;
  window->display = ph_connection_open();
  if (window->display && choose_visual(window)) {
    choose_size(window, options.scale);
    if (create(window, options.title)) {
      return window;
    }
  }
  ph_window_free(window);
  return NULL;
}

void
ph_window_free(PhWindow* window)
{
  if (!window) {
    return;
  }

  if (window->display) {
    if (ph_connection_alive(window->display) && window->id) {
      XDestroyWindow(window->display, window->id);
    }
    if (window->gc) {
      XFreeGC(window->display, window->gc);
    }
    XCloseDisplay(window->display);
  }
  cairo_surface_destroy(window->surface);
  free(window);
}

uintptr_t
ph_window_id(const PhWindow* window)
{
  return (uintptr_t)window->id;
}

void
ph_window_show(PhWindow* window, bool shown)
{
  if (!ph_connection_alive(window->display)) {
    return;
  }

  if (shown) {
    window->closed = false;
    XMapRaised(window->display, window->id);
  } else {
    XUnmapWindow(window->display, window->id);
  }
  XFlush(window->display);
}

static void
handle(PhWindow* window, XEvent* event)
{
  switch (event->type) {
  case Expose:
    window->exposed = true;
    break;
  case ConfigureNotify:
    resize(window, event->xconfigure.width, event->xconfigure.height);
    break;
  case MapNotify:
    window->mapped = true;
    break;
  case UnmapNotify:
  case DestroyNotify:
    window->mapped = false;
    window->closed |= event->type == DestroyNotify;
    ph_editor_release(window->editor);
    break;
  case ClientMessage:
    window->closed |= (Atom)event->xclient.data.l[0] == window->close_message;
    break;
  case MappingNotify:
    XRefreshKeyboardMapping(&event->xmapping);
    break;
  default:
    ph_input_handle(window->editor, &window->clipboard, event, window->parent);
  }
}

static void
draw(PhWindow* window)
{
  if (!window->surface) {
    window->surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32,
                                                 window->width, window->height);
  }

  cairo_t* const cr = cairo_create(window->surface);
  ph_view_draw(cr, window->editor);
  cairo_destroy(cr);
  cairo_surface_flush(window->surface);
  window->editor->dirty = false;
}

static void
present(PhWindow* window)
{
  const int order =
    __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? LSBFirst : MSBFirst;
  XImage image = {
    .width = window->width,
    .height = window->height,
    .format = ZPixmap,
    .data = (char*)cairo_image_surface_get_data(window->surface),
    .byte_order = order,
    .bitmap_unit = 32,
    .bitmap_bit_order = order,
    .bitmap_pad = 32,
    .depth = window->visual.depth,
    .bytes_per_line = cairo_image_surface_get_stride(window->surface),
    .bits_per_pixel = 32,
  };
  if (image.data && XInitImage(&image) &&
      ph_connection_alive(window->display)) {
    XPutImage(window->display, window->id, window->gc, &image, 0, 0, 0, 0,
              (unsigned)image.width, (unsigned)image.height);
    XFlush(window->display);
  }
  window->exposed = false;
}

// Of a run of moves only the last counts, so the host gets one write for them.
static bool
is_superseded(Display* display, const XEvent* event)
{
  XEvent next;
  if (event->type != MotionNotify ||
      XEventsQueued(display, QueuedAlready) == 0) {
    return false;
  }
  XPeekEvent(display, &next);
  return next.type == MotionNotify &&
         next.xmotion.state == event->xmotion.state;
}

bool
ph_window_update(PhWindow* window)
{
  while (ph_connection_alive(window->display) && XPending(window->display)) {
    XEvent event;
    XNextEvent(window->display, &event);
    if (!is_superseded(window->display, &event)) {
      handle(window, &event);
    }
  }
  if (!ph_connection_alive(window->display)) {
    ph_editor_release(window->editor);
    return false;
  }

  if (window->mapped && (window->editor->dirty || window->exposed)) {
    if (window->editor->dirty) {
      draw(window);
    }
    present(window);
  }
  return !window->closed;
}
