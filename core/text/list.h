// Lists of real or complex numbers.

#ifndef PH_TEXT_LIST_H
#define PH_TEXT_LIST_H

#include "core/text/scanner.h"

#include <complex.h>
#include <stdbool.h>

typedef enum {
  PH_LIST_COEFFICIENTS, ///< Up to 17; zeros after those are dropped
  PH_LIST_ROOTS,        ///< Up to 16; ±1 and 1±2i each give two
} PhListKind;

/// Reads a list from the cursor to the end. `items` has room for PH_TERMS.
bool
ph_scan_list(PhScanner* scanner,
             PhListKind kind,
             double complex* items,
             int* count);

#endif
