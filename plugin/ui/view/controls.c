// Knobs, fields, menus, switches, toggles and buttons.

#include "core/controls/control_text.h"
#include "core/math/constants.h"
#include "plugin/ui/editor/commands.h"
#include "plugin/ui/state/status.h"
#include "plugin/ui/state/values.h"
#include "plugin/ui/view/painters.h"
#include "plugin/ui/view/style.h"

#include <math.h>
#include <stdbool.h>

#define IDLE_OPACITY 0.42

/// A menu's label lies this far above its box.
#define CAPTION_RISE 9.0

typedef struct {
  PhRect rect;
  PhInput input;
  float value;
  const char* label;
  bool large;
  bool lit; ///< Under the pointer, or held
} Look;

/// The position from which a control's bar or arc grows.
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
draw_arc(cairo_t* cr, double radius, double from, double to, PhColor color)
{
  cairo_new_path(cr);
  cairo_arc(cr, 0.0, 0.0, radius, knob_angle(fmin(from, to)),
            knob_angle(fmax(from, to)));
  ph_color_set(cr, color);
  cairo_set_line_width(cr, 1.0 + radius / 9.0);
  cairo_stroke(cr);
}

static void
draw_cap(cairo_t* cr, double radius, double angle, bool lit)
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

  cairo_move_to(cr, 0.4 * radius * cos(angle), 0.4 * radius * sin(angle));
  cairo_line_to(cr, 0.85 * radius * cos(angle), 0.85 * radius * sin(angle));
  ph_color_set(cr, ph_theme_dark()->text);
  cairo_set_line_width(cr, 1.2 + radius / 16.0);
  cairo_stroke(cr);
}

static void
draw_knob(cairo_t* cr, const Look* look)
{
  const PhRect rect = look->rect;
  const double position = ph_value_position(look->input, look->value);
  const double top = look->label[0] ? 20.0 : 2.0;
  const double room = rect.height - top - 20.0;
  const bool large = look->large;
  const double radius = large ? room / 2.0 - 5.0 : fmin(24.0, room / 2.0 - 3.0);

  cairo_save(cr);
  cairo_translate(cr, ph_mid_x(rect), rect.y + top + room / 2.0 + 2.0);
  draw_arc(cr, radius, 0.0, 1.0, ph_theme_dark()->plot);
  draw_arc(cr, radius, origin(look->input), position, ph_ink(PH_INK_PREDICTED));
  draw_cap(cr, 0.74 * radius, knob_angle(position), look->lit);
  cairo_restore(cr);

  ph_text_draw(cr, ph_mid_x(rect), rect.y + 10.0, look->label,
               ph_soft(large ? 11.5 : 10.5, PH_ALIGN_CENTRE, rect.width - 2.0));
  ph_text_draw(
    cr, ph_mid_x(rect), ph_foot(rect) - 10.0,
    ph_control_text(look->input, look->value).text,
    ph_strong(large ? 13.0 : 11.0, PH_ALIGN_CENTRE, rect.width - 2.0));
}

static void
draw_coefficient(cairo_t* cr, const Look* look, PhRect in)
{
  // It gives up digits before it gives up its exponent.
  PhLabel text = ph_control_text(look->input, look->value);
  const PhTextStyle smallest = ph_strong(10.0, PH_ALIGN_LEFT, 0.0);
  for (int digits = 3;
       digits > 0 && ph_text_width(cr, text.text, smallest) > in.width;
       --digits) {
    text = ph_format_digits((double)look->value, digits);
  }

  const bool zero = look->value == 0.0F;
  ph_text_draw(
    cr, in.x, in.y + 0.25 * in.height, look->label,
    ph_tinted(ph_soft(9.5, PH_ALIGN_LEFT, in.width),
              zero ? ph_theme_dark()->soft_text : ph_ink(PH_INK_PREDICTED)));
  ph_text_draw(cr, ph_right(in), in.y + 0.63 * in.height, text.text,
               ph_tinted(ph_strong(11.0, PH_ALIGN_RIGHT, in.width),
                         ph_ink(zero ? PH_INK_GREY : PH_INK_STRONG)));
}

static void
draw_field(cairo_t* cr, const Look* look)
{
  const bool coefficient = ph_is_coefficient(look->input);
  const PhRect in = ph_rect_inset(look->rect, coefficient ? 5.0 : 8.0, 0.0);
  ph_rect_fill(cr, look->rect, PH_WIDGET_RADIUS,
               look->lit ? PH_RAISED : ph_theme_dark()->plot);

  const double from = origin(look->input);
  const double to = ph_value_position(look->input, look->value);
  ph_rect_fill(cr,
               (PhRect){in.x + in.width * fmin(from, to), ph_foot(in) - 2.0,
                        in.width * fabs(to - from), 2.0},
               0.0, ph_ink(PH_INK_PREDICTED));
  if (coefficient) {
    draw_coefficient(cr, look, in);
    return;
  }

  const double size = fmin(12.0, in.height / 2.0 + 0.5);
  ph_text_draw(cr, in.x, ph_mid_y(in) - 0.5, look->label,
               ph_soft(size, PH_ALIGN_LEFT, 0.5 * in.width));
  ph_text_draw(cr, ph_right(in), ph_mid_y(in) - 0.5,
               ph_control_text(look->input, look->value).text,
               ph_strong(size + 0.5, PH_ALIGN_RIGHT, 0.48 * in.width));
}

