#include "cli/plot/canvas.h"

#include "cli/base/escape.h"
#include "cli/base/message.h"
#include "cli/base/outfile.h"
#include "core/chart/text.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/// A page's title and headlines take this much room, within these margins.
#define HEADING_HEIGHT 170.0
#define MARGIN 24.0

/// A PNG has this many pixels to a unit, to be sharp on any screen.
#define PNG_SCALE 2.0

/// Where chart `index` of a page is drawn.
static PhRect
chart_area(const CliPage* page, int index)
{
  if (!page->title) {
    const double height = page->count == 1 ? 440.0 : 360.0;
    return (PhRect){0.0, index * height, 760.0, height};
  }
  const int row = index / 2;
  return (PhRect){(index % 2) * 600.0, HEADING_HEIGHT + row * 370.0, 600.0,
                  370.0};
}

static PhRect
page_area(const CliPage* page)
{
  const PhRect last = chart_area(page, page->count - 1);
  return (PhRect){0.0, 0.0, (page->title ? 2.0 : 1.0) * last.width,
                  last.y + last.height};
}

static cairo_status_t
append(void* stream, const unsigned char* bytes, unsigned size)
{
  return fwrite(bytes, 1, size, stream) == size ? CAIRO_STATUS_SUCCESS
                                                : CAIRO_STATUS_NO_MEMORY;
}

static void
draw_headline(cairo_t* cr, const CliHeadline* headline, PhRect box)
{
  const PhTheme* const theme = ph_theme_light();
  const PhRect inside = ph_rect_inset(box, 10.0, 0.0);
  const PhTextStyle small = {
    .size = 11.0, .color = theme->soft_text, .max_width = inside.width};
  ph_rect_fill(cr, box, 5.0, theme->minor_grid);
  ph_text_draw(cr, inside.x, box.y + 16.0, headline->name, small);
  ph_text_draw(cr, inside.x, box.y + 38.0, headline->value.text,
               (PhTextStyle){.size = 17.0,
                             .color = theme->text,
                             .bold = true,
                             .max_width = inside.width});
  ph_text_draw(cr, inside.x, box.y + 60.0, headline->note.text, small);
}

static void
draw_heading(cairo_t* cr, const CliPage* page)
{
  const PhTheme* const theme = ph_theme_light();
  const double width = page_area(page).width - 2.0 * MARGIN;
  ph_rect_fill(cr, page_area(page), 0.0, theme->page);
  ph_text_draw(
    cr, MARGIN, 34.0, page->title,
    (PhTextStyle){
      .size = 24.0, .color = theme->text, .bold = true, .max_width = width});
  ph_text_draw(
    cr, MARGIN, 64.0, page->subtitle,
    (PhTextStyle){.size = 13.0, .color = theme->soft_text, .max_width = width});

  const double gap = 8.0;
  for (int i = 0; i < page->headline_count; ++i) {
    const double pitch = (width + gap) / page->headline_count;
    draw_headline(cr, &page->headlines[i],
                  (PhRect){MARGIN + i * pitch, 86.0, pitch - gap, 76.0});
  }
}

static cairo_status_t
draw(cairo_surface_t* surface, double scale, const CliPage* page)
{
  cairo_t* const cr = cairo_create(surface);
  cairo_scale(cr, scale, scale);
  if (page->title) {
    draw_heading(cr, page);
  }
  for (int i = 0; i < page->count; ++i) {
    ph_chart_draw(cr, &page->charts[i], ph_theme_light(), chart_area(page, i));
  }
  const cairo_status_t status = cairo_status(cr);
  cairo_destroy(cr);
  return status;
}

/// Draws on a surface that writes as it goes, and destroys it.
static cairo_status_t
draw_document(cairo_surface_t* surface, const CliPage* page)
{
  cairo_status_t status = draw(surface, 1.0, page);
  cairo_surface_finish(surface);
  if (status == CAIRO_STATUS_SUCCESS) {
    status = cairo_surface_status(surface);
  }
  cairo_surface_destroy(surface);
  return status;
}

static cairo_status_t
write_png(FILE* stream, const CliPage* page)
{
  const PhRect area = page_area(page);
  cairo_surface_t* const surface = cairo_image_surface_create(
    CAIRO_FORMAT_RGB24, (int)(PNG_SCALE * area.width),
    (int)(PNG_SCALE * area.height));
  cairo_status_t status = draw(surface, PNG_SCALE, page);
  if (status == CAIRO_STATUS_SUCCESS) {
    status = cairo_surface_write_to_png_stream(surface, append, stream);
  }
  cairo_surface_destroy(surface);
  return status;
}

static const char*
title_of(const CliPage* page)
{
  return page->title ? page->title : page->charts[0].title;
}

static cairo_status_t
write_pdf(FILE* stream, const CliPage* page)
{
  const PhRect area = page_area(page);
  cairo_surface_t* const surface = cairo_pdf_surface_create_for_stream(
    append, stream, area.width, area.height);
  char title[256];
  ph_text_clean(title, sizeof title, title_of(page));
  cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_TITLE, title);
  return draw_document(surface, page);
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
describe(FILE* stream, const CliPage* page)
{
  const PhChart* const charts = page->charts;
  fputs("\n<title>", stream);
  put_text(stream, title_of(page), "");
  fputs("</title>\n<desc>\n", stream);
  put_text(stream, page->subtitle, "\n");
  for (int i = 0; i < page->headline_count; ++i) {
    put_text(stream, page->headlines[i].name, ": ");
    put_text(stream, page->headlines[i].value.text, ", ");
    put_text(stream, page->headlines[i].note.text, "\n");
  }
  for (const PhChart* chart = charts; chart < charts + page->count; ++chart) {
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
write_svg(FILE* stream, const CliPage* page)
{
  const PhRect area = page_area(page);
  char* text = NULL;
  size_t size = 0;
  FILE* const drawing = cli_need(open_memstream(&text, &size));
  cairo_surface_t* const surface = cairo_svg_surface_create_for_stream(
    append, drawing, area.width, area.height);
  cairo_svg_surface_set_document_unit(surface, CAIRO_SVG_UNIT_PX);
  const cairo_status_t status = draw_document(surface, page);
  fclose(drawing);

  const char* const root = strstr(cli_need(text), "<svg");
  const char* const end = root ? strchr(root, '>') : NULL;
  if (end) {
    fwrite(text, 1, (size_t)(end + 1 - text), stream);
    describe(stream, page);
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

static cairo_status_t
write_format(FILE* stream, const char* ending, const CliPage* page)
{
  if (ending && strcasecmp(ending, ".png") == 0) {
    return write_png(stream, page);
  }
  return ending && strcasecmp(ending, ".pdf") == 0 ? write_pdf(stream, page)
                                                   : write_svg(stream, page);
}

bool
cli_canvas_write_page(const char* file, const CliPage* page)
{
  char* bytes = NULL;
  size_t size = 0;
  FILE* const stream = cli_need(open_memstream(&bytes, &size));
  cairo_status_t status = write_format(stream, strrchr(file, '.'), page);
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

bool
cli_canvas_write(const char* file, const PhChart* charts, int count)
{
  return cli_canvas_write_page(file,
                               &(CliPage){.charts = charts, .count = count});
}
