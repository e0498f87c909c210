#include "cli/base/progress.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#define FIRST_SECONDS 0.5
#define EVERY_SECONDS 0.2

static double due; ///< When to draw next; 0 before the work starts
static bool shown;

double
cli_clock_seconds(void)
{
  struct timespec clock;
  clock_gettime(CLOCK_MONOTONIC, &clock);
  return (double)clock.tv_sec + 1e-9 * (double)clock.tv_nsec;
}

void
cli_progress(const char* label, double done, double total)
{
  const double now = cli_clock_seconds();
  if (due == 0.0) {
    due = isatty(STDERR_FILENO) ? now + FIRST_SECONDS : HUGE_VAL;
  }
  if (now < due) {
    return;
  }

  due = now + EVERY_SECONDS;
  shown = true;
  if (total > 0.0) {
    fprintf(stderr, "\r%s: %.0f%%\033[K", label, floor(100.0 * done / total));
  } else {
    fprintf(stderr, "\r%s: %.0f s\033[K", label, done);
  }
}

void
cli_progress_end(void)
{
  if (shown) {
    fputs("\r\033[K", stderr);
  }
  shown = false;
  due = 0.0;
}
