#include "plugin/ui/editor/entry.h"

#include "core/math/constants.h"
#include "plugin/ui/editor/typed.h"

#include <cairo.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#define HEIGHT 24.0
#define LEAST_WIDTH 164.0
#define PADDING 8.0

PhEntryBoxes
ph_entry_boxes(const PhEditor* editor)
{
  const PhWidget* const widget = editor->entry.widget;
  PhRect whole = widget->rect;
  double button_width = 60.0;
  if (widget->type != PH_WIDGET_FORMULA) {
    const double width = fmax(whole.width, LEAST_WIDTH);
    whole = (PhRect){ph_clamp(whole.x + (whole.width - width) / 2.0, 2.0,
                              editor->layout.size.width - width - 2.0),
                     whole.y + whole.height - HEIGHT + 2.0, width, HEIGHT};
    button_width = HEIGHT;
  }

  PhEntryBoxes boxes = {whole, whole, whole, whole};
  boxes.cancel.width = boxes.apply.width = button_width;
  boxes.cancel.x = whole.x + whole.width - button_width;
  boxes.apply.x = boxes.cancel.x - button_width;
  boxes.text.x += PADDING;
  boxes.text.width = boxes.apply.x - boxes.text.x - PADDING;
  return boxes;
}

PhTextStyle
ph_entry_style(const PhEditor* editor)
{
  const bool formula = editor->entry.widget->type == PH_WIDGET_FORMULA;
  return (PhTextStyle){.size = formula ? 15.0 : 12.0,
                       .color = ph_theme_dark()->text};
}

double
ph_entry_x(const PhEditor* editor, size_t position)
{
  char before[PH_TEXT_FIELD_SIZE];
  snprintf(before, sizeof(before), "%.*s", (int)position,
           editor->entry.field.text);

  // Glyphs are fitted to pixels, so they are measured at the window's zoom.
  cairo_surface_t* const surface =
    cairo_image_surface_create(CAIRO_FORMAT_ARGB32, 1, 1);
  cairo_t* const cr = cairo_create(surface);
  cairo_scale(cr, editor->zoom, editor->zoom);
  const double width = ph_text_width(cr, before, ph_entry_style(editor));
  cairo_destroy(cr);
  cairo_surface_destroy(surface);
  return ph_entry_boxes(editor).text.x - editor->entry.scroll + width;
}

static void
scroll_to_caret(PhEditor* editor)
{
  PhEntry* const entry = &editor->entry;
  const PhRect box = ph_entry_boxes(editor).text;
  const double x = ph_entry_x(editor, entry->field.caret);
  const double margin = box.width / 4.0; // Some text shows before the caret.
  entry->scroll = fmax(0.0, entry->scroll + x -
                              ph_clamp(x, box.x + margin, box.x + box.width));
  editor->dirty = true;
}

void
ph_entry_open(PhEditor* editor, const PhWidget* widget)
{
  char text[PH_TEXT_FIELD_SIZE];
  if (ph_typed_start(editor, widget, text)) {
    editor->entry = (PhEntry){.widget = widget};
    ph_text_field_set(&editor->entry.field, text);

    // A long formula opens at its start, where the largest terms are.
    editor->entry.field.anchor = editor->entry.field.caret;
    editor->entry.field.caret = 0;
  }
}

bool
ph_entry_commit(PhEditor* editor)
{
  PhEntry* const entry = &editor->entry;
  ph_editor_notify(editor, (PhNotice){{""}, false});
  if (entry->edited && entry->field.text[0]) {
    ph_typed_apply(editor);
    ph_editor_end_gesture(editor);
  }
  if (editor->notice.is_error) {
    scroll_to_caret(editor);
    return false;
  }

  entry->widget = NULL;
  return true;
}

void
ph_entry_cancel(PhEditor* editor)
{
  editor->entry.widget = NULL;
  ph_editor_notify(editor, (PhNotice){{""}, false});
}

static void
note_change(PhEditor* editor, const PhTextField* before)
{
  PhEntry* const entry = &editor->entry;
  if (strcmp(before->text, entry->field.text) != 0) {
    entry->edited = entry->preview_is_stale = true;
    ph_editor_notify(editor, (PhNotice){{""}, false});
  }
  scroll_to_caret(editor);
}

void
ph_entry_key(PhEditor* editor, PhKey key)
{
  const PhTextField before = editor->entry.field;
  ph_text_field_key(&editor->entry.field, key);
  editor->entry.edited |= ph_key_is_printable(key);
  editor->entry.preview_is_stale |= ph_key_is_printable(key);
  note_change(editor, &before);
}

void
ph_entry_insert(PhEditor* editor, const char* text)
{
  const PhTextField before = editor->entry.field;
  if (ph_text_field_insert(&editor->entry.field, text)) {
    note_change(editor, &before);
  } else {
    ph_editor_notify(editor,
                     (PhNotice){ph_words("That text is too long to paste: the "
                                         "field holds %d bytes.",
                                         PH_TEXT_FIELD_SIZE - 1),
                                true});
  }
}

void
ph_entry_point(PhEditor* editor, double x, bool extend)
{
  PhTextField* const field = &editor->entry.field;
  size_t position = 0;
  double left = ph_entry_x(editor, 0);
  while (field->text[position]) {
    const size_t next = ph_text_field_next(field, position);
    const double right = ph_entry_x(editor, next);
    if (x < (left + right) / 2.0) {
      break;
    }
    position = next;
    left = right;
  }

  field->caret = position;
  field->anchor = extend ? field->anchor : position;
  if (extend) {
    scroll_to_caret(editor);
  }
  editor->dirty = true;
}
