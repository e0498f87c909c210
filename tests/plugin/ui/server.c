#include "tests/plugin/ui/server.h"

#include <X11/Xutil.h>
#include <X11/keysym.h>
#include <check.h>

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

pid_t
test_server_start(const char* screen)
{
  int ends[2];
  ck_assert_int_eq(pipe(ends), 0);
  const pid_t server = fork();
  ck_assert_int_ge(server, 0);
  if (server == 0) {
    prctl(PR_SET_PDEATHSIG, SIGTERM); // A failed test leaves no server behind
    dup2(ends[1], STDOUT_FILENO);
    execlp("Xvfb", "Xvfb", "-displayfd", "1", "-screen", "0", screen,
           "-nolisten", "tcp", "-noreset", (char*)NULL);
    _exit(127);
  }

  close(ends[1]);
  char name[16] = ":";
  FILE* const output = fdopen(ends[0], "r");
  ck_assert_msg(output && fgets(name + 1, sizeof(name) - 1, output),
                "Xvfb did not start: is the package xvfb installed?");
  fclose(output);
  name[strcspn(name, "\n")] = '\0';
  setenv("DISPLAY", name, 1);
  return server;
}

void
test_server_stop(pid_t server)
{
  kill(server, SIGTERM);
  ck_assert_int_eq(waitpid(server, NULL, 0), server);
}

void
test_send_pointer(Display* display, Window window, int type, double x, double y)
{
  XEvent event = {.xbutton = {.type = type,
                              .window = window,
                              .x = (int)x,
                              .y = (int)y,
                              .state = type == ButtonPress ? 0 : Button1Mask,
                              .button = type == MotionNotify ? 0 : Button1}};
  XSendEvent(display, window, False, NoEventMask, &event);
  XSync(display, False);
}

void
test_send_key(Display* display,
              Window window,
              KeySym symbol,
              unsigned modifiers)
{
  XEvent event = {.xkey = {.type = KeyPress,
                           .display = display,
                           .window = window,
                           .state = modifiers,
                           .keycode = XKeysymToKeycode(display, symbol)}};
  if (XLookupKeysym(&event.xkey, 0) != symbol) {
    event.xkey.state |= ShiftMask;
  }
  XSendEvent(display, window, False, NoEventMask, &event);
  XSync(display, False);
}

void
test_send_keys(Display* display, Window window, const char* keys)
{
  for (; *keys; ++keys) {
    test_send_key(display, window, *keys == '\n' ? XK_Return : (KeySym)*keys,
                  0);
  }
}

unsigned long
test_pixel(Display* display, Window window, int x, int y)
{
  XImage* const image =
    XGetImage(display, window, x, y, 1, 1, AllPlanes, ZPixmap);
  ck_assert_ptr_nonnull(image);
  const unsigned long pixel = XGetPixel(image, 0, 0) & 0xFFFFFFU;
  XDestroyImage(image);
  return pixel;
}
