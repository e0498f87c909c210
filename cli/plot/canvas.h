// Writes charts to an SVG, PNG or PDF file.

#ifndef PH_CLI_PLOT_CANVAS_H
#define PH_CLI_PLOT_CANVAS_H

#include "core/chart/chart.h"

#include <stdbool.h>

/// A figure that stands large at the head of a page.
typedef struct {
  const char* name;
  PhWords value;
  PhWords note;
} CliHeadline;

/// A title, a row of headlines, and charts in rows of two.
typedef struct {
  const char* title; ///< NULL gives the charts alone, one above another
  const char* subtitle;
  const CliHeadline* headlines;
  int headline_count;
  const PhChart* charts;
  int count;
} CliPage;

/// The name's ending picks the format. Returns false after an error.
bool
cli_canvas_write_page(const char* file, const CliPage* page);

/// The same for a page with no title.
bool
cli_canvas_write(const char* file, const PhChart* charts, int count);

#endif
