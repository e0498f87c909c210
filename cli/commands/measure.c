// polyharm measure

#include "cli/analysis/scan.h"
#include "cli/options/band.h"
#include "cli/plot/plots.h"
#include "cli/plot/steps.h"
#include "cli/report/json.h"
#include "cli/report/limits.h"
#include "cli/report/measurement.h"
#include "core/math/constants.h"

#include <limits.h>
#include <stdlib.h>

/// What has been measured so far, in the form that was asked for.
typedef struct {
  const CliArgs* args;
  CliLimits limits;
  json_t* files;   ///< An object for each file
  CliTable* table; ///< A row for each tone; NULL until there is one
} Report;

/// An object for each channel: its tone, or its list of "steps".
static json_t*
channels_json(const CliScan* scan)
{
  json_t* const channels = json_array();
  json_t* steps = NULL;
  for (const CliFileTone* tone = scan->tones; tone < scan->tones + scan->count;
       ++tone) {
    if (scan->steps && (!steps || tone->channel != tone[-1].channel)) {
      steps = json_array();
      json_array_append_new(channels, json_pack("{siso}", "channel",
                                                tone->channel, "steps", steps));
    }
    json_t* const object = json_object();
    cli_json_add_span(object, tone);
    json_object_set_new(object, "measured",
                        cli_json_measurement(&tone->measurement));
    cli_json_set(object, "thd_floor_db", ph_to_db(cli_tone_thd_floor(tone)));
    json_array_append_new(steps ? steps : channels, object);
  }
  return channels;
}

static json_t*
file_json(const char* path, const CliScan* scan, const char* weighting)
{
  json_t* const channels = channels_json(scan);
  json_t* const object = json_pack(
    "{sosfs{sfsf}ss?}", "file", cli_json_text(path), "rate_hz",
    scan->info.rate_hz, "band", "low_hz", ph_meter_band_low_hz(&scan->meter),
    "high_hz", ph_meter_band_top_hz(&scan->meter, scan->info.rate_hz),
    "weighting", weighting);
  json_object_update(object, json_array_get(channels, 0));
  json_object_set_new(object, "channels", channels);
  json_object_set_new(object, "warnings", cli_json_warnings());
  return object;
}

static void
check_limits(CliLimits* limits, const CliScan* scan)
{
  for (const CliFileTone* tone = scan->tones; tone < scan->tones + scan->count;
       ++tone) {
    const PhMeasurement* const measurement = &tone->measurement;
    char* const place = cli_tone_place(scan, tone);
    cli_limits_check(limits, CLI_LIMIT_THD, measurement->spectrum.thd, place);
    cli_limits_check(limits, CLI_LIMIT_THDN, ph_measurement_thdn(measurement),
                     place);
    cli_limits_check(limits, CLI_LIMIT_ALIASING, measurement->spur_amplitude,
                     place);
    free(place);
  }
}

static void
add_file(Report* report, const char* path, const CliScan* scan)
{
  const CliArgs* const args = report->args;
  const bool csv = cli_has(args, "csv");
  cli_scan_warn_all(scan);
  check_limits(&report->limits, scan);
  if (cli_has(args, "json")) {
    json_array_append_new(report->files,
                          file_json(path, scan, cli_text(args, "weighting")));
  } else if (csv || args->file_count > 1 || scan->count > 1 || scan->steps) {
    if (!report->table && !csv) {
      cli_print_band(scan);
    }
    report->table = report->table ? report->table : cli_tone_table_new();
    for (int i = 0; i < scan->count; ++i) {
      cli_tone_table_add(report->table, scan, &scan->tones[i]);
    }
  } else {
    cli_print_tone(scan, scan->tones);
  }
}

