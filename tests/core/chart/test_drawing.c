#include "core/chart/chart.h"
#include "core/chart/legend.h"
#include "core/chart/text.h"
#include "tests/support/runner.h"

#include <cairo-svg.h>
#include <cairo.h>

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define WHITE 0xFFFFFFU

static const PhRect page = {0.0, 0.0, 760.0, 440.0};
static cairo_t* cr;

static void
setup(void)
{
  cairo_surface_t* const surface =
    cairo_image_surface_create(CAIRO_FORMAT_RGB24, 760, 440);
  cr = cairo_create(surface);
  cairo_surface_destroy(surface);
  cairo_set_source_rgb(cr, 1.0, 1.0, 1.0);
  cairo_paint(cr);
}

static void
teardown(void)
{
  ck_assert_int_eq(cairo_status(cr), CAIRO_STATUS_SUCCESS);
  cairo_destroy(cr);
}

static uint32_t
pixel(int x, int y)
{
  cairo_surface_t* const surface = cairo_get_target(cr);
  cairo_surface_flush(surface);
  const ptrdiff_t stride = cairo_image_surface_get_stride(surface);
  uint32_t value = 0;
  memcpy(&value, cairo_image_surface_get_data(surface) + y * stride + x * 4L,
         4);
  return value & WHITE;
}

// x from 0 to 10 over pixels 100 to 600; y from 0 to 3 over pixels 400 to 100.
static void
draw(PhSeries series)
{
  const PhFrame frame = {{100.0, 100.0, 500.0, 300.0},
                         {.max = 10.0},
                         {.max = 3.0},
                         ph_theme_light()};
  ph_series_draw(cr, &frame, &series);
}

START_TEST(a_bar_stands_where_its_value_is)
{
  draw((PhSeries){
    .x = (double[]){4.0}, .y = (double[]){2.0}, .count = 1, .bar_width = 1.0});
  ck_assert(pixel(275, 200) != WHITE && pixel(324, 399) == pixel(275, 200));
  ck_assert(pixel(274, 300) == WHITE && pixel(325, 300) == WHITE);
  ck_assert(pixel(300, 199) == WHITE && pixel(300, 400) == WHITE);
}
END_TEST

START_TEST(a_line_breaks_at_a_gap_and_stays_in_its_plot)
{
  draw((PhSeries){.x = (double[]){-5.0, 2.0, 3.0, 4.0, 6.0, 6.0},
                  .y = (double[]){1.0, 1.0, (double)NAN, 1.0, 1.0, 1e300},
                  .count = 6,
                  .line = PH_LINE_SOLID});
  ck_assert(pixel(150, 300) != WHITE && pixel(350, 300) != WHITE);
  ck_assert(pixel(250, 300) == WHITE);
  ck_assert(pixel(400, 101) != WHITE);
  ck_assert(pixel(98, 300) == WHITE && pixel(400, 98) == WHITE);
}
END_TEST

static cairo_status_t
write_bytes(void* file, const unsigned char* data, unsigned length)
{
  return fwrite(data, 1, length, file) == length ? CAIRO_STATUS_SUCCESS
                                                 : CAIRO_STATUS_WRITE_ERROR;
}

static char*
svg_of(const PhChart* chart)
{
  char* text = NULL;
  size_t size = 0;
  FILE* const file = open_memstream(&text, &size);
  cairo_surface_t* const surface = cairo_svg_surface_create_for_stream(
    write_bytes, file, page.width, page.height);
  cairo_t* const svg = cairo_create(surface);
  ph_chart_draw(svg, chart, ph_theme_light(), page);
  ck_assert_int_eq(cairo_status(svg), CAIRO_STATUS_SUCCESS);
  cairo_destroy(svg);
  cairo_surface_destroy(surface);
  fclose(file);
  return text;
}

START_TEST(a_long_spectrum_is_thinned_and_keeps_its_one_peak)
{
  enum { POINTS = 200000 };
  static double x[POINTS];
  static double y[POINTS];
  for (int i = 0; i < POINTS; ++i) {
    x[i] = 10.0 * i / POINTS;
    y[i] = i == POINTS / 2 + 77 ? 2.5 : 0.5 + 0.1 * sin(i);
  }

  const PhSeries series = {
    .x = x, .y = y, .count = POINTS, .line = PH_LINE_SOLID};
  draw(series);
  ck_assert(pixel(350, 152) != WHITE && pixel(350, 147) == WHITE);

  char* const svg = svg_of(&(PhChart){.series = &series, .series_count = 1});
  ck_assert_uint_lt(strlen(svg), 300000);
  free(svg);
}
END_TEST

