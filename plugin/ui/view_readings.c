// The THD figures, and the smaller readings under them.

#include "plugin/ui/status.h"
#include "plugin/ui/style.h"
#include "plugin/ui/view.h"

#include <math.h>
#include <stdbool.h>

// What stands in for the measured figure while there is none.
static const char*
absence(const PhModel* model)
{
  if (model->inputs[PH_IN_METER] <= 0.0F) {
    return "meter off";
  }
  return ph_model_settling(model) ? "measuring…" : "no steady tone";
}

static void
draw_figure(cairo_t* cr, const PhModel* model, const PhWidget* widget)
{
  const PhOutput output = (PhOutput)widget->id;
  const bool measured = output != PH_OUT_PRED_THD_DB;
  const PhColor color = ph_ink(measured ? PH_INK_MEASURED : PH_INK_PREDICTED);
  const PhRect in = ph_rect_inset(widget->rect, 10.0, 0.0);
  const double label_y = in.y + 16.0;
  const double figure_y = in.y + 0.5 * (in.height + 20.0);

  ph_rect_fill(cr, widget->rect, PH_WIDGET_RADIUS, ph_theme_dark()->plot);
  ph_text_draw(cr, in.x, label_y, widget->label,
               ph_tinted(ph_soft(11.5, PH_ALIGN_LEFT, 0.45 * in.width), color));
  if (!ph_reading_known(model, output)) {
    ph_text_draw(cr, ph_right(in), figure_y,
                 measured ? absence(model) : PH_DASH,
                 ph_soft(16.0, PH_ALIGN_RIGHT, in.width));
    return;
  }

  ph_text_draw(cr, ph_right(in), label_y, ph_reading_text(model, output).text,
               ph_strong(13.0, PH_ALIGN_RIGHT, 0.55 * in.width));
  ph_text_draw(cr, ph_right(in), figure_y,
               ph_reading_percent(model, output).text,
               ph_tinted(ph_strong(30.0, PH_ALIGN_RIGHT, in.width), color));
}

static void
draw_reading(cairo_t* cr,
             const PhModel* model,
             const PhWidget* widget,
             bool ruled)
{
  const PhOutput output = (PhOutput)widget->id;
  const PhRect rect = widget->rect;
  const PhRect in = ph_rect_inset(rect, 10.0, 0.0);
  if (ruled) {
    ph_rule(cr, in.x, in.y, ph_right(in), in.y,
            ph_color_fade(ph_theme_dark()->border, 0.6));
  }

  const double used =
    ph_text_draw(cr, in.x, ph_mid_y(in), widget->label,
                 ph_soft(11.5, PH_ALIGN_LEFT, 0.45 * in.width));
  ph_text_draw(cr, ph_right(in), ph_mid_y(in),
               ph_reading_text(model, output).text,
               (ph_reading_known(model, output) ? ph_strong : ph_soft)(
                 12.5, PH_ALIGN_RIGHT, in.width - used - 8.0));
}

void
ph_view_readings(cairo_t* cr, const PhEditor* editor)
{
  const PhLayout* const layout = &editor->layout;
  ph_draw_panel(cr, layout->panels[PH_PANEL_READINGS],
                ph_model_predicts(&editor->model) ? "THD" : "MEASURED");
  for (int i = 1; i < layout->count; ++i) {
    const PhWidget* const widget = &layout->widgets[i];
    if (widget->type == PH_WIDGET_FIGURE) {
      draw_figure(cr, &editor->model, widget);
    } else if (widget->type == PH_WIDGET_READING) {
      draw_reading(cr, &editor->model, widget,
                   layout->widgets[i - 1].type == PH_WIDGET_READING);
    }
  }
}
