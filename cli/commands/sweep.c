// polyharm sweep

#include "cli/plot/sweep.h"
#include "cli/analysis/comparison.h"
#include "cli/base/progress.h"
#include "cli/report/echo.h"
#include "cli/report/harmonics.h"
#include "cli/report/json.h"
#include "cli/report/table.h"
#include "core/math/constants.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_STEPS 1000

typedef struct {
  CliSetup setup;
  bool over_freq;
  double from;
  double to;
  int steps;
  double tolerance_db;
  CliSweepPoint points[MAX_STEPS];
  FILE* spool; ///< The points' JSON, which can be too large to keep in memory
} Sweep;

/// The setup at one step. Frequencies are spaced evenly in their logarithm.
static CliSetup
setup_at(const Sweep* sweep, int step, double* value)
{
  const double share = sweep->steps > 1 ? step / (sweep->steps - 1.0) : 0.0;
  CliSetup setup = sweep->setup;
  if (sweep->over_freq) {
    // Rounded, so that the octaves of 100 Hz are 200 and 400 Hz exactly.
    *value = sweep->from * pow(sweep->to / sweep->from, share);
    *value = round(*value * 1e9) / 1e9;
    setup.tone.freq_hz = *value;
  } else {
    *value = sweep->from + (sweep->to - sweep->from) * share;
    *value = round(*value * 1e12) / 1e12;
    setup.tone.amplitude = ph_from_db(*value);
  }
  return setup;
}

static bool
read_range(Sweep* sweep, const CliArgs* args)
{
  static const char swept[] = "is what the sweep changes; use --from and --to";
  if (!sweep->over_freq) {
    sweep->from = -60.0;
    sweep->to = 0.0;
    return cli_refuse(args, "level", swept) &&
           cli_refuse(args, "amplitude", swept) &&
           cli_number(args, "from", PH_UNIT_DB, CLI_MIN_LEVEL_DB,
                      CLI_MAX_LEVEL_DB, &sweep->from) &&
           cli_number(args, "to", PH_UNIT_DB, CLI_MIN_LEVEL_DB,
                      CLI_MAX_LEVEL_DB, &sweep->to);
  }

  // The default ends where the third harmonic leaves the band.
  const double rate_hz = sweep->setup.rate_hz;
  sweep->from = PH_BAND_LOW_HZ;
  sweep->to = floor(ph_band_top_hz(rate_hz) / 3.0);
  return cli_refuse(args, "freq", swept) &&
         cli_number(args, "from", PH_UNIT_HZ, PH_MIN_FREQ_HZ, 0.5 * rate_hz,
                    &sweep->from) &&
         cli_number(args, "to", PH_UNIT_HZ, PH_MIN_FREQ_HZ, 0.5 * rate_hz,
                    &sweep->to);
}

static bool
read_sweep(Sweep* sweep, const CliArgs* args)
{
  int over = 0;
  sweep->steps = 21;
  sweep->tolerance_db = CLI_DEFAULT_TOLERANCE_DB;
  if (!cli_choice(args, "over", &over) ||
      !cli_integer(args, "steps", 1, MAX_STEPS, &sweep->steps) ||
      !cli_number(args, "tolerance", PH_UNIT_DB, 0.0, 200.0,
                  &sweep->tolerance_db) ||
      !cli_setup_read(&sweep->setup, args)) {
    return false;
  }
  sweep->over_freq = over == 1;
  if (!read_range(sweep, args)) {
    return false;
  }

  double value = 0.0;
  CliSetup first = setup_at(sweep, 0, &value);
  CliSetup last = setup_at(sweep, sweep->steps - 1, &value);
  if (!cli_setup_finish(&first) || !cli_setup_finish(&last)) {
    return false;
  }
  sweep->setup = first;
  return cli_check_comparable(&first);
}

