// The curve that design and fit give: saving it, and its part of their reports.

#ifndef PH_CLI_REPORT_RESULT_H
#define PH_CLI_REPORT_RESULT_H

#include "cli/options/args.h"
#include "cli/preset/store.h"

#include <jansson.h>

/// The rows of an option table that cli_result_save() reads.
// clang-format off
#define CLI_SAVE_OPTIONS \
  {"save", "NAME", "store the result as a preset that hosts list", false}, \
  {"force", NULL, "replace a saved preset of that name", false}
// clang-format on

typedef struct {
  PhPath path;
  int degree;          ///< Coefficients are listed up to this, zeros too
  CliPresetFile saved; ///< Empty unless it was saved
} CliResult;

/// Refuses --force without --save. Call it before the work.
bool
cli_result_check(const CliArgs* args);

/// Does what --save asks, if it was given.
bool
cli_result_save(CliResult* result,
                const CliArgs* args,
                const char* description);

/// {"cheby", "poly", "drive_db", "gain_db", "curve", "saved"}
json_t*
cli_result_json(const CliResult* result);

/// A figure that the CSV repeats in each row.
typedef struct {
  const char* key;
  double value;
} CliFigure;

#define CLI_MAX_FIGURES 8

/// Prints a row for each order: n, cheby, poly, drive_db, gain_db, `figures`.
void
cli_result_print_csv(const CliResult* result,
                     const CliFigure* figures,
                     int count);

/// Prints the options that give the result, and where it was saved.
void
cli_result_print_use(const CliResult* result);

#endif
