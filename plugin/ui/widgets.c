#include "plugin/ui/widgets.h"

#include "core/math/constants.h"
#include "plugin/ui/status.h"
#include "plugin/ui/style.h"
#include "plugin/ui/values.h"

#include <math.h>
#include <stdbool.h>

#define IDLE_OPACITY 0.42
#define KNOB_RADIUS 19.0

typedef struct {
  PhRect rect;
  PhInput input;
  float value;
  const char* label;
  bool lit; ///< Under the pointer, or held
} Look;

// The position from which a control's bar or arc grows.
static double
origin(PhInput input)
{
  const PhControl* const control = ph_input_control(input);
  const bool two_sided = control->min < 0.0F && control->max > 0.0F;
  return two_sided ? ph_value_position(input, 0.0F) : 0.0;
}

static double
knob_angle(double position)
{
  return PH_PI * (0.75 + 1.5 * position);
}

static void
draw_arc(cairo_t* cr, double from, double to, PhColor color)
{
  cairo_new_path(cr);
  cairo_arc(cr, 0.0, 0.0, KNOB_RADIUS, knob_angle(fmin(from, to)),
            knob_angle(fmax(from, to)));
  ph_color_set(cr, color);
  cairo_set_line_width(cr, 3.0);
  cairo_stroke(cr);
}

static void
draw_cap(cairo_t* cr, double radius, bool lit)
{
  const double lift = lit ? 0.06 : 0.0;
  cairo_pattern_t* const shade =
    cairo_pattern_create_linear(0.0, -radius, 0.0, radius);
  cairo_pattern_add_color_stop_rgb(shade, 0.0, 0.29 + lift, 0.33 + lift,
                                   0.39 + lift);
  cairo_pattern_add_color_stop_rgb(shade, 1.0, 0.15 + lift, 0.18 + lift,
                                   0.22 + lift);

  ph_draw_dot(cr, 0.0, 1.2, radius + 1.0, (PhColor){0.0, 0.0, 0.0, 0.45});
  cairo_arc(cr, 0.0, 0.0, radius, 0.0, PH_TAU);
  cairo_set_source(cr, shade);
  cairo_fill(cr);
  cairo_pattern_destroy(shade);
}

static void
draw_knob(cairo_t* cr, const Look* look)
{
  const PhRect rect = look->rect;
  const double position = ph_value_position(look->input, look->value);
  const double angle = knob_angle(position);

  cairo_save(cr);
  cairo_translate(cr, ph_mid_x(rect), ph_mid_y(rect) + 2.0);
  draw_arc(cr, 0.0, 1.0, ph_theme_dark()->plot);
  draw_arc(cr, origin(look->input), position, ph_ink(PH_INK_PREDICTED));
  draw_cap(cr, KNOB_RADIUS - 5.5, look->lit);
  cairo_move_to(cr, 5.0 * cos(angle), 5.0 * sin(angle));
  cairo_line_to(cr, 11.5 * cos(angle), 11.5 * sin(angle));
  ph_color_set(cr, ph_theme_dark()->text);
  cairo_set_line_width(cr, 2.0);
  cairo_stroke(cr);
  cairo_restore(cr);

  ph_text_draw(cr, ph_mid_x(rect), rect.y + 10.0, look->label,
               ph_soft(10.5, PH_ALIGN_CENTRE, rect.width - 2.0));
  ph_text_draw(cr, ph_mid_x(rect), ph_foot(rect) - 11.0,
               ph_control_text(look->input, look->value).text,
               ph_strong(11.0, PH_ALIGN_CENTRE, rect.width - 2.0));
}

// A coefficient gives up digits before it gives up its exponent.
static PhLabel
field_text(cairo_t* cr, const Look* look, double width)
{
  PhLabel text = ph_control_text(look->input, look->value);
  for (int digits = 3;
       digits > 0 && ph_text_width(cr, text.text,
                                   ph_strong(10.0, PH_ALIGN_LEFT, 0.0)) > width;
       --digits) {
    text = ph_format_digits((double)look->value, digits);
  }
  return text;
}

