// The report of `probe`: for people, as JSON and as CSV.

#ifndef PH_CLI_REPORT_PROBE_H
#define PH_CLI_REPORT_PROBE_H

#include "cli/analysis/probe.h"

#include <jansson.h>

void
cli_print_probe(const CliProbe* probe);

/// One table, whose first column names the part of the report that a row is in.
void
cli_print_probe_csv(const CliProbe* probe);

json_t*
cli_json_probe(const CliProbe* probe);

#endif
