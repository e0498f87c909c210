// The limits that turn a measurement into a pass or a failure: --max-thd,
// --max-thdn, --max-aliasing and --max-imd.

#ifndef PH_CLI_REPORT_LIMITS_H
#define PH_CLI_REPORT_LIMITS_H

#include "cli/base/message.h"
#include "cli/options/args.h"

#include <jansson.h>
#include <stdbool.h>

typedef enum {
  CLI_LIMIT_THD,
  CLI_LIMIT_THDN,
  CLI_LIMIT_ALIASING,
  CLI_LIMIT_IMD,
  CLI_LIMIT_COUNT,
} CliLimit;

/// All zeros is a set with no limit.
typedef struct {
  bool given[CLI_LIMIT_COUNT];
  double max[CLI_LIMIT_COUNT]; ///< A ratio; for aliasing, an amplitude
  json_t* failures;            ///< Sentences; NULL while there are none
} CliLimits;

/// Reads whichever limits were given. End with cli_limits_finish().
bool
cli_limits_read(CliLimits* limits, const CliArgs* args);

/**
   Notes a failure if `limit` was given and `value` is above it or undefined.
   `value` is in the unit of `max`. `where` starts the sentence: a file's name,
   say, or "1000 Hz at -6 dBFS".
*/
void
cli_limits_check(CliLimits* limits,
                 CliLimit limit,
                 double value,
                 const char* where);

/// Whether any limit was given.
bool
cli_limits_given(const CliLimits* limits);

/// Sets "pass" and "failures".
void
cli_limits_add_json(json_t* root, const CliLimits* limits);

/**
   Call this after the report. It prints a line for each failure on standard
   error, and releases them. Returns CLI_OUTSIDE if there was one.
*/
CliStatus
cli_limits_finish(CliLimits* limits);

#endif
