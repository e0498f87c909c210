#include "plugin/ui/x11/connection.h"

#include <X11/Xlibint.h>

#include <poll.h>
#include <stdlib.h>
#include <string.h>

static Bool
drop_error(Display* display, XErrorEvent* event, xError* wire)
{
  (void)display;
  (void)event;
  (void)wire;
  return False;
}

Display*
ph_connection_open(void)
{
  Display* const display = XOpenDisplay(NULL);
  for (int code = 1; display && code <= LastExtensionError; ++code) {
    XESetWireToError(display, code, drop_error);
  }
  return display;
}

bool
ph_connection_alive(Display* display)
{
  struct pollfd server = {.fd = ConnectionNumber(display)};
  if (poll(&server, 1, 0) > 0) {
    // Xlib would set this flag itself, but then call the fatal handler
    display->flags |= XlibDisplayIOError;
  }
  return !(display->flags & XlibDisplayIOError);
}

double
ph_connection_scale(Display* display)
{
  static const char key[] = "Xft.dpi:";

  const char* const resources = XResourceManagerString(display);
  const char* const line = resources ? strstr(resources, key) : NULL;
  const long dpi = line ? strtol(line + strlen(key), NULL, 10) : 0;
  return dpi > 0 ? (double)dpi / 96.0 : 1.0;
}
