// polyharm predict

#include "cli/analysis/comparison.h"
#include "cli/plot/plots.h"
#include "cli/report/echo.h"
#include "cli/report/harmonics.h"
#include "cli/report/json.h"

#include <stdlib.h>

/// The ideal spectrum with --function itself in place of the limit and the
/// curve, to be freed. NULL if the tone takes the function out of its domain.
static PhSpectrum*
predict_function(const CliSetup* setup, const PhPrediction* prediction)
{
  PhPiecewise function;
  PhWords message;
  const PhTextError error =
    ph_parse_function(setup->function, prediction->ideal_low,
                      prediction->ideal_high, &function, &message);
  if (error.problem) {
    cli_warn("the function has no spectrum of its own at this level: %s",
             error.problem);
    return NULL;
  }

  const PhIdealJob job = {setup->tone, setup->path, &function,
                          prediction->ideal.count, PH_FULL_TOLERANCE};
  return cli_need(ph_ideal_of_function(&job));
}

static void
report(const CliArgs* args,
       const CliSetup* setup,
       const PhPrediction* prediction,
       const PhSpectrum* function)
{
  if (cli_has(args, "json")) {
    json_t* const root = json_object();
    cli_json_add_setup(root, setup);
    cli_json_add_method(root, setup, prediction);
    cli_json_add_prediction(root, prediction);
    if (setup->function) {
      json_object_set_new(root, "function",
                          function ? cli_json_spectrum(function) : json_null());
    }
    cli_json_print(root);
  } else if (cli_has(args, "csv")) {
    cli_print_spectra_csv(setup, prediction, NULL, function);
  } else {
    cli_print_setup(setup);
    cli_print_spectra(setup, prediction, NULL, function);
  }
}

static CliStatus
run(const CliArgs* args)
{
  CliSetup setup;
  if (!cli_setup_read(&setup, args) || !cli_setup_finish(&setup)) {
    return CLI_BAD;
  }
  if (cli_has(args, "seconds")) {
    cli_warn("--seconds has no effect on a prediction");
  }

  PhPrediction* const prediction = cli_alloc(1, sizeof *prediction);
  cli_predict(&setup, prediction);
  const bool ok = !cli_has(args, "plot") ||
                  cli_plot_tone(cli_text(args, "plot"),
                                &(CliTonePlot){.setup = &setup,
                                               .prediction = prediction,
                                               .rate_hz = setup.rate_hz});
  if (ok) {
    PhSpectrum* const function =
      setup.function ? predict_function(&setup, prediction) : NULL;
    report(args, &setup, prediction, function);
    free(function);
  }
  free(prediction);
  return ok ? CLI_DONE : CLI_BAD;
}

static const CliOption options[] = {
  {"seconds", "TIME",
   "has no effect; taken so that one TONE serves every command", false},
  {0}};

const CliCommand cli_predict_command = {
  .name = "predict",
  .summary = "work out the harmonics and the THD that a curve gives a tone",
  .usage = "[CURVE] [TONE] [PATH]",
  .description =
    "Works out the spectrum and the THD from the settings alone. The ideal "
    "figures are for continuous time and count every harmonic. The predicted "
    "figures are what the whole path gives at this sample rate, inside the "
    "measuring band. With --function, the figures of the function itself stand "
    "beside those of its polynomial.",
  .example = "polyharm predict --poly \"x - 0.25x^3\" --level -6dB\n"
             "polyharm predict --function \"max(0, x)\"\n"
             "polyharm predict --wave square --bandpass 8",
  .groups = CLI_CURVE | CLI_TONE | CLI_PATH | CLI_REPORT | CLI_PLOT,
  .options = options,
  .run = run,
};
