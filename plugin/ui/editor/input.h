// Pointer and key events, in terms that belong to no window system.

#ifndef PH_PLUGIN_UI_EDITOR_INPUT_H
#define PH_PLUGIN_UI_EDITOR_INPUT_H

#include <stdbool.h>

typedef enum {
  PH_BUTTON_LEFT,
  PH_BUTTON_RIGHT,
} PhButton;

typedef struct {
  double x;
  double y;
  bool shift;
  double time_s; ///< On any clock. It serves to recognise a double click.
} PhPointer;

/// A printable key is its Unicode code point, so these start above Unicode.
typedef enum {
  PH_KEY_TAB = 0x110000,
  PH_KEY_ENTER,
  PH_KEY_ESCAPE,
  PH_KEY_BACKSPACE,
  PH_KEY_DELETE,
  PH_KEY_UP,
  PH_KEY_DOWN,
  PH_KEY_LEFT,
  PH_KEY_RIGHT,
  PH_KEY_HOME,
  PH_KEY_END,
  PH_KEY_PAGE_UP,
  PH_KEY_PAGE_DOWN,
} PhKeyCode;

typedef struct {
  int code; ///< A PhKeyCode or a code point
  bool shift;
  bool control;
} PhKey;

static inline bool
ph_key_is_printable(PhKey key)
{
  return !key.control && key.code >= ' ' && key.code < PH_KEY_TAB;
}

#endif
