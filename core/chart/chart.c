#include "core/chart/chart.h"

#include "core/chart/legend.h"
#include "core/chart/text.h"
#include "core/math/constants.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>

// `axis` as given if its range is usable, or else fitted to the data.
static PhAxis
ranged(const PhChart* chart, const PhAxis* axis)
{
  PhAxis result = *axis;
  if (axis->max > axis->min && ph_axis_accepts(axis, axis->min) &&
      isfinite(axis->max - axis->min)) {
    return result;
  }

  const bool is_x = axis == &chart->x;
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  for (int s = 0; s < chart->series_count; ++s) {
    const PhSeries* const series = &chart->series[s];
    const double half = is_x && !axis->log ? series->bar_width / 2.0 : 0.0;
    for (size_t i = 0; i < series->count; ++i) {
      if (ph_axis_accepts(&chart->x, series->x[i]) &&
          ph_axis_accepts(&chart->y, series->y[i])) {
        const double value = is_x ? series->x[i] : series->y[i];
        low = fmin(low, value - half);
        high = fmax(high, value + half);
      }
    }
  }
  ph_axis_fit(&result, low, high);
  return result;
}

// Draws the title centred on the origin, within `length`.
static void
draw_axis_title(cairo_t* cr,
                const PhAxis* axis,
                const PhTheme* theme,
                double length)
{
  char text[256];
  if (axis->title && axis->unit) {
    snprintf(text, sizeof(text), "%s (%s)", axis->title, axis->unit);
  } else {
    ph_text_clean(text, sizeof(text), axis->title ? axis->title : axis->unit);
  }
  ph_text_draw(cr, 0.0, 0.0, text,
               (PhTextStyle){.size = theme->font_size,
                             .color = theme->text,
                             .align = PH_ALIGN_CENTRE,
                             .max_width = length});
}

static void
draw_axis_titles(cairo_t* cr, const PhFrame* frame, double left)
{
  const PhRect plot = frame->plot;
  const double size = frame->theme->font_size;

  cairo_save(cr);
  cairo_translate(cr, plot.x + plot.width / 2.0,
                  plot.y + plot.height + 2.6 * size);
  draw_axis_title(cr, &frame->x, frame->theme, plot.width);
  cairo_restore(cr);

  cairo_save(cr);
  cairo_translate(cr, left + 1.4 * size, plot.y + plot.height / 2.0);
  cairo_rotate(cr, -PH_PI / 2.0);
  draw_axis_title(cr, &frame->y, frame->theme, plot.height + 2.0 * size);
  cairo_restore(cr);
}

// Draws the titles and the legend from the top of `area`; returns their foot.
static double
draw_heading(cairo_t* cr,
             const PhChart* chart,
             const PhTheme* theme,
             PhRect area)
{
  const double size = theme->font_size;
  if (chart->title) {
    ph_text_draw(cr, area.x, area.y + 0.7 * size, chart->title,
                 (PhTextStyle){.size = 1.25 * size,
                               .color = theme->text,
                               .bold = true,
                               .max_width = area.width});
    area.y += 1.8 * size;
  }
  if (chart->subtitle) {
    ph_text_draw(cr, area.x, area.y + 0.6 * size, chart->subtitle,
                 (PhTextStyle){.size = size,
                               .color = theme->soft_text,
                               .max_width = area.width});
    area.y += 1.6 * size;
  }

  const PhLegend legend = {chart->series, chart->series_count, theme};
  ph_legend_draw(cr, &legend, area);
  return area.y + ph_legend_height(cr, &legend, area.width);
}

PhFrame
ph_chart_draw(cairo_t* cr,
              const PhChart* chart,
              const PhTheme* theme,
              PhRect area)
{
  const double size = theme->font_size;
  cairo_save(cr);
  ph_rect_fill(cr, area, 0.0, theme->page);

  PhFrame frame = {area, ranged(chart, &chart->x), ranged(chart, &chart->y),
                   theme};
  const double left =
    round(2.6 * size + fmax(3.6 * size, ph_frame_label_width(cr, &frame)));
  frame.plot.x += left;
  frame.plot.y += size;
  frame.plot.width = fmax(1.0, round(area.width - left - 2.2 * size));
  frame.plot.y = round(draw_heading(cr, chart, theme, frame.plot) + 0.6 * size);

  const double foot = chart->x.title || chart->x.unit ? 4.0 : 2.2;
  frame.plot.height =
    fmax(1.0, round(area.y + area.height - foot * size - frame.plot.y));

  ph_frame_draw(cr, &frame);
  draw_axis_titles(cr, &frame, area.x);
  for (int i = 0; i < chart->series_count; ++i) {
    ph_series_draw(cr, &frame, &chart->series[i]);
  }
  cairo_restore(cr);
  return frame;
}
