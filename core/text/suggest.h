// Finds the name that a misspelt word was meant to be.

#ifndef PH_TEXT_SUGGEST_H
#define PH_TEXT_SUGGEST_H

#include <stddef.h>

/// Start with `{.word = typed}`, then offer it every name.
typedef struct {
  const char* word;
  const char* best; ///< NULL while no name is near enough
  size_t distance;
} PhSuggestion;

/// Keeps `name`, without copying it, if it is the nearest so far.
void
ph_suggest(PhSuggestion* suggestion, const char* name);

#endif
