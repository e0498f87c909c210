#include "cli/report/imd.h"

#include "cli/report/echo.h"
#include "cli/report/json.h"
#include "cli/report/table.h"
#include "core/math/constants.h"

#include <math.h>
#include <stdio.h>

/// `figures`, or a set that is all undefined.
static const PhImd*
or_undefined(const PhImd* figures)
{
  static const PhImd none = {{(double)NAN, (double)NAN, (double)NAN,
                              (double)NAN, (double)NAN, (double)NAN},
                             (double)NAN,
                             (double)NAN,
                             (double)NAN};
  return figures ? figures : &none;
}

static const PhImd*
measured_of(const CliImdReport* report)
{
  return or_undefined(report->measurement ? &report->measurement->imd : NULL);
}

/// NaN where nothing is predicted, since any noise is then infinitely more.
static double
difference_db(double predicted, double measured)
{
  return ph_to_db(predicted) > PH_FLOOR_DB
           ? ph_to_db(measured) - ph_to_db(predicted)
           : (double)NAN;
}

/// A column's heading; or NULL, which hides it from people, with no prediction.
static const char*
if_predicted(const CliImdReport* report, const char* heading)
{
  return report->predicted ? heading : NULL;
}

static void
print_figures(const CliImdReport* report, bool csv)
{
  const CliColumn columns[] = {
    {"figure", "", CLI_CELL_TEXT, 0},
    {"predicted_percent", if_predicted(report, "predicted %"), CLI_CELL_DIGITS,
     6},
    {"measured_percent", "measured %", CLI_CELL_DIGITS, 6},
    {"predicted_db", if_predicted(report, "predicted dB"), CLI_CELL_FIXED, 3},
    {"measured_db", "measured dB", CLI_CELL_FIXED, 3},
    {"difference_db", if_predicted(report, "difference dB"), CLI_CELL_FIXED,
     4}};
  static const char* const names[] = {"d2", "d3", "total"};
  const PhImd* const p = or_undefined(report->predicted);
  const PhImd* const m = measured_of(report);
  const double rows[3][2] = {
    {p->d2, m->d2}, {p->d3, m->d3}, {p->total, m->total}};

  CliTable* const table = cli_table_new(columns, 6);
  for (int i = 0; i < 3; ++i) {
    cli_table_text(table, names[i]);
    cli_table_number(table, 100.0 * rows[i][0]);
    cli_table_number(table, 100.0 * rows[i][1]);
    cli_table_number(table, ph_to_db(rows[i][0]));
    cli_table_number(table, ph_to_db(rows[i][1]));
    cli_table_number(table, difference_db(rows[i][0], rows[i][1]));
  }
  cli_table_print(table, csv);
}

static void
print_heading(const CliImdReport* report)
{
  const PhImdSpec* const spec = ph_imd_spec(report->test);
  char level[48] = "";
  if (report->predicted) {
    cli_print_path(report->setup);
    snprintf(level, sizeof level, ", peak %.6g dBFS",
             round(1e4 * ph_to_db(report->setup->tone.amplitude)) / 1e4 + 0.0);
  }
  cli_print_field("Test", "%s: %g and %g Hz at %g:1%s, sampled at %g Hz",
                  spec->label, spec->freq_hz[0], spec->freq_hz[1],
                  spec->share[0] / spec->share[1], level,
                  report->setup->rate_hz);
  if (report->file) {
    const PhImdMeasurement* const measured = report->measurement;
    cli_print_field("File", "%s, channel %d, %.2f to %.2f s, clock %+.1f ppm",
                    report->file, report->channel, measured->start_seconds,
                    measured->start_seconds + measured->seconds,
                    round(10.0 * measured->clock_ppm) / 10.0 + 0.0);
  }
}

static void
print_lines(const CliImdReport* report)
{
  const PhImdSpec* const spec = ph_imd_spec(report->test);
  const CliColumn columns[] = {
    {NULL, "line", CLI_CELL_TEXT, 0},
    {NULL, "Hz", CLI_CELL_FIXED, 0},
    {NULL, if_predicted(report, "predicted dBFS"), CLI_CELL_FIXED, 3},
    {NULL, "measured dBFS", CLI_CELL_FIXED, 3}};
  CliTable* const table = cli_table_new(columns, 4);
  for (int i = 0; i < spec->line_count; ++i) {
    cli_table_text(table, spec->lines[i].name);
    cli_table_number(table, ph_imd_line_hz(spec, spec->lines[i]));
    cli_table_number(table,
                     ph_to_db(or_undefined(report->predicted)->amplitudes[i]));
    cli_table_number(table, ph_to_db(measured_of(report)->amplitudes[i]));
  }
  cli_table_print(table, false);
}

void
cli_print_imd_report(const CliImdReport* report, bool csv)
{
  if (csv) {
    print_figures(report, true);
    return;
  }
  print_heading(report);
  putchar('\n');
  print_lines(report);
  putchar('\n');
  print_figures(report, false);
  puts("\nSidebands add in amplitude. Tools that add them in power read 3.01 "
       "dB lower.");
}

json_t*
cli_json_imd(PhImdTest test, const PhImd* figures)
{
  const PhImdSpec* const spec = ph_imd_spec(test);
  figures = or_undefined(figures);
  json_t* const object = json_object();
  cli_json_set(object, "d2_percent", 100.0 * figures->d2);
  cli_json_set(object, "d3_percent", 100.0 * figures->d3);
  cli_json_set(object, "total_percent", 100.0 * figures->total);
  cli_json_set(object, "total_db", ph_to_db(figures->total));

  json_t* const lines = json_array();
  for (int i = 0; i < spec->line_count; ++i) {
    json_t* const line = json_pack("{ss}", "name", spec->lines[i].name);
    cli_json_set(line, "freq_hz", ph_imd_line_hz(spec, spec->lines[i]));
    cli_json_set(line, "amplitude", figures->amplitudes[i]);
    cli_json_set(line, "db", ph_to_db(figures->amplitudes[i]));
    json_array_append_new(lines, line);
  }
  json_object_set_new(object, "lines", lines);
  return object;
}

json_t*
cli_json_imd_report(const CliImdReport* report)
{
  const PhImd* const predicted = report->predicted;
  const PhImd* const measured = measured_of(report);
  json_t* const root =
    json_pack("{sososs}", "predicted",
              predicted ? cli_json_imd(report->test, predicted) : json_null(),
              "measured", cli_json_imd(report->test, measured), "test",
              ph_imd_spec(report->test)->name);
  cli_json_set(root, "difference_db",
               difference_db(or_undefined(predicted)->total, measured->total));
  cli_json_set(root, "level_db",
               predicted ? ph_to_db(report->setup->tone.amplitude)
                         : (double)NAN);
  cli_json_set(root, "rate_hz", report->setup->rate_hz);
  if (report->file) {
    json_object_set_new(root, "channel", json_integer(report->channel));
    cli_json_set(root, "start_seconds", report->measurement->start_seconds);
    cli_json_set(root, "seconds", report->measurement->seconds);
    cli_json_set(root, "clock_ppm", report->measurement->clock_ppm);
  }
  if (predicted) {
    cli_json_add_path(root, report->setup);
  } else {
    json_object_update_new(root, json_pack("{snsn}", "curve", "path"));
  }
  return root;
}
