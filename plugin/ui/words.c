#include "plugin/ui/words.h"

#include <stdarg.h>
#include <stdio.h>

PhWords
ph_words(const char* format, ...)
{
  PhWords words;
  va_list args;
  va_start(args, format);
  vsnprintf(words.text, sizeof(words.text), format, args);
  va_end(args);
  return words;
}
