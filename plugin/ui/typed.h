// Reads what the user has typed, in any locale.

#ifndef PH_UI_TYPED_H
#define PH_UI_TYPED_H

#include "core/controls.h"
#include "plugin/ui/words.h"

#include <stdbool.h>

typedef struct {
  double number;
  char unit[8]; ///< In lower case; may be empty
} PhTyped;

/// Reads a number such as "-0.5", "0,5", "5e-1" or "1/3", and a unit after it.
bool
ph_typed_parse(PhTyped* typed, const char* text);

/// Reads a value for `input`. Returns what is wrong with it, or nothing.
PhWords
ph_typed_value(PhInput input, const char* text, float* value);

/// Reads a harmonic's level: dBFS, dBc, a percentage of `h1_db`, or "off".
PhWords
ph_typed_level(const char* text, double h1_db, double* level_db);

#endif
