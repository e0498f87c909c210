// What a parser reports when it refuses a text.

#ifndef PH_TEXT_ERROR_H
#define PH_TEXT_ERROR_H

#include <stddef.h>

/// The longest text that a parser takes, in bytes.
#define PH_MAX_TEXT 4096

typedef struct {
  const char* problem; ///< The cause and the remedy; NULL if all is well
  size_t offset;       ///< The place, in bytes from the start of the text
} PhTextError;

#endif
