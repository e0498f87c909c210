#include "cli/report/measurement.h"

#include "cli/analysis/comparison.h"
#include "cli/report/echo.h"
#include "cli/report/json.h"
#include "core/math/constants.h"

#include <math.h>
#include <stdio.h>

#define LEVEL(k)        \
  {                     \
    .key = "h" #k "_db" \
  }

static const CliColumn tone_columns[] = {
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
  {.key = "thdn_percent"},
  {.key = "aliasing_db"},
  {.key = "aliasing_hz"},
  {.key = "thd_floor_db"},
  {.key = "flutter_percent"},
};

/// Flutter is given as the peak of a sine with the same RMS.
static double
flutter_percent(const PhMeasurement* measurement)
{
  return 100.0 * sqrt(2.0) * measurement->flutter;
}

json_t*
cli_json_measurement(const PhMeasurement* measurement)
{
  if (measurement->state != PH_TONE_STEADY) {
    return json_null();
  }
  const double thdn = ph_measurement_thdn(measurement);
  json_t* const object = cli_json_spectrum(&measurement->spectrum);
  cli_json_set(object, "thdn_percent", 100.0 * thdn);
  cli_json_set(object, "thdn_db", ph_to_db(thdn));
  cli_json_set(object, "sinad_db", ph_measurement_sinad_db(measurement));
  cli_json_set(object, "snr_db", ph_measurement_snr_db(measurement));
  cli_json_set(object, "flutter_percent", flutter_percent(measurement));

  json_t* const spur = json_object();
  cli_json_set(spur, "db", ph_to_db(measurement->spur_amplitude));
  cli_json_set(spur, "freq_hz", measurement->spur_hz);
  json_object_set_new(object, "aliasing", spur);
  return object;
}

void
cli_json_add_span(json_t* root, const CliFileTone* tone)
{
  json_object_set_new(root, "channel", json_integer(tone->channel));
  json_object_set_new(root, "span",
                      json_pack("{sfsf}", "start_seconds", tone->start_seconds,
                                "seconds", tone->seconds));
}

void
cli_print_span(const CliScan* scan, const CliFileTone* tone)
{
  cli_print_field("File", "%s", scan->info.name);
  cli_print_field("Span",
                  "%.3f s to %.3f s of channel %d of %d, sampled at %g Hz",
                  tone->start_seconds, tone->start_seconds + tone->seconds,
                  tone->channel, scan->info.channels, scan->info.rate_hz);
  if (ph_measurement_flutters(&tone->measurement)) {
    cli_print_field(
      "Flutter",
      "±%.3g%% (%.3g%% RMS, unweighted), which the figures leave out",
      flutter_percent(&tone->measurement), 100.0 * tone->measurement.flutter);
  }
}

void
cli_print_band(const CliScan* scan)
{
  const PhMeterOptions* const options = &scan->meter;
  if (options->highpass_hz > 0.0 || options->bandwidth_hz > 0.0 ||
      options->weighting != PH_WEIGHTING_NONE) {
    cli_print_field("Band", "%g to %g Hz; THD+N, SINAD and SNR are %s",
                    ph_meter_band_low_hz(options),
                    ph_meter_band_top_hz(options, scan->info.rate_hz),
                    ph_weighting_label(options->weighting));
  }
}

static void
print_figures(const PhMeasurement* measurement)
{
  static const CliColumn headings[] = {{NULL, "", CLI_CELL_TEXT, 0},
                                       {NULL, "THD %", CLI_CELL_DIGITS, 7},
                                       {NULL, "THD dB", CLI_CELL_FIXED, 4},
                                       {NULL, "THD_R %", CLI_CELL_DIGITS, 7},
                                       {NULL, "THD+N %", CLI_CELL_DIGITS, 4},
                                       {NULL, "THD+N dB", CLI_CELL_FIXED, 2}};
  const double thd = measurement->spectrum.thd;
  const double thdn = ph_measurement_thdn(measurement);
  CliTable* const table =
    cli_table_new(headings, sizeof headings / sizeof *headings);
  cli_table_text(table, "Measured");
  cli_table_number(table, 100.0 * thd);
  cli_table_number(table, ph_to_db(thd));
  cli_table_number(table, 100.0 * ph_thd_r(thd));
  cli_table_number(table, 100.0 * thdn);
  cli_table_number(table, ph_to_db(thdn));
  cli_table_print(table, false);
}

/// The figures on all that is no harmonic.
static void
print_noise(const PhMeasurement* measurement)
{
  static const CliColumn headings[] = {{NULL, "", CLI_CELL_TEXT, 0},
                                       {NULL, "SINAD dB", CLI_CELL_FIXED, 2},
                                       {NULL, "SNR dB", CLI_CELL_FIXED, 2},
                                       {NULL, "Spur dBFS", CLI_CELL_FIXED, 2},
                                       {NULL, "Spur Hz", CLI_CELL_FIXED, 1},
                                       {NULL, "DC", CLI_CELL_FIXED, 6}};
  CliTable* const table =
    cli_table_new(headings, sizeof headings / sizeof *headings);
  cli_table_text(table, "Measured");
  cli_table_number(table, ph_measurement_sinad_db(measurement));
  cli_table_number(table, ph_measurement_snr_db(measurement));
  cli_table_number(table, ph_to_db(measurement->spur_amplitude));
  cli_table_number(table, measurement->spur_hz);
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

void
cli_print_tone(const CliScan* scan, const CliFileTone* tone)
{
  const PhMeasurement* const measurement = &tone->measurement;
  cli_print_span(scan, tone);
  cli_print_band(scan);
  putchar('\n');
  print_figures(measurement);
  putchar('\n');
  print_noise(measurement);
  putchar('\n');
  print_harmonics(&measurement->spectrum);
}

CliTable*
cli_tone_table_new(void)
{
  return cli_table_new(tone_columns,
                       sizeof tone_columns / sizeof *tone_columns);
}

void
cli_tone_table_add(CliTable* table,
                   const CliScan* scan,
                   const CliFileTone* tone)
{
  const PhMeasurement* const measurement = &tone->measurement;
  const PhSpectrum* const spectrum = &measurement->spectrum;
  const double thdn = ph_measurement_thdn(measurement);
  cli_table_text(table, scan->info.name);
  cli_table_number(table, tone->channel);
  cli_table_number(table, tone->start_seconds);
  cli_table_number(table, tone->seconds);
  cli_table_number(table, spectrum->freq_hz);
  cli_table_number(table, cli_harmonic_db(spectrum, 1));
  cli_table_number(table, 100.0 * spectrum->thd);
  cli_table_number(table, ph_to_db(spectrum->thd));
  cli_table_number(table, ph_to_db(thdn));
  cli_table_number(table, 100.0 * ph_thd_r(spectrum->thd));
  cli_table_number(table, ph_measurement_sinad_db(measurement));
  cli_table_number(table, ph_measurement_snr_db(measurement));
  cli_table_number(table, spectrum->dc);
  for (int k = 2; k <= CLI_SHOWN_HARMONICS; ++k) {
    cli_table_number(table, cli_harmonic_db(spectrum, k));
  }
  cli_table_number(table, 100.0 * thdn);
  cli_table_number(table, ph_to_db(measurement->spur_amplitude));
  cli_table_number(table, measurement->spur_hz);
  cli_table_number(table, ph_to_db(cli_tone_thd_floor(tone)));
  cli_table_number(table, flutter_percent(measurement));
}