static void
draw_face(cairo_t* cr, PhRect rect, bool lit)
{
  ph_rect_fill(cr, rect, PH_WIDGET_RADIUS, lit ? PH_RAISED_LIT : PH_RAISED);
}

static void
draw_selected(cairo_t* cr, PhRect rect)
{
  ph_rect_fill(cr, rect, PH_WIDGET_RADIUS,
               ph_color_fade(ph_ink(PH_INK_PREDICTED), 0.3));
}

static void
draw_menu(cairo_t* cr, const Look* look)
{
  const PhRect rect = look->rect;
  draw_face(cr, rect, look->lit);
  ph_text_draw(cr, rect.x + 1.0, rect.y - CAPTION_RISE - 1.0, look->label,
               ph_soft(10.5, PH_ALIGN_LEFT, rect.width));
  ph_text_draw(cr, rect.x + 7.0, ph_mid_y(rect),
               ph_control_text(look->input, look->value).text,
               ph_strong(11.0, PH_ALIGN_LEFT, rect.width - 24.0));
  ph_draw_chevron(cr, ph_right(rect) - 10.0, ph_mid_y(rect),
                  ph_theme_dark()->soft_text);
}

static void
draw_switch(cairo_t* cr, const Look* look)
{
  draw_face(cr, look->rect, look->lit);
  for (int i = 0; i < 2; ++i) {
    const PhChoice* const choice = &ph_input_control(look->input)->choices[i];
    PhRect half = look->rect;
    half.width /= 2.0;
    half.x += i * half.width;

    PhTextStyle style = ph_soft(10.5, PH_ALIGN_CENTRE, half.width - 6.0);
    if (choice->value == look->value) {
      draw_selected(cr, half);
      style.color = ph_theme_dark()->text;
    }
    ph_text_draw(cr, ph_mid_x(half), ph_mid_y(half), choice->label, style);
  }
}

static void
draw_toggle(cairo_t* cr, const Look* look)
{
  const PhRect rect = look->rect;
  const PhInk meter_ink =
    look->input == PH_IN_METER ? PH_INK_MEASURED : PH_INK_PREDICTED;
  const PhColor lamp =
    ph_ink(look->input == PH_IN_DELTA ? PH_INK_PURPLE : meter_ink);
  const bool on = look->value > 0.0F;
  draw_face(cr, rect, look->lit);
  ph_draw_dot(cr, rect.x + 12.0, ph_mid_y(rect), 5.5,
              on ? ph_color_fade(lamp, 0.25) : ph_theme_dark()->plot);
  if (on) {
    ph_draw_dot(cr, rect.x + 12.0, ph_mid_y(rect), 3.3, lamp);
  }
  ph_text_draw(
    cr, rect.x + 23.0, ph_mid_y(rect), look->label,
    (on ? ph_strong : ph_soft)(11.0, PH_ALIGN_LEFT, rect.width - 26.0));
}

/// A veil of the panel's colour dims a widget.
static void
dim(cairo_t* cr, PhRect rect)
{
  ph_rect_fill(cr, rect, 0.0,
               ph_color_fade(ph_theme_dark()->page, 1.0 - IDLE_OPACITY));
}

void
ph_paint_control(cairo_t* cr, const PhEditor* editor, const PhWidget* widget)
{
  static void (*const painters[])(cairo_t*, const Look*) = {
    [PH_WIDGET_KNOB] = draw_knob,     [PH_WIDGET_FIELD] = draw_field,
    [PH_WIDGET_MENU] = draw_menu,     [PH_WIDGET_SWITCH] = draw_switch,
    [PH_WIDGET_TOGGLE] = draw_toggle,
  };

  const PhInput input = (PhInput)widget->id;
  const Look look = {widget->rect,
                     input,
                     editor->state.inputs[input],
                     widget->label,
                     widget->large,
                     widget == editor->hover || widget == editor->drag.widget};
  painters[widget->type](cr, &look);
  if (ph_idle_reason(&editor->state, input)) {
    const double rise =
      widget->type == PH_WIDGET_MENU ? 2.0 * CAPTION_RISE : 0.0;
    dim(cr, (PhRect){look.rect.x, look.rect.y - rise, look.rect.width,
                     look.rect.height + rise});
  }
}

void
ph_paint_button(cairo_t* cr, const PhEditor* editor, const PhWidget* widget)
{
  const PhCommandInfo info = ph_command_info(editor, widget->id);
  const PhRect rect = widget->rect;
  draw_face(cr, rect, widget == editor->hover && !info.disabled);
  if (info.on) {
    draw_selected(cr, rect);
  }
  ph_text_draw(cr, ph_mid_x(rect), ph_mid_y(rect), info.label,
               ph_strong(11.0, PH_ALIGN_CENTRE, rect.width - 8.0));
  if (info.marked) {
    ph_draw_dot(cr, ph_right(rect) - 6.0, rect.y + 6.0, 2.5,
                ph_ink(PH_INK_MEASURED));
  }
  if (info.disabled) {
    dim(cr, rect);
  }
}
