#include "plugin/ui/view.h"

#include "plugin/ui/help.h"
#include "plugin/ui/status.h"
#include "plugin/ui/style.h"
#include "plugin/ui/widgets.h"

#define INDENT 20.0

static void
draw_name(cairo_t* cr, const PhEditor* editor)
{
  static const char* const kinds[] = {"Mono", "Stereo", "Meter"};
  static const double logo[] = {18.0, 8.0, 13.0, 5.0};

  const double y = ph_mid_y(editor->layout.header);
  for (int i = 0; i < 4; ++i) {
    ph_rect_fill(cr, (PhRect){12.0 + 5.0 * i, y + 9.0 - logo[i], 3.0, logo[i]},
                 0.0, ph_ink(i == 2 ? PH_INK_MEASURED : PH_INK_PREDICTED));
  }

  PhTextStyle name = ph_strong(17.0, PH_ALIGN_LEFT, 96.0);
  name.bold = true;
  const double width = ph_text_draw(cr, 38.0, y, "Polyharm", name);
  ph_text_draw(cr, 44.0 + width, y + 1.8, kinds[editor->model.map.kind],
               ph_soft(12.0, PH_ALIGN_LEFT, 48.0));
}

// A bold lead and the words that follow it, on one line.
static void
draw_line(cairo_t* cr,
          PhRect line,
          const char* lead,
          PhColor lead_color,
          const char* text)
{
  PhTextStyle style =
    ph_tinted(ph_strong(11.5, PH_ALIGN_LEFT, line.width), lead_color);
  style.bold = true;
  const double used =
    lead[0] ? 10.0 + ph_text_draw(cr, line.x, ph_mid_y(line), lead, style)
            : 0.0;
  ph_text_draw(cr, line.x + used, ph_mid_y(line), text,
               ph_soft(11.5, PH_ALIGN_LEFT, line.width - used));
}

static void
draw_header(cairo_t* cr, const PhEditor* editor)
{
  const PhRect header = editor->layout.header;
  ph_rect_fill(cr, header, 0.0, ph_theme_dark()->page);
  ph_rule(cr, 0.0, ph_foot(header), header.width, ph_foot(header),
          ph_color_fade(ph_theme_dark()->border, 0.6));
  draw_name(cr, editor);

  const PhStatus status = ph_status(&editor->model);
  const PhRect box = ph_rect_inset(editor->layout.status, 0.0, 8.0);
  ph_rect_fill(cr, box, box.height / 2.0, ph_theme_dark()->plot);
  ph_draw_dot(cr, box.x + 14.0, ph_mid_y(box), 4.0, ph_ink(status.ink));
  draw_line(cr, (PhRect){box.x + 26.0, box.y, box.width - 36.0, box.height},
            status.headline,
            ph_ink(status.ink == PH_INK_FAINT ? PH_INK_STRONG : status.ink),
            status.detail.text);
}

static void
draw_path(cairo_t* cr, const PhLayout* layout)
{
  static const char* const titles[] = {"SOURCE", "DRIVE", "CURVE", "FILTER",
                                       "OUTPUT"};

  for (int i = PH_PANEL_SOURCE; i < PH_PANEL_COUNT; ++i) {
    const PhRect panel = layout->panels[i];
    ph_draw_panel(cr, panel, titles[i - PH_PANEL_SOURCE]);
    if (i > PH_PANEL_SOURCE) {
      ph_draw_chevron(cr, (ph_right(layout->panels[i - 1]) + panel.x) / 2.0,
                      ph_mid_y(panel), 2.2, 0.0, ph_ink(PH_INK_FAINT));
    }
  }
}

static void
draw_help(cairo_t* cr, const PhEditor* editor)
{
  const PhRect line = ph_rect_inset(editor->layout.help, INDENT, 0.0);
  if (editor->notice.text[0]) {
    const PhColor red = ph_ink(PH_INK_RED);
    ph_rect_fill(cr, ph_rect_inset(line, -10.0, 4.0), PH_WIDGET_RADIUS,
                 ph_color_fade(red, 0.24));
    ph_text_draw(cr, line.x, ph_mid_y(line), editor->notice.text,
                 ph_strong(11.5, PH_ALIGN_LEFT, line.width));
    return;
  }

  const PhHelp help = ph_help(editor);
  draw_line(cr, line, help.subject.text, ph_theme_dark()->text, help.text.text);
}

void
ph_view_draw(cairo_t* cr, const PhEditor* editor)
{
  cairo_save(cr);
  ph_color_set(cr, PH_BACKGROUND);
  cairo_paint(cr);
  cairo_scale(cr, editor->zoom, editor->zoom);
  cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);

  draw_header(cr, editor);
  ph_view_bars(cr, editor);
  ph_view_readings(cr, editor);
  if (ph_model_predicts(&editor->model)) {
    ph_view_transfer(cr, editor);
    ph_view_formula(cr, editor);
    draw_path(cr, &editor->layout);
  }
  for (int i = 0; i < editor->layout.count; ++i) {
    ph_widget_draw(cr, editor, &editor->layout.widgets[i]);
  }
  draw_help(cr, editor);
  ph_widget_draw_overlay(cr, editor);
  cairo_restore(cr);
}
