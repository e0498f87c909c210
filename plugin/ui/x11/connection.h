// A private connection to the X server, whose troubles never reach the host.
//
// Xlib's error handlers belong to the whole process, and the usual ones end it.
// These are left alone: errors are dropped on this connection only.

#ifndef PH_PLUGIN_UI_X11_CONNECTION_H
#define PH_PLUGIN_UI_X11_CONNECTION_H

#include <X11/Xlib.h>

#include <stdbool.h>

/// Returns NULL if there is no display. Close it with XCloseDisplay().
Display*
ph_connection_open(void);

/// False once the server has hung up. Xlib then sends and reads nothing more.
bool
ph_connection_alive(Display* display);

/// The desktop's scale factor, from Xft.dpi; 1 if it has none.
double
ph_connection_scale(Display* display);

#endif