static int
occurrences(const char* text, const char* part)
{
  int count = 0;
  for (; (text = strstr(text, part)); ++text) {
    ++count;
  }
  return count;
}

// Each character is one glyph, in five places, and none of it becomes markup.
START_TEST(text_stays_text_in_svg)
{
  static const char* const names[] = {"</svg><b>&x;", "caf\xE9\"]]><!--"};
  static const char plain[] = "abcdefghijkl";

  int glyphs[2];
  for (int i = 0; i < 2; ++i) {
    const char* const text = i ? names[_i] : plain;
    const PhSeries series = {.name = text};
    char* const svg = svg_of(
      &(PhChart){text, text, {.title = text}, {.title = text}, &series, 1});
    glyphs[i] = occurrences(svg, "<use ");
    ck_assert_int_eq(occurrences(svg, "</svg>"), 1);
    ck_assert(!strstr(svg, "<b>") && !strstr(svg, "<!--") &&
              !strpbrk(svg, "&\xE9"));
    free(svg);
  }
  ck_assert_int_ge(glyphs[0], 5L * 12);
  ck_assert_int_eq(glyphs[1], glyphs[0]);
}
END_TEST

START_TEST(long_text_keeps_to_its_width)
{
  char text[5000] = "";
  memset(text, 'W', sizeof(text) - 1);
  const PhTextStyle style = {
    .size = 12.0, .color = PH_RGB(0), .max_width = 200.0};
  ASSERT_NEAR(ph_text_draw(cr, 100.0, 50.0, text, style), 190.0, 10.0);

  int right = 759;
  while (right > 0 && pixel(right, 53) == WHITE) {
    --right;
  }
  ASSERT_NEAR(right, 288.0, 12.0);
}
END_TEST

START_TEST(a_legend_wraps_and_leaves_out_what_has_no_name)
{
  const PhSeries series[] = {
    {.name = NULL}, {.name = "Predicted"}, {.name = "Measured"}};
  const PhLegend all = {series, 3, ph_theme_light()};
  const PhLegend none = {series, 1, ph_theme_light()};
  const double row = ph_legend_height(cr, &all, 600.0);
  ck_assert(row > ph_theme_light()->font_size);
  ASSERT_NEAR(ph_legend_height(cr, &all, 120.0), 2.0 * row, 1e-9);
  ASSERT_NEAR(ph_legend_height(cr, &none, 600.0), 0.0, 0.0);
}
END_TEST

START_TEST(a_chart_fits_the_points_that_it_can_show)
{
  const PhSeries series = {.x = (double[]){0.0, 30.0, 9000.0, 1e9},
                           .y = (double[]){500.0, -87.0, -12.0, HUGE_VAL},
                           .count = 4,
                           .marker = PH_MARKER_CIRCLE};
  const PhChart chart = {
    .x = {.log = true}, .series = &series, .series_count = 1};
  const PhFrame frame = ph_chart_draw(cr, &chart, ph_theme_light(), page);
  ASSERT_NEAR(frame.x.min, 20.0, 1e-9);
  ASSERT_NEAR(frame.x.max, 10000.0, 1e-9);
  ASSERT_NEAR(frame.y.min, -90.0, 1e-9);
  ASSERT_NEAR(frame.y.max, -10.0, 1e-9);
}
END_TEST

START_TEST(a_rule_is_sharp_at_any_scale)
{
  const double scale = 1.0 + 0.5 * _i;
  cairo_scale(cr, scale, scale);
  ph_rule(cr, 10.0, 20.3, 100.0, 20.3, (PhColor)PH_RGB(0));

  int black = 0;
  for (int y = 0; y < 60; ++y) {
    ck_assert(pixel(50, y) == WHITE || pixel(50, y) == 0);
    black += pixel(50, y) == 0;
  }
  ASSERT_NEAR(black, scale, 0.5);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("drawing");
  tcase_add_checked_fixture(tests, setup, teardown);
  tcase_add_test(tests, a_bar_stands_where_its_value_is);
  tcase_add_test(tests, a_line_breaks_at_a_gap_and_stays_in_its_plot);
  tcase_add_test(tests, a_long_spectrum_is_thinned_and_keeps_its_one_peak);
  tcase_add_loop_test(tests, text_stays_text_in_svg, 0, 2);
  tcase_add_test(tests, long_text_keeps_to_its_width);
  tcase_add_test(tests, a_legend_wraps_and_leaves_out_what_has_no_name);
  tcase_add_test(tests, a_chart_fits_the_points_that_it_can_show);
  tcase_add_loop_test(tests, a_rule_is_sharp_at_any_scale, 0, 3);
  return test_run("drawing", tests);
}
