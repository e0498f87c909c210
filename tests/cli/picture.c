#include "tests/cli/picture.h"

#include "tests/cli/shell.h"

#include <cairo.h>

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/// Channels this far apart, of 255, make a colour. The greys reach 24.
#define MIN_CHANNEL_SPREAD 48

/// Data spans this share of the width or height. A legend spans under half
/// that.
#define MIN_COLOURED_SHARE 0.25

static bool
has_colour(uint32_t pixel)
{
  const int red = (int)((pixel >> 16U) & 0xFFU);
  const int green = (int)((pixel >> 8U) & 0xFFU);
  const int blue = (int)(pixel & 0xFFU);
  return abs(red - green) > MIN_CHANNEL_SPREAD ||
         abs(red - blue) > MIN_CHANNEL_SPREAD;
}

/// The share of the pixel rows, or of the columns, that hold some colour.
static double
coloured_share(cairo_surface_t* image, bool rows)
{
  const int width = cairo_image_surface_get_width(image);
  const int height = cairo_image_surface_get_height(image);
  const int stride = cairo_image_surface_get_stride(image) / 4;
  const uint32_t* const pixels = (void*)cairo_image_surface_get_data(image);
  const int lines = rows ? height : width;
  int coloured_lines = 0;
  for (int line = 0; line < lines; ++line) {
    bool coloured = false;
    for (int i = 0; i < (rows ? width : height) && !coloured; ++i) {
      coloured =
        has_colour(pixels[rows ? line * stride + i : i * stride + line]);
    }
    coloured_lines += coloured;
  }
  return (double)coloured_lines / lines;
}

void
test_assert_plot(const char* file)
{
  const bool svg = strcasecmp(strrchr(file, '.'), ".svg") == 0;
  if (svg) {
    test_ok("rsvg-convert -o from-svg.png '%s'", file);
  }

  cairo_surface_t* const image =
    cairo_image_surface_create_from_png(svg ? "from-svg.png" : file);
  ck_assert_msg(cairo_surface_status(image) == CAIRO_STATUS_SUCCESS,
                "%s is not a picture", file);
  const double share =
    fmax(coloured_share(image, true), coloured_share(image, false));
  cairo_surface_destroy(image);
  ck_assert_msg(share >= MIN_COLOURED_SHARE,
                "%s shows no data: %.1f%% of its lines have colour", file,
                100.0 * share);
}