static void
draw_field(cairo_t* cr, const Look* look)
{
  const PhRect in = ph_rect_inset(look->rect, look->label ? 10.0 : 4.0, 0.0);
  const bool zero = ph_is_coefficient(look->input) && look->value == 0.0F;
  ph_rect_fill(cr, look->rect, PH_WIDGET_RADIUS,
               look->lit ? PH_RAISED : ph_theme_dark()->plot);

  const double from = origin(look->input);
  const double to = ph_value_position(look->input, look->value);
  ph_rect_fill(cr,
               (PhRect){in.x + in.width * fmin(from, to), ph_foot(in) - 3.0,
                        in.width * fabs(to - from), 2.0},
               0.0, ph_ink(PH_INK_PREDICTED));

  if (look->label) {
    ph_text_draw(cr, in.x, ph_mid_y(in), look->label,
                 ph_soft(11.5, PH_ALIGN_LEFT, 0.5 * in.width));
    ph_text_draw(cr, ph_right(in), ph_mid_y(in),
                 ph_control_text(look->input, look->value).text,
                 ph_strong(12.5, PH_ALIGN_RIGHT, 0.45 * in.width));
    return;
  }

  ph_text_draw(
    cr, in.x, in.y + 0.25 * in.height, ph_input_control(look->input)->name,
    ph_tinted(ph_soft(9.5, PH_ALIGN_LEFT, in.width),
              zero ? ph_theme_dark()->soft_text : ph_ink(PH_INK_PREDICTED)));
  ph_text_draw(cr, ph_right(in), in.y + 0.63 * in.height,
               field_text(cr, look, in.width).text,
               ph_tinted(ph_strong(11.0, PH_ALIGN_RIGHT, in.width),
                         ph_ink(zero ? PH_INK_FAINT : PH_INK_STRONG)));
}

static void
draw_face(cairo_t* cr, const Look* look)
{
  ph_rect_fill(cr, look->rect, PH_WIDGET_RADIUS,
               look->lit ? PH_RAISED_LIT : PH_RAISED);
}

static void
draw_menu(cairo_t* cr, const Look* look)
{
  const PhRect rect = look->rect;
  draw_face(cr, look);
  double x = rect.x + 7.0;
  x += ph_text_draw(cr, x, ph_mid_y(rect), look->label,
                    ph_soft(11.0, PH_ALIGN_LEFT, 0.0));
  ph_text_draw(cr, x, ph_mid_y(rect),
               ph_control_text(look->input, look->value).text,
               ph_strong(11.0, PH_ALIGN_LEFT, ph_right(rect) - 17.0 - x));
  ph_draw_chevron(cr, ph_right(rect) - 10.0, ph_mid_y(rect), 0.0, 1.7,
                  ph_theme_dark()->soft_text);
}

static void
draw_switch(cairo_t* cr, const Look* look)
{
  draw_face(cr, look);
  for (int i = 0; i < 2; ++i) {
    const PhChoice* const choice = &ph_input_control(look->input)->choices[i];
    PhRect half = look->rect;
    half.width /= 2.0;
    half.x += i * half.width;

    PhTextStyle style = ph_soft(10.5, PH_ALIGN_CENTRE, half.width - 6.0);
    if (choice->value == look->value) {
      ph_rect_fill(cr, half, PH_WIDGET_RADIUS,
                   ph_color_fade(ph_ink(PH_INK_PREDICTED), 0.3));
      style.color = ph_theme_dark()->text;
    }
    ph_text_draw(cr, ph_mid_x(half), ph_mid_y(half), choice->label, style);
  }
}

static void
draw_toggle(cairo_t* cr, const Look* look)
{
  const PhRect rect = look->rect;
  const PhColor lamp =
    ph_ink(look->input == PH_IN_METER ? PH_INK_MEASURED : PH_INK_PREDICTED);
  const bool on = look->value > 0.0F;
  draw_face(cr, look);
  ph_draw_dot(cr, rect.x + 12.0, ph_mid_y(rect), 5.5,
              on ? ph_color_fade(lamp, 0.25) : ph_theme_dark()->plot);
  if (on) {
    ph_draw_dot(cr, rect.x + 12.0, ph_mid_y(rect), 3.3, lamp);
  }
  ph_text_draw(
    cr, rect.x + 24.0, ph_mid_y(rect), look->label,
    (on ? ph_strong : ph_soft)(11.0, PH_ALIGN_LEFT, rect.width - 28.0));
}

static void
draw_button(cairo_t* cr, const Look* look)
{
  draw_face(cr, look);
  ph_text_draw(cr, ph_mid_x(look->rect), ph_mid_y(look->rect), look->label,
               ph_strong(11.0, PH_ALIGN_CENTRE, look->rect.width - 6.0));
}

