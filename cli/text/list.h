// Lists of real or complex numbers.

#ifndef PH_CLI_TEXT_LIST_H
#define PH_CLI_TEXT_LIST_H

#include "cli/text/scanner.h"

#include <complex.h>
#include <stdbool.h>

typedef enum {
  CLI_LIST_COEFFICIENTS, ///< Up to 17; zeros after those are dropped
  CLI_LIST_ROOTS,        ///< Up to 16; ±1 and 1±2i each give two
} CliListKind;

/// Reads a list from the cursor to the end. `items` has room for PH_TERMS.
bool
cli_scan_list(CliScanner* scanner,
              CliListKind kind,
              double complex* items,
              int* count);

#endif