static bool
plot(const char* file, const CliScan* scan)
{
  return scan->steps
           ? cli_plot_steps(file, scan)
           : cli_plot_tone(
               file, &(CliTonePlot){.measurement = &scan->tones->measurement,
                                    .name = scan->info.name,
                                    .samples = scan->tones->samples,
                                    .frames = scan->tones->frames,
                                    .rate_hz = scan->info.rate_hz});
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
  const bool ok = !file || plot(file, &scan);
  if (ok) {
    add_file(report, path, &scan);
  }
  cli_scan_free(&scan);
  return ok;
}

/// The first file that was measured is at the top. Several are also listed.
static void
print_json(const Report* report, bool all_measured)
{
  for (size_t i = 0; i < json_array_size(report->files); ++i) {
    json_t* const file = json_array_get(report->files, i);
    if (!json_object_get(file, "error")) {
      json_t* const root = json_copy(file);
      if (report->args->file_count > 1) {
        json_object_set(root, "files", report->files);
      }
      if (cli_limits_given(&report->limits)) {
        cli_limits_add_json(root, &report->limits);
        json_object_set_new(
          root, "pass", json_boolean(all_measured && !report->limits.failures));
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
  options->steps = cli_has(args, "steps");
  return cli_read_scan_options(args, options) && cli_read_band(args, meter) &&
         cli_number(args, "freq", PH_UNIT_HZ, PH_MIN_FREQ_HZ,
                    PH_MAX_RATE_HZ / 2.0, &meter->freq_hz) &&
         cli_integer(args, "harmonics", 2, PH_MAX_HARMONICS,
                     &meter->max_harmonic) &&
         (meter->freq_hz == 0.0 || meter->freq_hz >= meter->highpass_hz ||
          cli_refuse(args, "highpass",
                     "would cut the tone; give a frequency under --freq")) &&
         (args->file_count == 1 ||
          cli_refuse(args, "plot", "draws one file; measure them one by one"));
}

static CliStatus
run(const CliArgs* args)
{
  CliScanOptions options = {0};
  Report report = {.args = args};
  if (!read_options(args, &options) || !cli_limits_read(&report.limits, args)) {
    return CLI_BAD;
  }

  report.files = json_array();
  bool all_measured = true;
  for (int i = 0; i < args->file_count; ++i) {
    all_measured &= measure_file(&report, args->files[i], &options);
    if (args->file_count > 1) { // The next file's error would drop them
      cli_flush_warnings();
    }
  }

  if (report.table) {
    cli_table_print(report.table, cli_has(args, "csv"));
  }
  print_json(&report, all_measured);
  json_decref(report.files);
  const CliStatus status = cli_limits_finish(&report.limits);
  return all_measured ? status : CLI_BAD;
}

static const CliOption options[] = {
  {"steps", NULL, "give a row for each steady tone, not only the main one",
   false},
  {"freq", "HZ", "the fundamental, to within 1% (the strongest component)",
   false},
  {"channel", "N", "the channel, from 1 (each that carries a tone)", false},
  {"harmonics", "N", "the highest harmonic counted (all in the band)", false},
  {"start", "TIME", "look for the tone from here on (0)", false},
  {"seconds", "TIME", "look for it for this long (to the end)", false},
  {0}};

const CliCommand cli_measure_command = {
  .name = "measure",
  .summary = "measure the THD of the tone in an audio file",
  .usage = "[OPTION...] IN.wav...",
  .description =
    "Finds the steady part of a recorded tone by itself, and gives its "
    "frequency, harmonics, THD, THD_R, THD+N, SINAD, SNR, flutter, and the "
    "largest line that is no harmonic. Several files, channels or --steps give "
    "a row each. - is standard input.\n"
    "The exit status is 1 if a figure is above its limit, or undefined.",
  .example = "polyharm measure shaped.wav\n"
             "polyharm measure --harmonics 5 --csv tone.wav shaped.wav\n"
             "polyharm measure --steps --weighting a --max-thdn 10% shaped.wav",
  .groups = CLI_BAND | CLI_LIMITS | CLI_REPORT | CLI_PLOT,
  .options = options,
  .min_files = 1,
  .max_files = INT_MAX,
  .run = run,
};