static void
run_step(Sweep* sweep, int step, CliComparison* comparison)
{
  double value = 0.0;
  CliSetup setup = setup_at(sweep, step, &value);
  cli_setup_finish(&setup); // Both ends have passed
  cli_predict(&setup, &comparison->prediction);
  cli_measure_tone(&setup, &comparison->measurement);
  cli_comparison_judge(comparison, sweep->tolerance_db);

  CliSweepPoint* const point = &sweep->points[step];
  point->level_db = sweep->over_freq ? ph_to_db(setup.tone.amplitude) : value;
  point->freq_hz = setup.tone.freq_hz;
  point->difference_db = comparison->difference_db;
  point->pass = comparison->pass;
  point->at_floor = comparison->at_floor;
  point->over = comparison->prediction.over;
  point->predicted = cli_levels(&comparison->prediction.predicted);
  point->measured = cli_measured_levels(&comparison->measurement);

  if (sweep->spool) {
    json_t* const object = json_object();
    cli_json_set(object, "level_db", point->level_db);
    cli_json_set(object, "freq_hz", point->freq_hz);
    cli_json_add_comparison(object, comparison);
    fputs(step == 0 ? "    " : ",\n    ", sweep->spool);
    json_dumpf(object, sweep->spool, JSON_REAL_PRECISION(17));
    json_decref(object);
  }
}

static void
warn(const Sweep* sweep)
{
  int outside = 0;
  int at_floor = 0;
  int over = 0;
  int alone = 0;
  for (int i = 0; i < sweep->steps; ++i) {
    const CliSweepPoint* const point = &sweep->points[i];
    outside += !point->pass && !isnan(point->predicted.db[2]);
    alone += isnan(point->predicted.db[2]) != 0;
    at_floor += point->at_floor;
    over += point->over;
  }

  if (outside > 0) {
    cli_warn("at %d of %d points the measured THD is not within %g dB of the "
             "predicted",
             outside, sweep->steps, sweep->tolerance_db);
  }
  if (at_floor > 0) {
    cli_warn("at %d of %d points the THD is under %g dB, where the measurement "
             "shows the rounding of single-precision audio",
             at_floor, sweep->steps, CLI_THD_FLOOR_DB);
  }
  if (alone > 0) {
    cli_warn("at %d of %d points no harmonic fits in the band, so the THD is "
             "undefined",
             alone, sweep->steps);
  }
  if (over > 0) {
    cli_warn("at %d of %d points the driven tone passes the ±1 limit", over,
             sweep->steps);
  }
  if (sweep->setup.tone.wave == PH_WAVE_BURST) {
    cli_warn("a burst is predicted and measured as a sine at its peak level");
  }
}

static void
print_table(const Sweep* sweep, bool csv)
{
  const CliColumn columns[] = {
    {"level_db", sweep->over_freq ? NULL : "dBFS", CLI_CELL_FIXED, 2},
    {"freq_hz", sweep->over_freq ? "Hz" : NULL, CLI_CELL_FIXED, 1},
    {"predicted_thd_db", "pred THD", CLI_CELL_FIXED, 3},
    {"measured_thd_db", "meas THD", CLI_CELL_FIXED, 3},
    {"difference_db", "diff", CLI_CELL_FIXED, 3},
    {"predicted_h1_db", NULL, CLI_CELL_FIXED, 2},
    {"measured_h1_db", NULL, CLI_CELL_FIXED, 2},
    {"predicted_h2_db", "pred H2", CLI_CELL_FIXED, 2},
    {"measured_h2_db", "meas H2", CLI_CELL_FIXED, 2},
    {"predicted_h3_db", "pred H3", CLI_CELL_FIXED, 2},
    {"measured_h3_db", "meas H3", CLI_CELL_FIXED, 2},
    {"predicted_h4_db", NULL, CLI_CELL_FIXED, 2},
    {"measured_h4_db", NULL, CLI_CELL_FIXED, 2},
    {"predicted_h5_db", NULL, CLI_CELL_FIXED, 2},
    {"measured_h5_db", NULL, CLI_CELL_FIXED, 2}};

  CliTable* const table =
    cli_table_new(columns, (int)(sizeof columns / sizeof *columns));
  for (int i = 0; i < sweep->steps; ++i) {
    const CliSweepPoint* const point = &sweep->points[i];
    cli_table_number(table, point->level_db);
    cli_table_number(table, point->freq_hz);
    for (int k = 0; k < CLI_LEVELS; ++k) {
      cli_table_number(table, point->predicted.db[k]);
      cli_table_number(table, point->measured.db[k]);
      if (k == 0) {
        cli_table_number(table, point->difference_db);
      }
    }
  }
  cli_table_print(table, csv);
}

