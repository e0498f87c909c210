#include "cli/report/harmonics.h"

#include "cli/report/echo.h"
#include "cli/report/json.h"
#include "cli/report/notes.h"
#include "cli/report/table.h"
#include "core/math/constants.h"
#include "core/text/polynomial.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

static const char* const kinds[] = {"Ideal", "Predicted", "Measured"};

void
cli_json_add_method(json_t* root,
                    const CliSetup* setup,
                    const PhPrediction* prediction)
{
  json_t* approximation = json_null();
  if (prediction->approximate_equation > 0) {
    approximation =
      json_pack("{si}", "equation", prediction->approximate_equation);
    cli_json_set(approximation, "thd_percent",
                 100.0 * prediction->approximate_thd);
  }
  json_object_set_new(root, "method",
                      json_string(ph_method_name(prediction->method)));
  json_object_set_new(root, "approximation", approximation);
  json_object_set_new(root, "notes", cli_list_notes(setup, prediction));
}

static void
add_thd_row(CliTable* table, const char* label, double thd, double dc)
{
  cli_table_text(table, label);
  cli_table_number(table, 100.0 * thd);
  cli_table_number(table, ph_to_db(thd));
  cli_table_number(table, 100.0 * ph_thd_r(thd));
  cli_table_number(table, dc);
}

static void
print_thd(const PhPrediction* prediction,
          const PhSpectrum* const spectra[3],
          const PhSpectrum* function)
{
  static const CliColumn columns[] = {{NULL, "", CLI_CELL_TEXT, 0},
                                      {NULL, "THD %", CLI_CELL_DIGITS, 7},
                                      {NULL, "THD dB", CLI_CELL_FIXED, 4},
                                      {NULL, "THD_R %", CLI_CELL_DIGITS, 7},
                                      {NULL, "DC", CLI_CELL_FIXED, 6}};
  CliTable* const table = cli_table_new(columns, COUNT(columns));
  if (function) {
    add_thd_row(table, "Function", function->thd, function->dc);
  }
  for (int i = 0; i < 3 && spectra[i]; ++i) {
    add_thd_row(table, kinds[i], spectra[i]->thd, spectra[i]->dc);
    if (i == 0 && prediction->approximate_equation > 0) {
      char* const label =
        cli_format("Approximation (eq. %d)", prediction->approximate_equation);
      add_thd_row(table, label, prediction->approximate_thd, (double)NAN);
      free(label);
    }
  }
  cli_table_print(table, false);
}

/// The notes explain the THD figures, so they stand right under them.
static void
print_notes(const CliSetup* setup, const PhPrediction* prediction)
{
  json_t* const notes = cli_list_notes(setup, prediction);
  for (size_t i = 0; i < json_array_size(notes); ++i) {
    cli_print_field("Note", "%s", json_string_value(json_array_get(notes, i)));
  }
  json_decref(notes);
}

static void
add_harmonic(CliTable* table, const PhSpectrum* spectrum, int k)
{
  const bool listed = k <= spectrum->count;
  cli_table_number(table, listed ? cabs(spectrum->h[k]) : (double)NAN);
  cli_table_number(table, cli_harmonic_db(spectrum, k));
  cli_table_number(table, listed ? cli_phase_deg(spectrum->h[k]) : (double)NAN);
}

static void
print_predicted_harmonics(const PhPrediction* prediction)
{
  static const CliColumn columns[] = {{NULL, "k", CLI_CELL_FIXED, 0},
                                      {NULL, "Hz", CLI_CELL_DIGITS, 7},
                                      {NULL, "Ideal", CLI_CELL_DIGITS, 8},
                                      {NULL, "dBFS", CLI_CELL_FIXED, 3},
                                      {NULL, "phase", CLI_CELL_FIXED, 1},
                                      {NULL, "Predicted", CLI_CELL_DIGITS, 8},
                                      {NULL, "dBFS", CLI_CELL_FIXED, 3},
                                      {NULL, "phase", CLI_CELL_FIXED, 1}};
  CliTable* const table = cli_table_new(columns, COUNT(columns));
  for (int k = 1; k <= CLI_SHOWN_HARMONICS; ++k) {
    if (k == 1 || cli_harmonic_db(&prediction->ideal, k) > PH_FLOOR_DB ||
        cli_harmonic_db(&prediction->predicted, k) > PH_FLOOR_DB) {
      cli_table_number(table, k);
      cli_table_number(table, k * prediction->ideal.freq_hz);
      add_harmonic(table, &prediction->ideal, k);
      add_harmonic(table, &prediction->predicted, k);
    }
  }
  cli_table_print(table, false);
}

static void
print_function_harmonics(const PhSpectrum* function)
{
  static const CliColumn columns[] = {{NULL, "k", CLI_CELL_FIXED, 0},
                                      {NULL, "Hz", CLI_CELL_DIGITS, 7},
                                      {NULL, "Function", CLI_CELL_DIGITS, 8},
                                      {NULL, "dBFS", CLI_CELL_FIXED, 3},
                                      {NULL, "phase", CLI_CELL_FIXED, 1}};
  CliTable* const table = cli_table_new(columns, COUNT(columns));
  for (int k = 1; k <= CLI_SHOWN_HARMONICS; ++k) {
    if (k == 1 || cli_harmonic_db(function, k) > PH_FLOOR_DB) {
      cli_table_number(table, k);
      cli_table_number(table, k * function->freq_hz);
      add_harmonic(table, function, k);
    }
  }
  cli_table_print(table, false);
}

