#include "cli/plot/canvas.h"

#include "cli/base/escape.h"
#include "cli/base/message.h"
#include "cli/base/outfile.h"

#include <cairo-svg.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define WIDTH 760.0

/// A PNG has this many pixels to a unit, to be sharp on any screen.
#define PNG_SCALE 2.0

static double
chart_height(int count)
{
  return count == 1 ? 440.0 : 360.0;
}

static cairo_status_t
append(void* stream, const unsigned char* bytes, unsigned size)
{
  return fwrite(bytes, 1, size, stream) == size ? CAIRO_STATUS_SUCCESS
                                                : CAIRO_STATUS_NO_MEMORY;
}

static cairo_status_t
draw(cairo_surface_t* surface, double scale, const PhChart* charts, int count)
{
  const double height = chart_height(count);
  cairo_t* const cr = cairo_create(surface);
  cairo_scale(cr, scale, scale);
  for (int i = 0; i < count; ++i) {
    ph_chart_draw(cr, &charts[i], ph_theme_light(),
                  (PhRect){0.0, i * height, WIDTH, height});
  }
  const cairo_status_t status = cairo_status(cr);
  cairo_destroy(cr);
  return status;
}

static cairo_status_t
write_png(FILE* stream, const PhChart* charts, int count)
{
  cairo_surface_t* const surface =
    cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)(PNG_SCALE * WIDTH),
                               (int)(PNG_SCALE * count * chart_height(count)));
  cairo_status_t status = draw(surface, PNG_SCALE, charts, count);
  if (status == CAIRO_STATUS_SUCCESS) {
    status = cairo_surface_write_to_png_stream(surface, append, stream);
  }
  cairo_surface_destroy(surface);
  return status;
}

/// Writes any text, or nothing for NULL, as XML text followed by `end`.
static void
put_text(FILE* stream, const char* text, const char* end)
{
  if (!text) {
    return;
  }

  char* const printable = cli_printable(text);
  for (const char* c = printable; *c; ++c) {
    if (strchr("<>&", *c)) {
      fprintf(stream, "&#%d;", *c);
    } else if (strncmp(c, "\uFFFE", 3) == 0 || strncmp(c, "\uFFFF", 3) == 0) {
      fputs("\uFFFD", stream); // XML has no place for these two
      c += 2;
    } else {
      fputc(*c, stream);
    }
  }
  fputs(end, stream);
  free(printable);
}

/// Cairo draws text as outlines, so this gives readers and searches the words.
static void
describe(FILE* stream, const PhChart* charts, int count)
{
  fputs("\n<title>", stream);
  put_text(stream, charts[0].title, "");
  fputs("</title>\n<desc>\n", stream);
  for (const PhChart* chart = charts; chart < charts + count; ++chart) {
    put_text(stream, chart->title, "\n");
    put_text(stream, chart->subtitle, "\n");
    put_text(stream, chart->y.title, chart->y.unit ? " in " : "");
    put_text(stream, chart->y.unit, "");
    fputs(" against ", stream);
    put_text(stream, chart->x.title, chart->x.unit ? " in " : "\n");
    put_text(stream, chart->x.unit, "\n");
    for (int i = 0; i < chart->series_count; ++i) {
      put_text(stream, chart->series[i].name, "\n");
    }
  }
  fputs("</desc>", stream);
}

static cairo_status_t
write_svg(FILE* stream, const PhChart* charts, int count)
{
  char* text = NULL;
  size_t size = 0;
  FILE* const drawing = cli_need(open_memstream(&text, &size));
  cairo_surface_t* const surface = cairo_svg_surface_create_for_stream(
    append, drawing, WIDTH, count * chart_height(count));
  cairo_svg_surface_set_document_unit(surface, CAIRO_SVG_UNIT_PX);
  cairo_status_t status = draw(surface, 1.0, charts, count);
  cairo_surface_finish(surface);
  if (status == CAIRO_STATUS_SUCCESS) {
    status = cairo_surface_status(surface);
  }
  cairo_surface_destroy(surface);
  fclose(drawing);

  const char* const root = strstr(cli_need(text), "<svg");
  const char* const end = root ? strchr(root, '>') : NULL;
  if (end) {
    fwrite(text, 1, (size_t)(end + 1 - text), stream);
    describe(stream, charts, count);
  }
  fputs(end ? end + 1 : text, stream);
  free(text);
  return status;
}

static bool
save(const char* file, const char* bytes, size_t size)
{
  CliOutfile out;
  if (!cli_outfile_open(&out, file)) {
    return false;
  }
  if (!cli_outfile_write(&out, bytes, size)) {
    cli_outfile_discard(&out);
    return false;
  }
  return cli_outfile_commit(&out);
}

bool
cli_canvas_write(const char* file, const PhChart* charts, int count)
{
  char* bytes = NULL;
  size_t size = 0;
  FILE* const stream = cli_need(open_memstream(&bytes, &size));
  const char* const dot = strrchr(file, '.');
  cairo_status_t status = dot && strcasecmp(dot, ".png") == 0
                            ? write_png(stream, charts, count)
                            : write_svg(stream, charts, count);
  const bool failed = ferror(stream);
  if (fclose(stream) != 0 || failed) {
    status = CAIRO_STATUS_NO_MEMORY;
  }

  const bool saved =
    status == CAIRO_STATUS_SUCCESS
      ? save(file, bytes, size)
      : CLI_FAIL("could not draw \"%s\": %s; leave out --plot to go without it",
                 file, cairo_status_to_string(status));
  free(bytes);
  return saved;
}