void
ph_widget_draw(cairo_t* cr, const PhEditor* editor, const PhWidget* widget)
{
  static void (*const painters[])(cairo_t*, const Look*) = {
    [PH_WIDGET_KNOB] = draw_knob,     [PH_WIDGET_FIELD] = draw_field,
    [PH_WIDGET_MENU] = draw_menu,     [PH_WIDGET_SWITCH] = draw_switch,
    [PH_WIDGET_TOGGLE] = draw_toggle, [PH_WIDGET_RESET] = draw_button,
  };
  if (widget->type > PH_WIDGET_RESET) {
    return;
  }

  const PhInput input =
    ph_widget_is_control(widget) ? (PhInput)widget->id : PH_IN_C0;
  const bool undoes = widget->type == PH_WIDGET_RESET && editor->can_undo;
  const Look look = {widget->rect, input, editor->model.inputs[input],
                     undoes ? "Undo" : widget->label,
                     widget == editor->hover || widget == editor->drag.widget};
  painters[widget->type](cr, &look);

  // A veil of the panel's colour dims it, and it can still be set
  if (ph_idle_reason(&editor->model, input)) {
    ph_rect_fill(cr, widget->rect, 0.0,
                 ph_color_fade(ph_theme_dark()->page, 1.0 - IDLE_OPACITY));
  }
  if (widget == editor->focus) {
    ph_rect_outline(cr, widget->rect, PH_WIDGET_RADIUS,
                    ph_color_fade(ph_ink(PH_INK_PREDICTED), 0.8));
  }
}

static void
draw_list(cairo_t* cr, const PhEditor* editor)
{
  const PhInput input = (PhInput)editor->menu->id;
  const PhRect list = ph_layout_list(&editor->layout, editor->menu);
  const PhRect box = ph_rect_inset(list, 0.0, -2.0);
  ph_rect_fill(cr, ph_rect_inset(box, -3.0, -2.0), PH_PANEL_RADIUS,
               (PhColor){0.0, 0.0, 0.0, 0.4});
  ph_rect_fill(cr, box, PH_WIDGET_RADIUS, PH_RAISED);
  ph_rect_outline(cr, box, PH_WIDGET_RADIUS, ph_ink(PH_INK_FAINT));

  for (int i = 0; i < ph_choice_count(input); ++i) {
    const PhChoice* const choice = &ph_input_control(input)->choices[i];
    const PhRect row = {list.x + 2.0, list.y + i * PH_MENU_ROW,
                        list.width - 4.0, PH_MENU_ROW};
    if (i == editor->menu_row) {
      ph_rect_fill(cr, row, 3.0, ph_color_fade(ph_ink(PH_INK_PREDICTED), 0.3));
    }
    if (choice->value == editor->model.inputs[input]) {
      ph_draw_dot(cr, row.x + 8.0, ph_mid_y(row), 2.5,
                  ph_ink(PH_INK_PREDICTED));
    }
    ph_text_draw(cr, row.x + 16.0, ph_mid_y(row), choice->label,
                 ph_strong(11.0, PH_ALIGN_LEFT, row.width - 18.0));
  }
}

// The box grows with its text, from the foot of its widget.
static void
draw_entry(cairo_t* cr, const PhEditor* editor)
{
  const PhEntry* const entry = &editor->entry;
  const PhRect at = entry->widget->rect;
  const PhTextStyle style = ph_strong(12.0, PH_ALIGN_LEFT, 0.0);
  const double text_width = ph_text_width(cr, entry->text, style);
  const double width = fmax(fmax(at.width, 60.0), text_width + 14.0);
  const PhRect box = {ph_clamp(ph_mid_x(at) - width / 2.0, 2.0,
                               editor->layout.size.width - width - 2.0),
                      ph_foot(at) - 22.0, width, 22.0};
  const PhRect text = {ph_mid_x(box) - text_width / 2.0, box.y + 4.0,
                       text_width, box.height - 8.0};
  const PhColor color =
    ph_ink(editor->notice.text[0] ? PH_INK_RED : PH_INK_PREDICTED);

  ph_rect_fill(cr, box, PH_WIDGET_RADIUS, (PhColor){0.0, 0.0, 0.0, 1.0});
  ph_rect_outline(cr, box, PH_WIDGET_RADIUS, color);
  if (entry->selected) {
    ph_rect_fill(cr, ph_rect_inset(text, -1.0, 0.0), 0.0,
                 ph_color_fade(color, 0.45));
  } else {
    ph_rule(cr, ph_right(text) + 1.5, text.y, ph_right(text) + 1.5,
            ph_foot(text), style.color);
  }
  ph_text_draw(cr, text.x, ph_mid_y(box), entry->text, style);
}

void
ph_widget_draw_overlay(cairo_t* cr, const PhEditor* editor)
{
  if (editor->menu) {
    draw_list(cr, editor);
  }
  if (editor->entry.widget) {
    draw_entry(cr, editor);
  }
}