static void
print_compared_harmonics(const PhSpectrum* const spectra[3])
{
  static const CliColumn columns[] = {
    {NULL, "k", CLI_CELL_FIXED, 0},
    {NULL, "Hz", CLI_CELL_DIGITS, 7},
    {NULL, "Ideal dBFS", CLI_CELL_FIXED, 3},
    {NULL, "Predicted dBFS", CLI_CELL_FIXED, 3},
    {NULL, "Measured dBFS", CLI_CELL_FIXED, 3},
    {NULL, "Difference", CLI_CELL_FIXED, 3}};
  CliTable* const table = cli_table_new(columns, COUNT(columns));
  const double floor_db =
    fmax(cli_harmonic_db(spectra[2], 1), cli_harmonic_db(spectra[2], 2)) +
    CLI_THD_FLOOR_DB;
  for (int k = 1; k <= CLI_SHOWN_HARMONICS; ++k) {
    const double predicted_db = cli_harmonic_db(spectra[1], k);
    const double measured_db = cli_harmonic_db(spectra[2], k);
    if (k == 1 || predicted_db > floor_db || measured_db > floor_db) {
      cli_table_number(table, k);
      cli_table_number(table, k * spectra[1]->freq_hz);
      cli_table_number(table, cli_harmonic_db(spectra[0], k));
      cli_table_number(table, predicted_db);
      cli_table_number(table, measured_db);
      cli_table_number(table, predicted_db > PH_FLOOR_DB
                                ? measured_db - predicted_db
                                : (double)NAN);
    }
  }
  cli_table_print(table, false);
}

void
cli_print_spectra(const CliSetup* setup,
                  const PhPrediction* prediction,
                  const PhMeasurement* measurement,
                  const PhSpectrum* function)
{
  const PhSpectrum* const spectra[] = {
    &prediction->ideal, &prediction->predicted,
    measurement ? &measurement->spectrum : NULL};
  cli_print_field("Method", "%s%s", ph_method_name(prediction->method),
                  prediction->method == PH_METHOD_ETAP
                    ? " (exact tonal analysis on polynomials)"
                    : "");
  putchar('\n');
  print_thd(prediction, spectra, function);
  print_notes(setup, prediction);
  putchar('\n');
  if (measurement) {
    print_compared_harmonics(spectra);
  } else {
    print_predicted_harmonics(prediction);
  }
  if (function) {
    putchar('\n');
    print_function_harmonics(function);
  }
}

void
cli_print_spectra_csv(const CliSetup* setup,
                      const PhPrediction* prediction,
                      const PhMeasurement* measurement,
                      const PhSpectrum* function)
{
  const CliColumn columns[] = {
    {.key = "k"},
    {.key = "freq_hz"},
    {.key = "curve"},
    {.key = "ideal_amplitude"},
    {.key = "ideal_db"},
    {.key = "ideal_phase_deg"},
    {.key = "ideal_thd_percent"},
    {.key = "predicted_amplitude"},
    {.key = "predicted_db"},
    {.key = "predicted_phase_deg"},
    {.key = "predicted_thd_percent"},
    {.key = function ? "function_amplitude" : "measured_amplitude"},
    {.key = function ? "function_db" : "measured_db"},
    {.key = function ? "function_phase_deg" : "measured_phase_deg"},
    {.key = function ? "function_thd_percent" : "measured_thd_percent"}};
  const PhSpectrum* const spectra[] = {
    &prediction->ideal, &prediction->predicted,
    measurement ? &measurement->spectrum : function};
  const int rows = spectra[0]->count > spectra[1]->count ? spectra[0]->count
                                                         : spectra[1]->count;
  char* const curve =
    cli_format("f(x) = %s", ph_poly_text(&setup->path.curve, PH_EXACT).text);

  CliTable* const table =
    cli_table_new(columns, COUNT(columns) - (spectra[2] ? 0 : 4));
  for (int k = 1; k <= rows; ++k) {
    cli_table_number(table, k);
    cli_table_number(table, k * prediction->ideal.freq_hz);
    cli_table_text(table, curve);
    for (int i = 0; i < 3 && spectra[i]; ++i) {
      add_harmonic(table, spectra[i], k);
      cli_table_number(table, 100.0 * spectra[i]->thd);
    }
  }
  cli_table_print(table, true);
  free(curve);
}

void
cli_json_add_prediction(json_t* root, const PhPrediction* prediction)
{
  json_object_set_new(root, "ideal", cli_json_spectrum(&prediction->ideal));
  json_object_set_new(root, "predicted",
                      cli_json_spectrum(&prediction->predicted));
}

void
cli_json_add_comparison(json_t* root, const CliComparison* comparison)
{
  cli_json_add_prediction(root, &comparison->prediction);
  json_object_set_new(root, "measured",
                      cli_json_measurement(&comparison->measurement));
  cli_json_set(root, "difference_db", comparison->difference_db);
  json_object_set_new(root, "pass", json_boolean(comparison->pass));
}
