#include "cli/preset/message.h"

#include <stdarg.h>
#include <stdio.h>

void
ph_preset_say(PhPresetMessage* message, const char* format, ...)
{
  va_list args;
  va_start(args, format);
  vsnprintf(message->text, sizeof(message->text), format, args);
  va_end(args);

  for (char* c = message->text; *c; ++c) {
    if ((unsigned char)*c < ' ' || *c == '\x7F') {
      *c = '?';
    }
  }
}
