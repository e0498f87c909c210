// Two jobs at once. They share nothing that either writes, so the result is the
// same however many cores there are.

#ifndef PH_FIT_PARALLEL_H
#define PH_FIT_PARALLEL_H

#include <pthread.h>

/// Runs `job` on each argument, and returns when both are done. The second
/// thread inherits the floating-point mode.
static inline void
ph_run_both(void* (*job)(void*), void* first, void* second)
{
  pthread_t thread;
  const int error = pthread_create(&thread, NULL, job, second);
  job(first);
  if (error) {
    job(second);
  } else {
    pthread_join(thread, NULL);
  }
}

#endif
