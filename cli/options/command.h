// What a command is. Its parser, its --help, the man page and the bash
// completion all come from this description.

#ifndef PH_CLI_OPTIONS_COMMAND_H
#define PH_CLI_OPTIONS_COMMAND_H

#include "cli/base/message.h"

#include <stdbool.h>

typedef struct {
  const char* name; ///< Without the dashes. NULL ends a table.

  /// "HZ"; "a|b" for choices; "FILE…" for files; NULL for a flag.
  const char* value;

  const char* help; ///< Lower case, no full stop, the default in brackets
  bool repeats;     ///< It may be given many times
} CliOption;

/// The shared options, which groups.c lists.
typedef enum {
  CLI_CURVE = 1U << 0U,  ///< poly, cheby, function, preset
  CLI_TONE = 1U << 1U,   ///< wave, freq, level, amplitude, …, rate, seconds
  CLI_PATH = 1U << 2U,   ///< drive, mix, the filter, the EQs, …
  CLI_AUDIO = 1U << 3U,  ///< format, no-dither
  CLI_REPORT = 1U << 4U, ///< json, csv
  CLI_PLOT = 1U << 5U,   ///< plot
  CLI_DEVICE = 1U << 6U, ///< lv2, set, command, jack, recorded
  CLI_BAND = 1U << 7U,   ///< highpass, bandwidth, weighting
  CLI_LIMITS = 1U << 8U, ///< max-thd, max-thdn, max-aliasing
} CliGroup;

typedef struct CliArgs CliArgs;

typedef struct {
  const char* name;
  const char* summary; ///< One short line, in lower case
  const char* usage;   ///< What follows the name; "\n" separates several forms
  const char* description; ///< Unwrapped sentences; "\n" ends a paragraph
  const char* example;     ///< Whole commands; one to a line

  unsigned groups;     ///< The CliGroup values that it takes
  const char* without; ///< Options of those that it refuses: "phase seconds"

  /// Its own options, or NULL. One with a shared name takes that one's place.
  const CliOption* options;

  int min_files;
  int max_files;
  CliStatus (*run)(const CliArgs* args);
} CliCommand;

#endif