static void
print_report(const Sweep* sweep)
{
  const bool follows = sweep->over_freq && sweep->setup.cutoff_follows;
  cli_print_setup(&sweep->setup);
  cli_print_field("Sweep",
                  "%s from there to %g %s%s; THD in dB, harmonics in "
                  "dBFS",
                  sweep->over_freq ? "frequency" : "level",
                  sweep->steps > 1 ? sweep->to : sweep->from,
                  sweep->over_freq ? "Hz" : "dBFS",
                  follows ? ", and the filter with it" : "");
  putchar('\n');
  print_table(sweep, false);
}

static void
print_json(const Sweep* sweep)
{
  fputs("{\n  \"points\": [\n", stdout);
  rewind(sweep->spool);
  char bytes[BUFSIZ];
  for (size_t size = 0; (size = fread(bytes, 1, sizeof bytes, sweep->spool));) {
    fwrite(bytes, 1, size, stdout);
  }
  fputs("\n  ],", stdout);

  json_t* const rest =
    json_pack("{ss}", "over", sweep->over_freq ? "freq" : "level");
  cli_json_add_setup(rest, &sweep->setup);
  json_object_set_new(rest, "warnings", cli_json_warnings());
  json_dumpf(rest, stdout,
             JSON_EMBED | JSON_INDENT(2) | JSON_REAL_PRECISION(17));
  json_decref(rest);
  fputs("}\n", stdout);
}

static bool
fail_spool(void)
{
  return CLI_FAIL("could not write a temporary file: %s; free some space, or "
                  "use --csv",
                  strerror(errno));
}

static bool
run_sweep(Sweep* sweep, const CliArgs* args)
{
  if (!read_sweep(sweep, args)) {
    return false;
  }
  if (cli_has(args, "json")) {
    sweep->spool = tmpfile();
    if (!sweep->spool) {
      return fail_spool();
    }
  }

  CliComparison* const comparison = cli_alloc(1, sizeof *comparison);
  for (int step = 0; step < sweep->steps; ++step) {
    cli_progress("sweep", step, sweep->steps);
    run_step(sweep, step, comparison);
  }
  cli_progress_end();
  free(comparison);
  if (sweep->spool && (fflush(sweep->spool) != 0 || ferror(sweep->spool))) {
    return fail_spool();
  }

  warn(sweep);
  if (cli_has(args, "plot") &&
      !cli_plot_sweep(cli_text(args, "plot"), &sweep->setup, sweep->over_freq,
                      sweep->points, sweep->steps)) {
    return false;
  }

  if (sweep->spool) {
    print_json(sweep);
  } else if (cli_has(args, "csv")) {
    print_table(sweep, true);
  } else {
    print_report(sweep);
  }
  return true;
}

static CliStatus
run(const CliArgs* args)
{
  Sweep* const sweep = cli_alloc(1, sizeof *sweep);
  const bool done = run_sweep(sweep, args);
  if (sweep->spool) {
    fclose(sweep->spool);
  }
  free(sweep);
  return done ? CLI_DONE : CLI_BAD;
}

// clang-format off
static const CliOption options[] = {
  {"over", "level|freq", "what changes (level)", false},
  {"from", "VALUE", "the first level or frequency (-60 dBFS, or 20 Hz)", false},
  {"to", "VALUE", "the last (0 dBFS, or a third of the band's top)", false},
  {"steps", "COUNT", "how many points, with both ends; up to 1000 (21)", false},
  {"tolerance", "DB", "the difference in THD at which a point fails (0.1)",
   false},
  {0}};
// clang-format on

const CliCommand cli_sweep_command = {
  .name = "sweep",
  .summary = "predicted and measured THD against level or frequency",
  .usage = "CURVE [TONE] [PATH] --over level|freq [--from A] [--to B]",
  .description =
    "Runs compare at each of a row of levels or frequencies. Levels are evenly "
    "spaced in dB, and frequencies in octaves. A filter with no --cutoff moves "
    "with the tone.\n"
    "The table shows harmonics 2 and 3, the CSV and the plot 1 to 5, and the "
    "JSON all of them.",
  .example = "polyharm sweep --poly \"x + 0.1x^2 - 0.2x^3\" --over level\n"
             "polyharm sweep --cheby 0,1,0.1 --lowpass 2 --cutoff 2k --over "
             "freq",
  .groups = CLI_CURVE | CLI_TONE | CLI_PATH | CLI_REPORT | CLI_PLOT,
  .options = options,
  .run = run,
};
