// polyharm measure

#include "cli/analysis/comparison.h"
#include "cli/analysis/scan.h"
#include "cli/plot/plots.h"
#include "cli/report/harmonics.h"
#include "cli/report/json.h"
#include "cli/report/table.h"
#include "core/math/constants.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#define LEVEL(k)        \
  {                     \
    .key = "h" #k "_db" \
  }

static const CliColumn columns[] = {
  {"file", "File", CLI_CELL_TEXT, 0},
  {"channel", "Ch", CLI_CELL_FIXED, 0},
  {"start_seconds", "From s", CLI_CELL_FIXED, 2},
  {"seconds", "For s", CLI_CELL_FIXED, 2},
  {"freq_hz", "Hz", CLI_CELL_FIXED, 3},
  {"h1_db", "dBFS", CLI_CELL_FIXED, 2},
  {"thd_percent", "THD %", CLI_CELL_DIGITS, 5},
  {"thd_db", "THD dB", CLI_CELL_FIXED, 3},
  {"thdn_db", "THD+N dB", CLI_CELL_FIXED, 2},
  {.key = "thd_r_percent"},
  {.key = "sinad_db"},
  {.key = "snr_db"},
  {.key = "dc"},
  // clang-format off
  LEVEL(2),  LEVEL(3),  LEVEL(4),  LEVEL(5),  LEVEL(6),  LEVEL(7),  LEVEL(8),
  LEVEL(9),  LEVEL(10), LEVEL(11), LEVEL(12), LEVEL(13), LEVEL(14), LEVEL(15),
  LEVEL(16),
  // clang-format on
};

/// What has been measured so far, in the form that was asked for.
typedef struct {
  const CliArgs* args;
  json_t* files;  ///< An object for each file
  CliTable* rows; ///< A row for each tone; NULL until there is one
} Report;

static void
add_row(Report* report, const CliScan* scan, const CliFileTone* tone)
{
  const PhMeasurement* const measurement = &tone->measurement;
  const PhSpectrum* const spectrum = &measurement->spectrum;
  const double values[] = {tone->channel,
                           tone->start_seconds,
                           tone->seconds,
                           spectrum->freq_hz,
                           cli_harmonic_db(spectrum, 1),
                           100.0 * spectrum->thd,
                           ph_to_db(spectrum->thd),
                           ph_to_db(ph_measurement_thdn(measurement)),
                           100.0 * ph_thd_r(spectrum->thd),
                           ph_measurement_sinad_db(measurement),
                           ph_measurement_snr_db(measurement),
                           spectrum->dc};
  if (!report->rows) {
    report->rows = cli_table_new(columns, sizeof columns / sizeof *columns);
  }
  cli_table_text(report->rows, scan->info.name);
  for (size_t i = 0; i < sizeof values / sizeof *values; ++i) {
    cli_table_number(report->rows, values[i]);
  }
  for (int k = 2; k <= CLI_SHOWN_HARMONICS; ++k) {
    cli_table_number(report->rows, cli_harmonic_db(spectrum, k));
  }
}

static void
print_figures(const PhMeasurement* measurement)
{
  static const CliColumn headings[] = {{NULL, "", CLI_CELL_TEXT, 0},
                                       {NULL, "THD %", CLI_CELL_DIGITS, 7},
                                       {NULL, "THD dB", CLI_CELL_FIXED, 4},
                                       {NULL, "THD_R %", CLI_CELL_DIGITS, 7},
                                       {NULL, "THD+N dB", CLI_CELL_FIXED, 2},
                                       {NULL, "SINAD dB", CLI_CELL_FIXED, 2},
                                       {NULL, "SNR dB", CLI_CELL_FIXED, 2},
                                       {NULL, "DC", CLI_CELL_FIXED, 6}};
  const double thd = measurement->spectrum.thd;
  CliTable* const table =
    cli_table_new(headings, sizeof headings / sizeof *headings);
  cli_table_text(table, "Measured");
  cli_table_number(table, 100.0 * thd);
  cli_table_number(table, ph_to_db(thd));
  cli_table_number(table, 100.0 * ph_thd_r(thd));
  cli_table_number(table, ph_to_db(ph_measurement_thdn(measurement)));
  cli_table_number(table, ph_measurement_sinad_db(measurement));
  cli_table_number(table, ph_measurement_snr_db(measurement));
  cli_table_number(table, measurement->spectrum.dc);
  cli_table_print(table, false);
}

static void
print_harmonics(const PhSpectrum* spectrum)
{
  static const CliColumn headings[] = {{NULL, "k", CLI_CELL_FIXED, 0},
                                       {NULL, "Hz", CLI_CELL_FIXED, 3},
                                       {NULL, "dBFS", CLI_CELL_FIXED, 3},
                                       {NULL, "dBc", CLI_CELL_FIXED, 3},
                                       {NULL, "phase", CLI_CELL_FIXED, 1}};
  CliTable* const table =
    cli_table_new(headings, sizeof headings / sizeof *headings);
  for (int k = 1; k <= spectrum->count && k <= CLI_SHOWN_HARMONICS; ++k) {
    cli_table_number(table, k);
    cli_table_number(table, k * spectrum->freq_hz);
    cli_table_number(table, cli_harmonic_db(spectrum, k));
    cli_table_number(table, ph_to_db(cabs(spectrum->h[k] / spectrum->h[1])));
    cli_table_number(table, cli_phase_deg(spectrum->h[k]));
  }
  cli_table_print(table, false);
}

