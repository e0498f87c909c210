// polyharm design

#include "core/fit/design.h"

#include "cli/analysis/comparison.h"
#include "cli/options/harmonic.h"
#include "cli/plot/plots.h"
#include "cli/report/echo.h"
#include "cli/report/harmonics.h"
#include "cli/report/json.h"
#include "cli/report/result.h"
#include "cli/report/table.h"
#include "core/math/constants.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/// A harmonic further than this from what was asked gets a warning.
#define MISS_DB 0.01

typedef struct {
  CliSetup setup;
  PhPredictor* predictor;
  PhHarmonicGoal goal; ///< Its ratios are all 0 with --thd
  PhDrives drives;
  char description[CLI_PRESET_MAX_TEXT];
  CliResult result;
} Design;

static bool
refuse_for_harmonics(const CliArgs* args)
{
  static const char* const names[] = {"poly",  "cheby",     "function",
                                      "wave",  "duty",      "roots",
                                      "shape", "burst-rate"};
  bool ok = true;
  for (size_t i = 0; ok && i < sizeof names / sizeof *names; ++i) {
    ok =
      cli_refuse(args, names[i],
                 "is for design --thd; --harmonic makes its own curve, for a "
                 "sine, so leave it out");
  }
  return ok;
}

static void
describe_harmonics(Design* design)
{
  // Fifteen harmonics take under 400 bytes.
  char* text = design->description;
  for (int k = 2; k < PH_TERMS; ++k) {
    if (design->goal.ratios[k] != 0.0) {
      text += snprintf(text, 32, "%sH%d %.4g dBc, ",
                       design->goal.ratios[k] < 0.0 ? "inverted " : "", k,
                       ph_to_db(fabs(design->goal.ratios[k])));
    }
  }
  snprintf(text, 48, "on a sine at %.4g dBFS",
           ph_to_db(design->setup.tone.amplitude));
}

static bool
design_harmonics(Design* design, const CliArgs* args)
{
  CliSetup* const setup = &design->setup;
  if (!cli_read_harmonics(args, design->goal.ratios)) {
    return false;
  }

  PhHarmonicGoal* const goal = &design->goal;
  PhPath* const path = &setup->path;
  const double freq_hz = setup->tone.freq_hz;
  const double top_hz = ph_band_top_hz(setup->rate_hz);
  if (path->delta || path->mix == 0.0 || setup->tone.wave != PH_WAVE_SINE) {
    return CLI_FAIL("--harmonic needs a sine, a mix above 0 and no delta, so "
                    "that the output has a fundamental and the curve is heard");
  }
  for (int k = 2; k < PH_TERMS; ++k) {
    if (goal->ratios[k] != 0.0 && k > ph_band_count(freq_hz, top_hz)) {
      return CLI_FAIL(
        "harmonic %d of %g Hz is above the band, which ends at %g "
        "Hz; give a lower --freq",
        k, freq_hz, top_hz);
    }
    if (goal->ratios[k] != 0.0 &&
        ph_design_is_fragile(design->goal.ratios, k)) {
      cli_warn("harmonic %d is so far under the others that the rounding of "
               "single-precision audio may move it by over 0.01 dB",
               k);
    }
  }

  // At the default frequency, oversampling and the DC block lose 0.0001 dB.
  // Leaving them out keeps the curve the plain inverse of ETAP.
  PhPath designed = *path;
  if (!cli_has(args, "freq") && !cli_has_preset_tone(setup)) {
    designed.oversampling = 1;
    designed.dc_block = false;
  }
  goal->amplitude = setup->tone.amplitude;
  goal->freq_hz = freq_hz;
  goal->keep_drive = cli_has(args, "drive") || setup->has_preset;
  if (!ph_design_harmonics(design->predictor, goal, &designed)) {
    return CLI_FAIL("these harmonics at %g dBFS need a curve or a drive beyond "
                    "the plugin's ranges; %s",
                    ph_to_db(goal->amplitude),
                    goal->keep_drive || path->bias.fixed != 0.0
                      ? "give a --drive and a bias that leave the tone just "
                        "inside the limit of ±1"
                      : "give a higher --level or weaker harmonics");
  }
  path->curve = designed.curve;
  path->drive_db = designed.drive_db;
  path->gain_db = designed.gain_db;
  describe_harmonics(design);
  return true;
}

