// Catches what the audio thread must not do. Allocation and locks are caught by
// interposing on them, and every system call by a seccomp filter.

#ifndef PH_TESTS_PLUGIN_GUARD_H
#define PH_TESTS_PLUGIN_GUARD_H

#include <stdbool.h>

typedef struct {
  long heap_calls;
  long lock_calls;
  long system_call; ///< The number of the first, which ends the work; or -1
  bool finished;
} TestOffences;

/// Runs `work` in a child process, so that its effects on memory are lost.
TestOffences
test_guarded(void (*work)(void* data), void* data);

/// Runs `work` here, and counts calls to the heap and to locks alone.
TestOffences
test_counted(void (*work)(void* data), void* data);

#endif
