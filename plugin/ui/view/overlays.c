// The open list of a menu, and the open text field.

#include "plugin/ui/editor/entry.h"
#include "plugin/ui/state/values.h"
#include "plugin/ui/view/painters.h"
#include "plugin/ui/view/style.h"

#include <math.h>

void
ph_paint_list(cairo_t* cr, const PhEditor* editor, const PhWidget* widget)
{
  const PhInput input = (PhInput)widget->id;
  const PhRect list = ph_layout_list(&editor->layout, widget);
  const PhRect box = ph_rect_inset(list, 0.0, -2.0);
  ph_rect_fill(cr, ph_rect_inset(box, -3.0, -2.0), PH_PANEL_RADIUS,
               (PhColor){0.0, 0.0, 0.0, 0.4});
  ph_rect_fill(cr, box, PH_WIDGET_RADIUS, PH_RAISED);
  ph_rect_outline(cr, box, PH_WIDGET_RADIUS, ph_ink(PH_INK_GREY));

  for (int i = 0; i < ph_choice_count(input); ++i) {
    const PhChoice* const choice = &ph_input_control(input)->choices[i];
    const PhRect row = {list.x + 2.0, list.y + i * PH_MENU_ROW,
                        list.width - 4.0, PH_MENU_ROW};
    if (i == editor->menu_row) {
      ph_rect_fill(cr, row, 3.0, ph_color_fade(ph_ink(PH_INK_PREDICTED), 0.3));
    }
    if (choice->value == editor->state.inputs[input]) {
      ph_draw_dot(cr, row.x + 8.0, ph_mid_y(row), 2.5,
                  ph_ink(PH_INK_PREDICTED));
    }
    ph_text_draw(cr, row.x + 16.0, ph_mid_y(row), choice->label,
                 ph_strong(11.0, PH_ALIGN_LEFT, row.width - 18.0));
  }
}

/// A wide button has a word. A narrow one has a tick or a cross.
static void
draw_button(cairo_t* cr, PhRect box, bool applies)
{
  const double x = ph_mid_x(box);
  const double y = ph_mid_y(box);
  const bool wide = box.width > box.height;
  ph_rect_fill(cr, ph_rect_inset(box, 2.0, wide ? 7.0 : 3.0), 3.0, PH_RAISED);
  if (wide) {
    ph_text_draw(cr, x, y, applies ? "Apply" : "Cancel",
                 ph_strong(11.0, PH_ALIGN_CENTRE, box.width - 8.0));
    return;
  }

  cairo_move_to(cr, x + 4.0, y - 4.0);
  cairo_line_to(cr, x - (applies ? 1.5 : 4.0), y + 4.0);
  cairo_move_to(cr, x - 4.0, y + (applies ? 0.5 : -4.0));
  cairo_line_to(cr, x + (applies ? -1.5 : 4.0), y + 4.0);
  ph_color_set(cr, ph_ink(applies ? PH_INK_GREEN : PH_INK_RED));
  cairo_set_line_width(cr, 1.6);
  cairo_stroke(cr);
}

void
ph_paint_entry(cairo_t* cr, const PhEditor* editor, const PhWidget* widget)
{
  (void)widget;
  const PhTextField* const field = &editor->entry.field;
  const PhEntryBoxes boxes = ph_entry_boxes(editor);
  const PhTextStyle style = ph_entry_style(editor);
  const PhColor color =
    ph_ink(editor->notice.is_error ? PH_INK_RED : PH_INK_PREDICTED);
  ph_rect_fill(cr, boxes.whole, PH_WIDGET_RADIUS,
               (PhColor){0.0, 0.0, 0.0, 1.0});
  ph_rect_outline(cr, boxes.whole, PH_WIDGET_RADIUS, color);
  draw_button(cr, boxes.apply, true);
  draw_button(cr, boxes.cancel, false);

  const double y = ph_mid_y(boxes.text);
  const double half = 0.68 * style.size;
  const double caret = ph_entry_x(editor, field->caret);
  const double anchor = ph_entry_x(editor, field->anchor);
  cairo_save(cr);
  ph_rect_trace(cr, ph_rect_inset(boxes.text, -2.0, 0.0), 0.0);
  cairo_clip(cr);
  ph_rect_fill(
    cr,
    (PhRect){fmin(caret, anchor), y - half, fabs(caret - anchor), 2.0 * half},
    0.0, ph_color_fade(color, 0.45));
  ph_text_draw(cr, ph_entry_x(editor, 0), y, field->text, style);
  ph_rule(cr, caret, y - half, caret, y + half,
          editor->notice.is_error ? color : style.color);
  cairo_restore(cr);
}