static json_t*
tone_json(const CliFileTone* tone)
{
  json_t* const object = json_object();
  cli_json_add_span(object, tone);
  json_object_set_new(object, "measured",
                      cli_json_measurement(&tone->measurement));
  return object;
}

static json_t*
file_json(const char* path, const CliScan* scan)
{
  json_t* const channels = json_array();
  for (int i = 0; i < scan->count; ++i) {
    json_array_append_new(channels, tone_json(&scan->tones[i]));
  }
  json_t* const object = json_pack("{sosf}", "file", cli_json_text(path),
                                   "rate_hz", scan->info.rate_hz);
  json_object_update(object, json_array_get(channels, 0));
  json_object_set_new(object, "channels", channels);
  json_object_set_new(object, "warnings", cli_json_warnings());
  return object;
}

static void
add_file(Report* report, const char* path, const CliScan* scan)
{
  const CliArgs* const args = report->args;
  for (int i = 0; i < scan->count; ++i) {
    cli_scan_warn(scan, &scan->tones[i]);
  }

  if (cli_has(args, "json")) {
    json_array_append_new(report->files, file_json(path, scan));
  } else if (cli_has(args, "csv") || args->file_count > 1 || scan->count > 1) {
    for (int i = 0; i < scan->count; ++i) {
      add_row(report, scan, &scan->tones[i]);
    }
  } else {
    cli_print_span(scan, scan->tones);
    putchar('\n');
    print_figures(&scan->tones->measurement);
    putchar('\n');
    print_harmonics(&scan->tones->measurement.spectrum);
  }
}

static bool
measure_file(Report* report, const char* path, const CliScanOptions* options)
{
  CliScan scan;
  if (!cli_scan_file(&scan, path, options)) {
    json_array_append_new(report->files,
                          json_pack("{sosnso}", "file", cli_json_text(path),
                                    "measured", "error",
                                    cli_json_text(cli_last_error())));
    return false;
  }

  const char* const file = cli_text(report->args, "plot");
  const bool ok =
    !file ||
    cli_plot_tone(file, &(CliTonePlot){.measurement = &scan.tones->measurement,
                                       .name = scan.info.name,
                                       .samples = scan.tones->samples,
                                       .frames = scan.tones->frames,
                                       .rate_hz = scan.info.rate_hz});
  if (ok) {
    add_file(report, path, &scan);
  }
  cli_scan_free(&scan);
  return ok;
}

/// The first file that was measured is at the top. Several are also listed.
static void
print_json(const Report* report)
{
  for (size_t i = 0; i < json_array_size(report->files); ++i) {
    json_t* const file = json_array_get(report->files, i);
    if (!json_object_get(file, "error")) {
      json_t* const root = json_copy(file);
      if (report->args->file_count > 1) {
        json_object_set(root, "files", report->files);
      }
      cli_json_print(root);
      return;
    }
  }
}

static bool
read_options(const CliArgs* args, CliScanOptions* options)
{
  PhMeterOptions* const meter = &options->meter;
  const double top_hz = PH_MAX_RATE_HZ / 2.0;
  return cli_read_scan_options(args, options) &&
         cli_number(args, "freq", PH_UNIT_HZ, PH_MIN_FREQ_HZ, top_hz,
                    &meter->freq_hz) &&
         cli_integer(args, "harmonics", 2, PH_MAX_HARMONICS,
                     &meter->max_harmonic) &&
         cli_number(args, "bandwidth", PH_UNIT_HZ, 2.0 * PH_BAND_LOW_HZ, top_hz,
                    &meter->bandwidth_hz) &&
         (args->file_count == 1 ||
          cli_refuse(args, "plot", "draws one file; measure them one by one"));
}

static CliStatus
run(const CliArgs* args)
{
  CliScanOptions options = {0};
  if (!read_options(args, &options)) {
    return CLI_BAD;
  }

  Report report = {args, json_array(), NULL};
  CliStatus status = CLI_DONE;
  for (int i = 0; i < args->file_count; ++i) {
    if (!measure_file(&report, args->files[i], &options)) {
      status = CLI_BAD;
    }
    if (args->file_count > 1) { // The next file's error would drop them
      cli_flush_warnings();
    }
  }

  if (report.rows) {
    cli_table_print(report.rows, cli_has(args, "csv"));
  }
  print_json(&report);
  json_decref(report.files);
  return status;
}

static const CliOption options[] = {
  {"freq", "HZ", "the fundamental, to within 1% (the strongest component)",
   false},
  {"channel", "N", "the channel, from 1 (each that carries a tone)", false},
  {"harmonics", "N", "the highest harmonic counted (all in the band)", false},
  {"bandwidth", "HZ",
   "the top of the band (20 kHz, or 0.45 of the rate if that is lower)", false},
  {"start", "TIME", "look for the tone from here on (0)", false},
  {"seconds", "TIME", "look for it for this long (to the end)", false},
  {0}};

const CliCommand cli_measure_command = {
  .name = "measure",
  .summary = "measure the THD of the tone in an audio file",
  .usage = "[OPTION...] IN.wav...",
  .description =
    "Finds the steady part of a recorded tone by itself, and gives its "
    "frequency, harmonics, THD, THD_R, THD+N, SINAD and SNR. Several files or "
    "channels give a row each. - is standard input.",
  .example = "polyharm measure shaped.wav\n"
             "polyharm measure --harmonics 5 --csv tone.wav shaped.wav",
  .groups = CLI_REPORT | CLI_PLOT,
  .options = options,
  .min_files = 1,
  .max_files = INT_MAX,
  .run = run,
};
