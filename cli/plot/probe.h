// The page of plots of `probe`.

#ifndef PH_CLI_PLOT_PROBE_H
#define PH_CLI_PLOT_PROBE_H

#include "cli/analysis/probe.h"
#include "cli/plot/canvas.h"

#include <stdbool.h>

#define CLI_PROBE_HEADLINES 8

/// Writes the figures that stand at the head of the page.
void
cli_probe_headlines(const CliProbe* probe, CliHeadline* headlines);

/// `title` may be NULL. Writes a whole picture file, or returns false after an
/// error.
bool
cli_plot_probe(const char* file, const char* title, const CliProbe* probe);

#endif
