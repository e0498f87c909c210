#include "core/text/suggest.h"

#include "core/text/unicode.h"

#include <stdbool.h>
#include <string.h>

#define MAX_WORD 64

/// Fewer letters than this start too many names to count as an abbreviation.
#define SHORTEST_PREFIX 3

/// A word may have one slip for about this many letters.
#define LETTERS_PER_SLIP 3

static bool
same(char a, char b)
{
  return ph_ascii_lower(a) == ph_ascii_lower(b);
}

static size_t
least(size_t a, size_t b)
{
  return a < b ? a : b;
}

/// Insertions, deletions, changes and swaps of neighbours, ignoring case.
static size_t
edit_distance(const char* a, size_t m, const char* b, size_t n)
{
  size_t d[MAX_WORD + 1][MAX_WORD + 1] = {{0}};
  for (size_t i = 0; i <= m; ++i) {
    for (size_t j = 0; j <= n; ++j) {
      if (i == 0 || j == 0) {
        d[i][j] = i + j;
        continue;
      }
      d[i][j] = least(least(d[i - 1][j], d[i][j - 1]) + 1,
                      d[i - 1][j - 1] + !same(a[i - 1], b[j - 1]));
      if (i > 1 && j > 1 && same(a[i - 1], b[j - 2]) &&
          same(a[i - 2], b[j - 1])) {
        d[i][j] = least(d[i][j], d[i - 2][j - 2] + 1);
      }
    }
  }
  return d[m][n];
}

void
ph_suggest(PhSuggestion* suggestion, const char* name)
{
  const size_t typed = strlen(suggestion->word);
  const size_t length = strlen(name);
  if (typed > MAX_WORD || length > MAX_WORD) {
    return;
  }

  const size_t shared = least(typed, length);
  const bool prefix =
    shared >= SHORTEST_PREFIX &&
    edit_distance(suggestion->word, shared, name, shared) == 0;
  const size_t distance = edit_distance(suggestion->word, typed, name, length);
  if ((prefix || distance <= (typed + 1) / LETTERS_PER_SLIP) &&
      (!suggestion->best || distance < suggestion->distance)) {
    suggestion->best = name;
    suggestion->distance = distance;
  }
}
