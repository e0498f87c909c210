#include "plugin/ui/editor/text_field.h"

#include "core/text/unicode.h"

#include <string.h>

static bool
is_continuation_byte(char byte)
{
  return ((unsigned char)byte & 0xC0U) == 0x80U;
}

static size_t
selection_start(const PhTextField* field)
{
  return field->caret < field->anchor ? field->caret : field->anchor;
}

static size_t
selection_end(const PhTextField* field)
{
  return field->caret < field->anchor ? field->anchor : field->caret;
}

static void
select_all(PhTextField* field)
{
  field->anchor = 0;
  field->caret = strlen(field->text);
}

void
ph_text_field_set(PhTextField* field, const char* text)
{
  ph_text_clean(field->text, sizeof(field->text), text);
  select_all(field);
}

bool
ph_text_field_insert(PhTextField* field, const char* text)
{
  // The buffer has room for one character too many, so that overflow shows.
  char clean[PH_TEXT_FIELD_SIZE + 4];
  ph_text_clean(clean, sizeof(clean), text);

  const size_t start = selection_start(field);
  const size_t length = strlen(clean);
  const char* const tail = field->text + selection_end(field);
  if (start + length + strlen(tail) >= sizeof(field->text)) {
    return false;
  }

  memmove(field->text + start + length, tail, strlen(tail) + 1);
  memcpy(field->text + start, clean, length);
  field->caret = field->anchor = start + length;
  return true;
}

size_t
ph_text_field_next(const PhTextField* field, size_t position)
{
  position += field->text[position] != '\0';
  while (is_continuation_byte(field->text[position])) {
    ++position;
  }
  return position;
}

static size_t
previous(const PhTextField* field, size_t position)
{
  position -= position > 0;
  while (is_continuation_byte(field->text[position])) {
    --position;
  }
  return position;
}

/// Where the caret goes by one character, or by one word with Control.
static size_t
neighbour(const PhTextField* field, bool forward, bool by_word)
{
  const size_t end = forward ? strlen(field->text) : 0;
  size_t position = field->caret;
  do {
    position = (forward ? ph_text_field_next : previous)(field, position);
  } while (by_word && position != end && field->text[position - 1] != ' ');
  return position;
}

static void
move_caret(PhTextField* field, PhKey key)
{
  const bool forward = key.code == PH_KEY_RIGHT || key.code == PH_KEY_END;
  if (key.code == PH_KEY_HOME || key.code == PH_KEY_END) {
    field->caret = forward ? strlen(field->text) : 0;
  } else if (field->caret != field->anchor && !key.shift) {
    field->caret = forward ? selection_end(field) : selection_start(field);
  } else {
    field->caret = neighbour(field, forward, key.control);
  }
  field->anchor = key.shift ? field->anchor : field->caret;
}

static void
insert_code_point(PhTextField* field, unsigned code)
{
  static const unsigned lead_bits[] = {0x00, 0xC0, 0xE0, 0xF0};

  const int extra = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  char bytes[5] = "";
  for (int i = extra; i > 0; --i, code >>= 6U) {
    bytes[i] = (char)(0x80U | (code & 0x3FU));
  }
  bytes[0] = (char)(lead_bits[extra] | code);
  ph_text_field_insert(field, bytes);
}

void
ph_text_field_key(PhTextField* field, PhKey key)
{
  if (ph_key_is_printable(key)) {
    insert_code_point(field, (unsigned)key.code);
  } else if (key.control && key.code == 'a') {
    select_all(field);
  } else if (key.code == PH_KEY_BACKSPACE || key.code == PH_KEY_DELETE) {
    if (field->caret == field->anchor) {
      field->caret = neighbour(field, key.code == PH_KEY_DELETE, key.control);
    }
    ph_text_field_insert(field, "");
  } else if (key.code >= PH_KEY_LEFT && key.code <= PH_KEY_END) {
    move_caret(field, key);
  }
}

void
ph_text_field_selection(const PhTextField* field, char text[PH_TEXT_FIELD_SIZE])
{
  const size_t length = selection_end(field) - selection_start(field);
  memcpy(text, field->text + selection_start(field), length);
  text[length] = '\0';
}
