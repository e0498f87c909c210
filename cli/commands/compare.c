// polyharm compare

#include "cli/analysis/compare_file.h"
#include "cli/plot/plots.h"
#include "cli/report/echo.h"
#include "cli/report/harmonics.h"
#include "cli/report/json.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static bool
compare_tone(const CliArgs* args,
             CliSetup* setup,
             CliScan* scan,
             CliComparison* comparison)
{
  static const char no_file[] =
    "picks a part of a file; name one, or leave it out";
  if (!cli_refuse(args, "channel", no_file) ||
      !cli_refuse(args, "start", no_file) || !cli_setup_finish(setup)) {
    return false;
  }
  cli_predict(setup, &comparison->prediction);
  *scan = (CliScan){.count = 1, .tones = cli_alloc(1, sizeof(CliFileTone))};
  cli_run_tone(setup, scan->tones);
  comparison->measurement = scan->tones->measurement;
  return true;
}

static bool
check_output(const PhMeasurement* measurement)
{
  switch (measurement->state) {
  case PH_TONE_STEADY:
    return true;
  case PH_TONE_SILENT:
    return CLI_FAIL("no steady tone comes out, only silence; check the curve, "
                    "the level and the filter");
  case PH_TONE_TOO_SHORT:
    return CLI_FAIL("no steady tone fits in so short a time; give --seconds "
                    "for four cycles at least");
  default:
    return CLI_FAIL("no steady tone comes out; a narrow filter needs a longer "
                    "file, and heavy aliasing needs more --oversampling");
  }
}

static void
print_outcome(const CliComparison* comparison, double tolerance_db)
{
  const char* const word = comparison->pass ? "PASS" : "FAIL";
  const double difference_db = comparison->difference_db;
  putchar('\n');
  if (comparison->at_floor && !(fabs(difference_db) <= tolerance_db)) {
    cli_print_field(word,
                    "Both THD figures are under %g dB, where single precision "
                    "rounding takes over, so their difference does not count.",
                    CLI_THD_FLOOR_DB);
  } else if (comparison->measurement.spectrum.count < 2) {
    cli_print_field(word, "No harmonic fits in the band, so there is no THD to "
                          "compare. Use a lower tone.");
  } else if (isnan(difference_db)) {
    cli_print_field(word,
                    "With no fundamental there is no THD, so the harmonics "
                    "were compared one by one. They %s.",
                    comparison->pass ? "agree" : "differ");
  } else {
    cli_print_field(word, "Measured minus predicted THD is %+.4f dB, %s %g dB.",
                    fabs(difference_db) < 5e-5 ? 0.0 : difference_db,
                    comparison->pass ? "within" : "outside", tolerance_db);
  }
}

static void
report(const CliArgs* args,
       const CliSetup* setup,
       const CliScan* scan,
       const CliComparison* comparison,
       double tolerance_db)
{
  if (cli_has(args, "json")) {
    json_t* const root = json_object();
    cli_json_add_setup(root, setup);
    if (scan->info.name) {
      json_object_set_new(root, "file", cli_json_text(scan->info.name));
      cli_json_add_span(root, scan->tones);
    }
    cli_json_add_method(root, setup, &comparison->prediction);
    cli_json_add_comparison(root, comparison);
    cli_json_set(root, "tolerance_db", tolerance_db);
    json_object_set_new(root, "at_floor", json_boolean(comparison->at_floor));
    cli_json_print(root);
  } else if (cli_has(args, "csv")) {
    cli_print_spectra_csv(setup, &comparison->prediction,
                          &comparison->measurement, NULL);
  } else {
    cli_print_setup(setup);
    if (scan->info.name) {
      cli_print_span(scan, scan->tones);
    }
    cli_print_spectra(setup, &comparison->prediction, &comparison->measurement,
                      NULL);
    print_outcome(comparison, tolerance_db);
  }
}

static bool
compare(const CliArgs* args,
        CliSetup* setup,
        CliScan* scan,
        CliComparison* comparison)
{
  if (!cli_check_comparable(setup)) {
    return false;
  }
  if (args->file_count > 0) {
    return cli_refuse(args, "recorded",
                      "takes the place of IN.wav; name one file") &&
           cli_compare_input(args, setup, scan, comparison);
  }
  return cli_has(args, "recorded")
           ? cli_compare_recorded(args, setup, scan, comparison)
           : compare_tone(args, setup, scan, comparison);
}

static bool
plot(const CliArgs* args,
     const CliSetup* setup,
     const CliScan* scan,
     const CliComparison* comparison)
{
  return !cli_has(args, "plot") ||
         cli_plot_tone(cli_text(args, "plot"),
                       &(CliTonePlot){.setup = setup,
                                      .prediction = &comparison->prediction,
                                      .measurement = &comparison->measurement,
                                      .name = scan->info.name,
                                      .samples = scan->tones->samples,
                                      .frames = scan->tones->frames,
                                      .rate_hz = setup->rate_hz});
}

static CliStatus
run(const CliArgs* args)
{
  CliSetup setup;
  double tolerance_db = CLI_DEFAULT_TOLERANCE_DB;
  if (!cli_setup_read(&setup, args) ||
      !cli_number(args, "tolerance", PH_UNIT_DB, 0.0, 400.0, &tolerance_db)) {
    return CLI_BAD;
  }

  CliScan scan = {0};
  CliComparison* const comparison = cli_alloc(1, sizeof *comparison);
  CliStatus status = CLI_BAD;
  if (compare(args, &setup, &scan, comparison) &&
      check_output(&comparison->measurement) &&
      plot(args, &setup, &scan, comparison)) {
    cli_comparison_judge(comparison, tolerance_db);
    report(args, &setup, &scan, comparison, tolerance_db);
    status = comparison->pass ? CLI_DONE : CLI_OUTSIDE;
  }
  cli_scan_free(&scan);
  free(comparison);
  return status;
}

static const CliOption options[] = {
  {"recorded", "FILE", "measure this recording of the output, made elsewhere",
   false},
  {"tolerance", "DB", "the largest difference in THD that passes (0.1)", false},
  {"channel", "N", "the file's channel, from 1 (the first with a tone)", false},
  {"start", "TIME", "look for the file's tone from here on (0)", false},
  {"seconds", "TIME",
   "how long to measure the tone (1), or to look for it in a file", false},
  {0}};

const CliCommand cli_compare_command = {
  .name = "compare",
  .summary = "show predicted beside measured THD",
  .usage = "[CURVE] [TONE] [PATH] [IN.wav]\n"
           "[CURVE] [TONE] [PATH] --recorded WET.wav",
  .description =
    "Runs a tone through the plugin's engine, measures what comes out, and "
    "shows that beside the prediction. The exit status is 1 if the two THD "
    "figures differ by more than the tolerance, unless both are under -120 "
    "dB.\n"
    "With IN.wav, the file's tone is run, and its rate, frequency and level "
    "come from the file. With --recorded, nothing is run: the rate and the "
    "frequency come from the recording, and --level gives the level that went "
    "in.",
  .example =
    "polyharm compare --poly \"x - 0.25x^3\" --level -6dB\n"
    "polyharm compare --poly \"x - 0.25x^3\" tone.wav\n"
    "polyharm compare --poly 0,1.5,0,-0.5 --level -6 --recorded shaped.wav",
  .groups = CLI_CURVE | CLI_TONE | CLI_PATH | CLI_REPORT | CLI_PLOT,
  .options = options,
  .max_files = 1,
  .run = run,
};
