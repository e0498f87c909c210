#include "plugin/inline/picture.h"

#include "core/chart/frame.h"
#include "core/chart/text.h"
#include "core/math/constants.h"
#include "core/text/format.h"

#include <math.h>

/// The height of one level meter with its label, in pixels.
#define METER_ROW 10

static PhWords
figure_text(const PhPicture* picture)
{
  const double percent = 100.0 * ph_from_db((double)picture->figure_db);
  if (picture->figure == PH_FIGURE_NO_TONE) {
    return (PhWords){"no tone"};
  }

  // The top of the range stands for no fundamental, or no harmonic in the band.
  if (picture->figure_db >= ph_output_control(PH_OUT_PRED_THD_DB)->max) {
    return (PhWords){"undef."};
  }
  if (percent < 0.001) {
    return (PhWords){"<.001%"};
  }

  const int decimals = (int)ph_clamp(2.0 - floor(log10(percent)), 0.0, 3.0);
  return ph_words("%s%%", ph_format_fixed(percent, decimals).text);
}

static void
draw_figure(cairo_t* cr, const PhPicture* picture, PhRect row)
{
  const PhTheme* const theme = ph_theme_dark();
  const double y = row.y + row.height / 2.0;
  PhTextStyle style = {.size = 0.72 * row.height,
                       .color = theme->ink[PH_INK_MEASURED],
                       .align = PH_ALIGN_RIGHT,
                       .max_width = row.width};
  if (picture->figure == PH_FIGURE_PREDICTED_THD) {
    style.color = theme->ink[PH_INK_PREDICTED];
  } else if (picture->figure == PH_FIGURE_NO_TONE) {
    style.color = theme->soft_text;
  }
  const double used =
    ph_text_draw(cr, row.x + row.width, y, figure_text(picture).text, style);

  const char* const name =
    picture->figure == PH_FIGURE_DISTORTION ? "Dist" : "THD";
  const PhTextStyle name_style = {
    .size = 0.58 * row.height,
    .color = picture->over ? theme->ink[PH_INK_RED] : theme->soft_text};
  if (used + ph_text_width(cr, name, name_style) + 2.0 <= row.width) {
    ph_text_draw(cr, row.x, y, name, name_style);
  }
}

static void
draw_level(cairo_t* cr, const char* name, float level_db, PhRect row)
{
  const PhTheme* const theme = ph_theme_dark();
  const double share =
    ph_clamp(1.0 - (double)(level_db / PH_PICTURE_METER_FLOOR_DB), 0.0, 1.0);
  ph_text_draw(cr, row.x, row.y + 5.0, name,
               (PhTextStyle){.size = 9.0, .color = theme->soft_text});

  PhRect bar = {row.x + 19.0, row.y + 3.0, fmax(0.0, row.width - 19.0), 5.0};
  ph_rect_fill(cr, bar, 0.0, theme->grid);
  bar.width *= share;
  ph_rect_fill(cr, bar, 0.0,
               theme->ink[level_db > 0.0F ? PH_INK_RED : PH_INK_GREEN]);
}

// Bars and gaps are whole pixels, or they would beat against the pixel grid.
static void
draw_bars(cairo_t* cr, const PhPicture* picture, const PhFrame* frame)
{
  const PhRect plot = frame->plot;
  const PhColor* const ink = frame->theme->ink;
  const double pitch = fmax(1.0, floor((plot.width + 1.0) / PH_MAX_DEGREE));
  const double gap = pitch < 2.0 ? 0.0 : fmax(1.0, floor(pitch / 4.0));
  const double left =
    plot.x + floor((plot.width + gap - pitch * PH_MAX_DEGREE) / 2.0);
  const double foot = plot.y + plot.height;
  const float* const bars =
    picture->predicts ? picture->predicted_db : picture->measured_db;

  for (int i = 0; i < PH_MAX_DEGREE; ++i) {
    PhRect bar = {left + i * pitch, plot.y, pitch - gap, plot.height};
    ph_rect_fill(cr, bar, 0.0, frame->theme->page);

    bar.y = fmax(plot.y, ph_frame_y(frame, (double)bars[i]));
    bar.height = foot - bar.y;
    ph_rect_fill(cr, bar, 0.0,
                 ink[picture->predicts ? PH_INK_PREDICTED : PH_INK_MEASURED]);

    if (picture->measured_db[i] > PH_PICTURE_FLOOR_DB) {
      bar.height = fmax(2.0, floor(plot.height / 24.0));
      bar.y = ph_clamp(ph_frame_y(frame, (double)picture->measured_db[i]),
                       plot.y, foot - bar.height);
      ph_rect_fill(cr, bar, 0.0, ink[PH_INK_MEASURED]);
    }
  }
}

int
ph_picture_height(const PhPicture* picture, int width)
{
  return 14 + width / 2 + (picture->predicts ? 2 * METER_ROW : 0);
}

void
ph_picture_draw(cairo_t* cr, const PhPicture* picture, int width, int height)
{
  const PhRect all = {0.0, 0.0, width, height};
  const PhRect in = ph_rect_inset(all, 2.0, 2.0);
  const double row = floor(fmin(fmax(14.0, width / 6.5), in.height));

  // The harmonics come last, since a short strip cuts off the foot.
  const bool has_levels = picture->predicts && in.height >= row + 2 * METER_ROW;
  const double above = row + (has_levels ? 2 * METER_ROW : 0);
  const PhFrame frame = {
    .plot = {in.x, in.y + above, in.width, in.height - above},
    .y = {.min = (double)PH_PICTURE_FLOOR_DB, .max = 0.0},
    .theme = ph_theme_dark(),
  };

  ph_rect_fill(cr, all, 0.0, frame.theme->plot);
  draw_figure(cr, picture, (PhRect){in.x, in.y - 1.0, in.width, row});
  if (frame.plot.height >= 4.0) {
    draw_bars(cr, picture, &frame);
  }
  for (int i = 0; has_levels && i < 2; ++i) {
    draw_level(
      cr, i == 0 ? "in" : "out", picture->levels_db[i],
      (PhRect){in.x, in.y + row - 2.0 + i * METER_ROW, in.width, METER_ROW});
  }
}
