// The text field that opens over a value, a bar or the formula.

#ifndef PH_PLUGIN_UI_EDITOR_ENTRY_H
#define PH_PLUGIN_UI_EDITOR_ENTRY_H

#include "core/chart/text.h"
#include "plugin/ui/editor/editor.h"

#include <stdbool.h>
#include <stddef.h>

/// The parts of the open entry. It has buttons because hosts take keys: Carla
/// closes the window on Escape.
typedef struct {
  PhRect whole;
  PhRect text;
  PhRect apply;
  PhRect cancel;
} PhEntryBoxes;

/// Opens with the present value selected, or says why it cannot be typed.
void
ph_entry_open(PhEditor* editor, const PhWidget* widget);

/// Applies the text as one edit and closes the entry; or says what is wrong and
/// returns false. Text that is empty or untouched changes nothing.
bool
ph_entry_commit(PhEditor* editor);

void
ph_entry_cancel(PhEditor* editor);

/// Applies a printable or editing key.
void
ph_entry_key(PhEditor* editor, PhKey key);

/// Replaces the selection with `text`, which may hold any bytes.
void
ph_entry_insert(PhEditor* editor, const char* text);

/// Moves the caret to `x`. With `extend`, the selection grows to there.
void
ph_entry_point(PhEditor* editor, double x, bool extend);

PhEntryBoxes
ph_entry_boxes(const PhEditor* editor);

PhTextStyle
ph_entry_style(const PhEditor* editor);

/// Where a position in the text is drawn.
double
ph_entry_x(const PhEditor* editor, size_t position);

#endif
