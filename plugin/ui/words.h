// A line of text for the user.

#ifndef PH_UI_WORDS_H
#define PH_UI_WORDS_H

typedef struct {
  char text[256];
} PhWords;

/// As printf. Numbers with decimals go through core/chart/format.h, not "%f".
__attribute__((format(printf, 1, 2))) PhWords
ph_words(const char* format, ...);

#endif