static void
warn_of_misses(const Design* design, const PhSpectrum* predicted)
{
  for (int k = 2; k < PH_TERMS; ++k) {
    const double ratio = fabs(design->goal.ratios[k]);
    const double dbc =
      ph_to_db(cabs(ph_spectrum_at(predicted, k) / predicted->h[1]));
    if (ratio != 0.0 && fabs(dbc - ph_to_db(ratio)) > MISS_DB) {
      cli_warn("harmonic %d comes to %.2f dBc, since a moving bias or an alias "
               "adds to it",
               k, dbc);
    }
  }
}

static bool
design_drive(Design* design, const CliArgs* args)
{
  CliSetup* const setup = &design->setup;
  double percent = 0.0;
  if (!cli_number(args, "thd", PH_UNIT_PERCENT, 1e-8, 1e8, &percent) ||
      !cli_refuse(args, "drive", "is what design --thd finds; leave it out")) {
    return false;
  }
  if (args->file_count > 0) {
    return CLI_FAIL(
      "unexpected argument \"%s\"; put quotes around a value that "
      "has spaces",
      args->files[0]);
  }

  const double top_hz = ph_band_top_hz(setup->rate_hz);
  if (ph_band_count(setup->tone.freq_hz, top_hz) < 2) {
    return CLI_FAIL("a tone of %g Hz has no THD, since no harmonic fits in the "
                    "band, which ends at %g Hz; give a lower --freq",
                    setup->tone.freq_hz, top_hz);
  }
  if (setup->path.delta) {
    return CLI_FAIL(
      "delta takes out the fundamental that THD refers to; give --no-delta");
  }

  const PhControl* const range = ph_input_control(PH_IN_DRIVE);
  const PhDrives drives = ph_design_drive(design->predictor, &setup->tone,
                                          &setup->path, 0.01 * percent);
  if (isnan(drives.most_thd)) {
    return CLI_FAIL("no drive reaches %g%% THD, since this curve leaves no "
                    "fundamental; add an odd term",
                    percent);
  }
  if (drives.count == 0) {
    return CLI_FAIL("no drive from %g to %g dB reaches %g%% THD, which runs "
                    "from %.4g%% to %.4g%% here; change the target, the curve "
                    "or the tone",
                    (double)range->min, (double)range->max, percent,
                    100.0 * drives.least_thd, 100.0 * drives.most_thd);
  }

  design->drives = drives;
  setup->path.drive_db = drives.drives_db[0];
  snprintf(design->description, sizeof design->description,
           "%g%% THD on a %s at %.4g dBFS", percent,
           cli_wave_name(setup->tone.wave), ph_to_db(setup->tone.amplitude));
  return true;
}

static void
print_harmonics(const Design* design, const PhSpectrum* predicted)
{
  static const CliColumn columns[] = {
    {NULL, "k", CLI_CELL_FIXED, 0},
    {NULL, "sign", CLI_CELL_TEXT, 0},
    {NULL, "asked dBc", CLI_CELL_FIXED, 3},
    {NULL, "predicted dBc", CLI_CELL_FIXED, 3}};
  CliTable* const table = cli_table_new(columns, 4);
  for (int k = 2; k < PH_TERMS; ++k) {
    if (design->goal.ratios[k] != 0.0) {
      cli_table_number(table, k);
      cli_table_text(table, design->goal.ratios[k] < 0.0 ? "-" : "+");
      cli_table_number(table, ph_to_db(fabs(design->goal.ratios[k])));
      cli_table_number(table,
                       ph_to_db(cabs(predicted->h[k]) / cabs(predicted->h[1])));
    }
  }
  putchar('\n');
  cli_table_print(table, false);
}

static void
print_report(const Design* design, const PhSpectrum* predicted)
{
  cli_print_setup(&design->setup);
  if (design->drives.count == 0) {
    print_harmonics(design, predicted);
  }
  putchar('\n');
  for (int i = 0; i < design->drives.count; ++i) {
    cli_print_field(i == 0 ? "Drive" : "Or", "%.4f dB",
                    design->drives.drives_db[i]);
  }
  cli_print_field("THD", "%.6g%% (%.3f dB), predicted", 100.0 * predicted->thd,
                  ph_to_db(predicted->thd));
  cli_result_print_use(&design->result);
}

