// One line of editable UTF-8 text, with a caret and a selection.

#ifndef PH_PLUGIN_UI_EDITOR_TEXT_FIELD_H
#define PH_PLUGIN_UI_EDITOR_TEXT_FIELD_H

#include "plugin/ui/editor/input.h"

#include <stdbool.h>
#include <stddef.h>

/// This holds a formula of 17 terms with 17 digits each.
#define PH_TEXT_FIELD_SIZE 1000

/// Positions are in bytes, and always lie between characters.
typedef struct {
  char text[PH_TEXT_FIELD_SIZE];
  size_t caret;
  size_t anchor; ///< The other end of the selection, or the same as `caret`
} PhTextField;

/// Replaces the text and selects all of it.
void
ph_text_field_set(PhTextField* field, const char* text);

/// Replaces the selection with `text`, which may hold any bytes. If the result
/// would be too long, it changes nothing and returns false.
bool
ph_text_field_insert(PhTextField* field, const char* text);

/// Applies a printable or editing key, and ignores any other.
void
ph_text_field_key(PhTextField* field, PhKey key);

/// The position one character after `position`, or the end of the text.
size_t
ph_text_field_next(const PhTextField* field, size_t position);

/// Copies the selected text.
void
ph_text_field_selection(const PhTextField* field,
                        char text[PH_TEXT_FIELD_SIZE]);

#endif
