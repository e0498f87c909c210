// Runs other people's code in a child process. What it prints is caught, and a
// crash or a hang there cannot take the command with it.

#ifndef PH_CLI_DEVICE_CHILD_H
#define PH_CLI_DEVICE_CHILD_H

#include "cli/audio/bytes.h"

#include <stdbool.h>

typedef struct {
  /// Runs in the child, and returns its exit status. It may write to `result`.
  int (*work)(const void* user, int result);
  const void* user;

  /// The child is stopped if `result` gets nothing for this long. 0 is no
  /// limit.
  double patience_seconds;
  double expected_bytes; ///< Of the result, for the progress line; or 0
} CliChildJob;

typedef struct {
  bool hung;
  int signal;      ///< The signal that ended the child, or 0
  int status;      ///< Its exit status otherwise
  char* message;   ///< The last lines that it printed, as one; maybe empty
  CliBytes result; ///< All that it wrote to `result`
} CliChildEnd;

/**
   Runs the job to its end, and then stops whatever it has started.

   Call it after cli_hold_signals(). If a signal comes, the child is stopped,
   and the result is false with no message. Free `end` whatever the result.
*/
bool
cli_run_child(const CliChildJob* job, CliChildEnd* end);

void
cli_child_end_free(CliChildEnd* end);

#endif
