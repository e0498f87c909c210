#include "plugin/ui/view/view.h"

#include "core/text/unicode.h"
#include "plugin/ui/editor/help.h"
#include "plugin/ui/state/status.h"
#include "plugin/ui/view/painters.h"
#include "plugin/ui/view/style.h"

#include <stddef.h>

static void
draw_header(cairo_t* cr, const PhEditor* editor)
{
  static const char* const kinds[] = {"Mono", "Stereo", "Meter"};
  static const double logo[] = {18.0, 8.0, 13.0, 5.0};

  const PhRect header = editor->layout.header;
  const double y = ph_mid_y(header);
  ph_rect_fill(cr, header, 0.0, ph_theme_dark()->page);
  ph_rule(cr, 0.0, ph_foot(header), header.width, ph_foot(header),
          ph_color_fade(ph_theme_dark()->border, 0.6));
  for (int i = 0; i < 4; ++i) {
    ph_rect_fill(cr, (PhRect){12.0 + 5.0 * i, y + 9.0 - logo[i], 3.0, logo[i]},
                 0.0, ph_ink(i == 2 ? PH_INK_MEASURED : PH_INK_PREDICTED));
  }

  const double width = ph_text_draw(
    cr, 38.0, y, "Polyharm", ph_bold(ph_strong(17.0, PH_ALIGN_LEFT, 96.0)));
  ph_text_draw(cr, 44.0 + width, y + 1.8, kinds[editor->state.map.kind],
               ph_soft(12.0, PH_ALIGN_LEFT, 48.0));
}

static void
paint_panel(cairo_t* cr, const PhEditor* editor, const PhWidget* widget)
{
  (void)editor;
  char title[sizeof(widget->label)];
  for (size_t i = 0; i < sizeof(title); ++i) {
    title[i] = ph_ascii_upper(widget->label[i]);
  }

  ph_draw_panel(cr, widget->rect);
  ph_text_draw(cr, widget->rect.x + PH_PANEL_MARGIN,
               widget->rect.y + PH_TITLE_HEIGHT / 2.0, title,
               ph_bold(ph_soft(10.5, PH_ALIGN_LEFT, 0.0)));
}

static void
paint_status(cairo_t* cr, const PhEditor* editor, const PhWidget* widget)
{
  const PhStatus status = ph_status(&editor->state);
  const PhRect box = widget->rect;
  const PhColor color =
    ph_ink(status.ink == PH_INK_GREY ? PH_INK_STRONG : status.ink);
  ph_rect_fill(cr, box, box.height / 2.0, ph_theme_dark()->plot);
  ph_draw_dot(cr, box.x + 14.0, ph_mid_y(box), 4.0, ph_ink(status.ink));
  ph_text_draw(cr, box.x + 26.0, ph_mid_y(box), status.headline,
               ph_bold(ph_tinted(
                 ph_strong(11.5, PH_ALIGN_LEFT, box.width - 36.0), color)));
}

static void
draw_help(cairo_t* cr, const PhEditor* editor)
{
  const PhRect line = ph_rect_inset(editor->layout.help, 20.0, 0.0);
  const double y = ph_mid_y(line);
  const PhTextStyle strong = ph_strong(11.5, PH_ALIGN_LEFT, line.width);
  if (editor->notice.text.text[0]) {
    const PhInk ink = editor->notice.is_error ? PH_INK_RED : PH_INK_PREDICTED;
    ph_rect_fill(cr, ph_rect_inset(line, -10.0, 4.0), PH_WIDGET_RADIUS,
                 ph_color_fade(ph_ink(ink), 0.24));
    ph_text_draw(cr, line.x, y, editor->notice.text.text, strong);
    return;
  }

  const PhHelp help = ph_help(editor);
  const double used =
    10.0 + ph_text_draw(cr, line.x, y, help.subject.text, ph_bold(strong));
  ph_text_draw(cr, line.x + used, y, help.text.text,
               ph_soft(11.5, PH_ALIGN_LEFT, line.width - used));
}

static void
draw_widget(cairo_t* cr, const PhEditor* editor, const PhWidget* widget)
{
  static PhPainter* const painters[] = {
    [PH_WIDGET_BUTTON] = ph_paint_button,
    [PH_WIDGET_BAR] = ph_paint_bar,
    [PH_WIDGET_CURVE] = ph_paint_curve,
    [PH_WIDGET_FORMULA] = ph_paint_formula,
    [PH_WIDGET_EQ_GRAPH] = ph_paint_eq_graph,
    [PH_WIDGET_FIGURE] = ph_paint_figure,
    [PH_WIDGET_READING] = ph_paint_reading,
    [PH_WIDGET_LEVEL] = ph_paint_level,
    [PH_WIDGET_TREND] = ph_paint_trend,
    [PH_WIDGET_LEGEND] = ph_paint_legend,
    [PH_WIDGET_SIGNAL] = ph_paint_signal,
    [PH_WIDGET_STATUS] = paint_status,
    [PH_WIDGET_BAR_AXES] = ph_paint_bar_axes,
    [PH_WIDGET_PANEL] = paint_panel,
  };

  (ph_widget_is_control(widget) ? ph_paint_control
                                : painters[widget->type])(cr, editor, widget);
  if (widget == editor->focus &&
      (editor->help_follows_focus || widget->type <= PH_WIDGET_FIELD ||
       widget->type == PH_WIDGET_BAR)) {
    const double opacity = editor->help_follows_focus ? 0.8 : 0.3;
    ph_rect_outline(cr, widget->rect, PH_WIDGET_RADIUS,
                    ph_color_fade(ph_ink(PH_INK_PREDICTED), opacity));
  }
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
  for (int i = 0; i < editor->layout.count; ++i) {
    if (ph_layout_shows(&editor->layout, &editor->layout.widgets[i])) {
      draw_widget(cr, editor, &editor->layout.widgets[i]);
    }
  }
  draw_help(cr, editor);

  const PhDrag* const drag = &editor->drag;
  if (drag->widget && drag->widget->type == PH_WIDGET_BAR && drag->moved) {
    ph_paint_bar_handle(cr, editor, drag->widget);
  }
  if (editor->menu) {
    ph_paint_list(cr, editor, editor->menu);
  }
  if (editor->entry.widget) {
    ph_paint_entry(cr, editor, editor->entry.widget);
  }
  cairo_restore(cr);
}
