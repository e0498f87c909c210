// Numbers with their units, as people type them, in any locale.

#ifndef PH_TEXT_UNIT_H
#define PH_TEXT_UNIT_H

#include "core/text/error.h"

#include <stdbool.h>

/// A number that is typed with no unit is in the unit named here.
typedef enum {
  PH_UNIT_NONE,
  PH_UNIT_DB,      ///< -6, -6dB, -6 dBFS, -40dBc
  PH_UNIT_DBFS,    ///< The same forms
  PH_UNIT_HZ,      ///< 997, 1k, 1kHz
  PH_UNIT_PERCENT, ///< 1, 1%, -40dB
  PH_UNIT_FRAMES,
  PH_UNIT_MS,      ///< 20, 20ms, 0.02s
  PH_UNIT_SECONDS, ///< 2, 2s, 100ms, 10min, 1h
  PH_UNIT_SHARE,   ///< 0.25, 25%, 1/4
  PH_UNIT_DEGREES, ///< 90, 90°, 90deg, 1.57rad
  PH_UNIT_WHOLE,   ///< A whole number; 8x is taken too
} PhUnit;

/// The unit as it is written after a number, such as "dB". It may be empty.
const char*
ph_unit_text(PhUnit unit);

/// The problem that ph_parse_value() gives for text that is no such number.
const char*
ph_unit_hint(PhUnit unit);

/// Whether `word` is a unit alone, as the last word of "-6 dBFS" is.
bool
ph_is_unit(const char* word);

PhTextError
ph_parse_value(const char* text, PhUnit unit, double* value);

/**
   Reads a harmonic's level as dBFS. It may also be typed in dBc or percent,
   against a fundamental at `fundamental_db`, or as "off" for PH_FLOOR_DB.
*/
PhTextError
ph_parse_level(const char* text, double fundamental_db, double* level_db);

/// Whether `text` is the lower-case `word`, but for case and outer spaces.
bool
ph_is_word(const char* text, const char* word);

#endif
