// A private Xvfb, and a connection to it that plays the host and the user.

#ifndef PH_TESTS_PLUGIN_UI_SERVER_H
#define PH_TESTS_PLUGIN_UI_SERVER_H

#include <X11/Xlib.h>

#include <sys/types.h>

/// Starts a screen such as "1366x768x24", and points DISPLAY at it.
pid_t
test_server_start(const char* screen);

/// Returns once it has gone.
void
test_server_stop(pid_t server);

/// `type` is ButtonPress, ButtonRelease or MotionNotify, with the left button.
void
test_send_pointer(Display* display,
                  Window window,
                  int type,
                  double x,
                  double y);

/// Sends the key that has `symbol`, with Shift if it needs that. `modifiers` is
/// a mask such as ControlMask.
void
test_send_key(Display* display,
              Window window,
              KeySym symbol,
              unsigned modifiers);

/// Sends a key for each character; a newline is Return.
void
test_send_keys(Display* display, Window window, const char* keys);

/// As 0xRRGGBB.
unsigned long
test_pixel(Display* display, Window window, int x, int y);

#endif
