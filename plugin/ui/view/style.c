#include "plugin/ui/view/style.h"

#include "core/math/constants.h"

void
ph_draw_panel(cairo_t* cr, PhRect panel)
{
  ph_rect_fill(cr, panel, PH_PANEL_RADIUS, ph_theme_dark()->page);
  ph_rect_outline(cr, panel, PH_PANEL_RADIUS,
                  ph_color_fade(ph_theme_dark()->border, 0.45));
}

void
ph_fill_shaded(cairo_t* cr, PhRect area, PhColor color)
{
  cairo_pattern_t* const shade =
    cairo_pattern_create_linear(0.0, area.y, 0.0, ph_foot(area));
  cairo_pattern_add_color_stop_rgba(shade, 0.0, color.red, color.green,
                                    color.blue, color.alpha);
  cairo_pattern_add_color_stop_rgba(shade, 1.0, color.red, color.green,
                                    color.blue, 0.42 * color.alpha);
  cairo_set_source(cr, shade);
  cairo_fill(cr);
  cairo_pattern_destroy(shade);
}

void
ph_draw_dot(cairo_t* cr, double x, double y, double radius, PhColor color)
{
  cairo_new_path(cr);
  cairo_arc(cr, x, y, radius, 0.0, PH_TAU);
  ph_color_set(cr, color);
  cairo_fill(cr);
}

void
ph_draw_chevron(cairo_t* cr, double x, double y, PhColor color)
{
  cairo_move_to(cr, x - 3.4, y - 1.7);
  cairo_line_to(cr, x, y + 1.7);
  cairo_line_to(cr, x + 3.4, y - 1.7);
  ph_color_set(cr, color);
  cairo_set_line_width(cr, 1.5);
  cairo_stroke(cr);
}

void
ph_draw_tag(cairo_t* cr,
            double x,
            double y,
            const char* text,
            PhTextStyle style)
{
  const double width = ph_text_width(cr, text, style);
  const PhRect words = {x - width * (double)style.align / 2.0, y, width, 0.0};
  const PhRect tab = ph_rect_inset(words, -6.0, -0.9 * style.size);
  ph_rect_fill(cr, tab, PH_WIDGET_RADIUS, ph_color_fade(PH_BACKGROUND, 0.92));
  ph_rect_outline(cr, tab, PH_WIDGET_RADIUS, ph_color_fade(style.color, 0.5));
  ph_text_draw(cr, x, y, text, style);
}