static void
print_json(const Design* design, const PhPrediction* prediction)
{
  json_t* const root = cli_result_json(&design->result);
  if (design->drives.count > 0) {
    json_t* const drives = json_array();
    for (int i = 0; i < design->drives.count; ++i) {
      json_array_append_new(drives, json_real(design->drives.drives_db[i]));
    }
    json_object_set_new(root, "drives_db", drives);
  }
  cli_json_add_prediction(root, prediction);
  cli_json_add_setup(root, &design->setup);
  cli_json_print(root);
}

static bool
run_design(Design* design, const CliArgs* args)
{
  const bool by_thd = cli_has(args, "thd");
  if (!by_thd && !cli_has(args, "harmonic")) {
    return CLI_FAIL("there is nothing to design for; give --harmonic K=DBC, or "
                    "a curve and --thd PERCENT");
  }
  if (!cli_not_both(args, "harmonic", "thd") || !cli_result_check(args) ||
      !(by_thd || refuse_for_harmonics(args)) ||
      !cli_setup_read(&design->setup, args) ||
      !cli_setup_finish(&design->setup)) {
    return false;
  }

  const CliSetup* const setup = &design->setup;
  design->predictor = cli_need(ph_predictor_new(setup->rate_hz));
  if (!(by_thd ? design_drive(design, args) : design_harmonics(design, args))) {
    return false;
  }

  const PhPrediction* const prediction =
    ph_predictor_run(design->predictor, &setup->tone, &setup->path);
  if (by_thd && prediction->over) {
    cli_warn("at this drive the tone passes the ±1 limit, so clipping makes "
             "some or all of the THD");
  }
  warn_of_misses(design, &prediction->predicted);
  design->result.path = setup->path;
  design->result.degree = ph_poly_degree(&setup->path.curve);

  const CliTonePlot plot = {.setup = setup, .prediction = prediction};
  if ((cli_has(args, "plot") &&
       !cli_plot_tone(cli_text(args, "plot"), &plot)) ||
      !cli_result_save(&design->result, args, design->description)) {
    return false;
  }

  if (cli_has(args, "json")) {
    print_json(design, prediction);
  } else if (cli_has(args, "csv")) {
    cli_result_print_csv(&design->result, NULL, 0);
  } else {
    print_report(design, &prediction->predicted);
  }
  return true;
}

static CliStatus
run(const CliArgs* args)
{
  Design* const design = cli_alloc(1, sizeof *design);
  const bool done = run_design(design, args);
  ph_predictor_free(design->predictor);
  free(design);
  return done ? CLI_DONE : CLI_BAD;
}

// clang-format off
static const CliOption options[] = {
  {"harmonic", "K=DBC", "harmonic K, from 2 to 16, in dB against the "
   "fundamental; K=DBC@180 or -K=DBC inverts it; give it for each harmonic",
   true},
  {"thd", "PERCENT", "find the drive at which the curve gives this THD", false},
  CLI_SAVE_OPTIONS,
  {0}};
// clang-format on

const CliCommand cli_design_command = {
  .name = "design",
  .summary = "a curve with chosen harmonics, or the drive for a chosen THD",
  .usage = "--harmonic K=DBC ... [--level DBFS] [PATH]\n"
           "CURVE [TONE] [PATH] --thd PERCENT",
  .description =
    "With --harmonic, gives the curve that adds those harmonics to a sine at "
    "--level and leaves its fundamental unchanged. They are the harmonics at "
    "the output of the whole PATH. Give --freq for a tone under 200 Hz, and "
    "the curve makes up for the DC block there.\n"
    "With --thd, gives the lowest drive at which the predicted THD of the tone "
    "is the target, and lists any other such drives.",
  .example =
    "polyharm design --harmonic 2=-30 --harmonic 3=-40@180 --level -6\n"
    "polyharm design --poly \"1.5x - 0.5x^3\" --thd 1%",
  .groups = CLI_CURVE | CLI_TONE | CLI_PATH | CLI_REPORT | CLI_PLOT,
  .without = "phase seconds",
  .options = options,
  .max_files = PH_MAX_DEGREE,
  .run = run,
};
