#include "core/chart/legend.h"

#include "core/chart/text.h"

#include <stdbool.h>

// Returns the height used.
static double
lay_out(cairo_t* cr, const PhLegend* legend, PhRect area, bool draw)
{
  const double size = legend->theme->font_size;
  const double row = 1.6 * size;
  double x = 0.0;
  double height = 0.0;
  for (int i = 0; i < legend->count; ++i) {
    const PhSeries* const series = &legend->series[i];
    if (!series->name) {
      continue;
    }

    const double key = series->line ? 2.4 * size : size;
    const double indent = key + 0.5 * size;
    const PhTextStyle style = {.size = size,
                               .color = legend->theme->text,
                               .max_width = area.width - indent};
    const double width = indent + ph_text_width(cr, series->name, style);
    if (height == 0.0 || x + width > area.width) {
      x = 0.0;
      height += row;
    }
    if (draw) {
      const double y = area.y + height - row / 2.0;
      ph_series_draw_key(cr, legend->theme, series,
                         (PhRect){area.x + x, y - 0.4 * size, key, 0.8 * size});
      ph_text_draw(cr, area.x + x + indent, y, series->name, style);
    }
    x += width + 1.6 * size;
  }
  return height;
}

double
ph_legend_height(cairo_t* cr, const PhLegend* legend, double width)
{
  return lay_out(cr, legend, (PhRect){.width = width}, false);
}

void
ph_legend_draw(cairo_t* cr, const PhLegend* legend, PhRect area)
{
  lay_out(cr, legend, area, true);
}
