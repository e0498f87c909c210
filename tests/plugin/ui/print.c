#include "tests/plugin/ui/print.h"

#include "plugin/ui/view/view.h"
#include "tests/support/runner.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static TestPrint print;

void
cairo_show_text(cairo_t* cr, const char* utf8)
{
  if (!utf8[0]) {
    return;
  }

  cairo_text_extents_t extents;
  cairo_matrix_t font;
  cairo_text_extents(cr, utf8, &extents);
  cairo_get_font_matrix(cr, &font);
  cairo_user_to_device_distance(cr, &font.xx, &font.yy);

  PhRect ink = {0.0, 0.0, extents.width, extents.height};
  cairo_get_current_point(cr, &ink.x, &ink.y);
  ink.x += extents.x_bearing;
  ink.y += extents.y_bearing;
  cairo_user_to_device(cr, &ink.x, &ink.y);
  cairo_user_to_device_distance(cr, &ink.width, &ink.height);

  ck_assert_int_lt(print.count, COUNT(print.texts));
  TestText* const text = &print.texts[print.count++];
  *text = (TestText){.ink = ink, .size = font.yy};
  snprintf(text->text, sizeof(text->text), "%s", utf8);

  const size_t used = strlen(print.all);
  snprintf(print.all + used, sizeof(print.all) - used, "%s|", utf8);
}

const TestPrint*
test_print(const PhEditor* editor)
{
  cairo_surface_destroy(print.surface);
  print.count = 0;
  print.all[0] = '\0';
  print.surface = cairo_image_surface_create(
    CAIRO_FORMAT_RGB24, (int)lround(editor->zoom * editor->layout.size.width),
    (int)lround(editor->zoom * editor->layout.size.height));

  cairo_t* const cr = cairo_create(print.surface);
  ph_view_draw(cr, editor);
  ck_assert_int_eq(cairo_status(cr), CAIRO_STATUS_SUCCESS);
  cairo_destroy(cr);
  cairo_surface_flush(print.surface);
  return &print;
}

int
test_brightest(const PhEditor* editor, PhRect rect)
{
  cairo_surface_t* const surface = test_print(editor)->surface;
  const unsigned char* const data = cairo_image_surface_get_data(surface);
  const long stride = cairo_image_surface_get_stride(surface);
  uint32_t most = 0;
  for (long y = lround(rect.y); y < lround(rect.y + rect.height); ++y) {
    for (long x = lround(rect.x); x < lround(rect.x + rect.width); ++x) {
      uint32_t pixel = 0;
      memcpy(&pixel, data + y * stride + 4 * x, sizeof(pixel));
      most = (pixel & 0xFFU) > most ? pixel & 0xFFU : most;
    }
  }
  return (int)most;
}
