#include "cli/base/signals.h"

#include <stddef.h>

static const int fatal_signals[] = {SIGHUP, SIGINT, SIGPIPE, SIGQUIT, SIGTERM};

#define FATAL_COUNT (sizeof fatal_signals / sizeof *fatal_signals)

/// A signal that is ignored, as under nohup, stays so.
static bool
is_ignored(int number)
{
  struct sigaction action;
  return sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_IGN;
}

void
cli_catch_signals(void (*handler)(int))
{
  struct sigaction action = {.sa_handler = handler,
                             .sa_flags = (int)SA_RESETHAND};
  sigfillset(&action.sa_mask);
  for (size_t i = 0; i < FATAL_COUNT; ++i) {
    if (!is_ignored(fatal_signals[i])) {
      sigaction(fatal_signals[i], &action, NULL);
    }
  }
}

sigset_t
cli_hold_signals(void)
{
  sigset_t held;
  sigemptyset(&held);
  for (size_t i = 0; i < FATAL_COUNT; ++i) {
    if (!is_ignored(fatal_signals[i])) {
      sigaddset(&held, fatal_signals[i]);
    }
  }
  sigset_t mask;
  sigprocmask(SIG_BLOCK, &held, &mask);
  return mask;
}

bool
cli_is_interrupted(void)
{
  sigset_t pending;
  sigpending(&pending);
  for (size_t i = 0; i < FATAL_COUNT; ++i) {
    if (sigismember(&pending, fatal_signals[i]) == 1) {
      return true;
    }
  }
  return false;
}

void
cli_release_signals(const sigset_t* mask)
{
  sigprocmask(SIG_SETMASK, mask, NULL);
}
