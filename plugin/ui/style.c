#include "plugin/ui/style.h"

#include "core/math/constants.h"
#include "plugin/ui/layout.h"

double
ph_draw_panel(cairo_t* cr, PhRect panel, const char* title)
{
  ph_rect_fill(cr, panel, PH_PANEL_RADIUS, ph_theme_dark()->page);
  ph_rect_outline(cr, panel, PH_PANEL_RADIUS,
                  ph_color_fade(ph_theme_dark()->border, 0.45));

  PhTextStyle style =
    ph_soft(10.5, PH_ALIGN_LEFT, panel.width - 2.0 * PH_PANEL_MARGIN);
  style.bold = true;
  const double x = panel.x + PH_PANEL_MARGIN;
  return x + ph_text_draw(cr, x, panel.y + PH_TITLE_HEIGHT / 2.0, title, style);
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
ph_draw_chevron(cairo_t* cr,
                double x,
                double y,
                double dx,
                double dy,
                PhColor color)
{
  cairo_move_to(cr, x - dx - 2.0 * dy, y - dy - 2.0 * dx);
  cairo_line_to(cr, x + dx, y + dy);
  cairo_line_to(cr, x - dx + 2.0 * dy, y - dy + 2.0 * dx);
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
