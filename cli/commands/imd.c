// polyharm imd

#include "cli/plot/imd.h"

#include "cli/analysis/channel.h"
#include "cli/analysis/comparison.h"
#include "cli/options/groups.h"
#include "cli/report/imd.h"
#include "cli/report/json.h"
#include "cli/report/limits.h"
#include "core/engine/engine.h"
#include "core/math/constants.h"
#include "core/predict/imd_predict.h"

#include <math.h>

#define BLOCK 1024U

/// How much of the engine's output is measured.
#define ENGINE_SECONDS 0.8

/// A total within this factor of the noise floor says nothing of the device.
#define MIN_TIMES_FLOOR 3.0

typedef struct {
  CliSetup setup;
  PhImdTest test;
  CliReader* reader; ///< With --recorded
  int channel;
  CliLimits limits;
  PhImdMeter* meter;
  PhImdPrediction prediction;
  const PhImdMeasurement* measurement; ///< NULL if a tone does not come through
} Imd;

static void
measure_engine(Imd* imd)
{
  const CliSetup* const setup = &imd->setup;
  PhEngine* const engine =
    cli_need(ph_engine_new(setup->rate_hz, 1, PH_ENGINE_AUDIO));
  PhSettings settings = ph_settings_default();
  settings.path = setup->path;
  ph_engine_set(engine, &settings);
  imd->meter = cli_need(ph_imd_meter_new(imd->test, setup->rate_hz));

  const double settled =
    ph_path_settle_seconds(&setup->path, setup->rate_hz) * setup->rate_hz +
    2.0 * (double)ph_engine_latency(engine);
  const double end = settled + ENGINE_SECONDS * setup->rate_hz;
  for (unsigned long long frame = 0; (double)frame < end; frame += BLOCK) {
    float audio[BLOCK];
    for (size_t i = 0; i < BLOCK; ++i) {
      audio[i] = (float)(setup->tone.amplitude *
                         ph_imd_sample(imd->test, setup->rate_hz, frame + i));
    }
    ph_engine_process(engine, (const float* const[]){audio},
                      (float* const[]){audio}, BLOCK);

    double samples[BLOCK];
    for (size_t i = 0; i < BLOCK; ++i) {
      samples[i] = (double)audio[i];
    }
    ph_imd_meter_feed(imd->meter, samples, (double)frame < settled ? 0 : BLOCK);
  }
  ph_engine_free(engine);

  imd->measurement = ph_imd_meter_finish(imd->meter);
  if (!imd->measurement) {
    cli_warn("the path leaves too little of one test tone to measure");
  }
}

static bool
measure_channel(Imd* imd)
{
  ph_imd_meter_free(imd->meter);
  imd->meter = cli_need(ph_imd_meter_new(imd->test, imd->setup.rate_hz));
  double samples[BLOCK];
  size_t frames = BLOCK;
  do {
    if (!cli_channel_read(imd->reader, imd->channel, samples, &frames)) {
      return false;
    }
    ph_imd_meter_feed(imd->meter, samples, frames);
  } while (frames == BLOCK);
  imd->measurement = ph_imd_meter_finish(imd->meter);
  return true;
}

/// Measures the channel asked for, or else the first that holds the signal.
static bool
measure_recording(Imd* imd)
{
  const CliAudioInfo* const info = cli_reader_info(imd->reader);
  const int first = imd->channel > 0 ? imd->channel : 1;
  const int last = imd->channel > 0 ? imd->channel : info->channels;
  for (int channel = first; channel <= last; ++channel) {
    imd->channel = channel;
    if ((channel > first && !cli_reader_rewind(imd->reader)) ||
        !measure_channel(imd)) {
      return false;
    }
    if (imd->measurement) {
      cli_channel_warn_clipped(info->name, imd->measurement->samples,
                               imd->measurement->frames);
      return true;
    }
  }

  const PhImdSpec* const spec = ph_imd_spec(imd->test);
  return CLI_FAIL("\"%s\" has no %g s of steady tones at %g and %g Hz; check "
                  "--test, and record the signal from polyharm tone --wave %s",
                  info->name, PH_IMD_MIN_SECONDS, spec->freq_hz[0],
                  spec->freq_hz[1], spec->name);
}

static bool
read_imd(Imd* imd, const CliArgs* args)
{
  int test = PH_IMD_SMPTE;
  if (!cli_choice(args, "test", &test) ||
      !cli_integer(args, "channel", 1, CLI_MAX_CHANNELS, &imd->channel) ||
      !cli_not_both(args, "recorded", "rate") ||
      !(cli_has(args, "recorded") ||
        cli_refuse(args, "channel", "is for a file; add --recorded WET.wav")) ||
      !cli_limits_read(&imd->limits, args) ||
      !cli_setup_read(&imd->setup, args)) {
    return false;
  }
  imd->test = (PhImdTest)test;

  if (cli_has(args, "recorded")) {
    imd->reader = cli_reader_open(cli_text(args, "recorded"), CLI_READ_AGAIN);
    if (!imd->reader || !cli_reader_check_channel(imd->reader, imd->channel)) {
      return false;
    }
    imd->setup.rate_hz = cli_reader_info(imd->reader)->rate_hz;
  }
  if (imd->setup.rate_hz < ph_imd_min_rate_hz(imd->test)) {
    return CLI_FAIL(
      "a rate of %g Hz cannot carry the %s test; use %g Hz or more",
      imd->setup.rate_hz, ph_imd_spec(imd->test)->label,
      ph_imd_min_rate_hz(imd->test));
  }
  return cli_setup_finish_path(&imd->setup);
}

static void
warn(const Imd* imd)
{
  const PhImdMeasurement* const measured = imd->measurement;
  if (imd->prediction.over) {
    cli_warn("the driven signal passes the ±1 limit, and the prediction "
             "includes the clipping");
  }
  if (imd->prediction.folded) {
    cli_warn("aliases land on the test's lines and are counted in them; raise "
             "--oversampling to remove them");
  }
  if (measured && measured->imd.total < MIN_TIMES_FLOOR * measured->floor) {
    cli_warn(
      "the measured figures are only the noise floor, which is at %.1f dB",
      ph_to_db(measured->floor));
  } else if (measured && !imd->reader &&
             ph_to_db(measured->imd.total) < CLI_THD_FLOOR_DB) {
    cli_warn("the measured figures are under %g dB, where they show the "
             "rounding of single-precision audio",
             CLI_THD_FLOOR_DB);
  }
}

/// Whether there is a path to predict for. A recording may be measured alone.
static bool
has_path(const CliArgs* args)
{
  return !cli_has(args, "recorded") ||
         cli_has_group(args, CLI_CURVE | CLI_PATH);
}

static void
predict(Imd* imd)
{
  const CliSetup* const setup = &imd->setup;
  PhPredictor* const predictor = cli_need(ph_predictor_new(setup->rate_hz));
  imd->prediction =
    ph_imd_predict(predictor, imd->test, setup->tone.amplitude, &setup->path);
  ph_predictor_free(predictor);
}

static bool
run_imd(Imd* imd, const CliArgs* args)
{
  if (!read_imd(imd, args)) {
    return false;
  }
  if (!imd->reader) {
    measure_engine(imd);
  } else if (!measure_recording(imd)) {
    return false;
  }

  CliImdReport report = {imd->test,
                         &imd->setup,
                         NULL,
                         imd->measurement,
                         imd->reader ? cli_reader_info(imd->reader)->name
                                     : NULL,
                         imd->channel};
  if (has_path(args)) {
    predict(imd);
    report.predicted = &imd->prediction.imd;
  }
  warn(imd);
  if (cli_has(args, "plot") &&
      !cli_plot_imd(cli_text(args, "plot"), imd->test, imd->setup.rate_hz,
                    report.predicted, imd->measurement)) {
    return false;
  }

  cli_limits_check(&imd->limits, CLI_LIMIT_IMD,
                   imd->measurement ? imd->measurement->imd.total : (double)NAN,
                   report.file ? report.file : "measured");
  if (cli_has(args, "json")) {
    json_t* const root = cli_json_imd_report(&report);
    if (cli_limits_given(&imd->limits)) {
      cli_limits_add_json(root, &imd->limits);
    }
    cli_json_print(root);
  } else {
    cli_print_imd_report(&report, cli_has(args, "csv"));
  }
  return true;
}

static CliStatus
run(const CliArgs* args)
{
  Imd imd = {0};
  const bool done = run_imd(&imd, args);
  ph_imd_meter_free(imd.meter);
  cli_reader_close(imd.reader);
  return done ? cli_limits_finish(&imd.limits) : CLI_BAD;
}

// clang-format off
static const CliOption options[] = {
  {"test", "smpte|din|ccif", "60 Hz and 7 kHz at 4:1; 250 Hz and 8 kHz at 4:1; "
   "or 19 and 20 kHz at 1:1 (smpte)", false},
  {"level", "DBFS", "the peak of the two tones' sum (0)", false},
  {"amplitude", "PEAK", "the same as a number, where 1 is full scale", false},
  {"rate", "HZ", "the sample rate (48000)", false},
  {"recorded", "FILE", "measure a device's reply instead of the engine's",
   false},
  {"channel", "NUMBER", "the recording's channel, from 1 (the first with the "
   "signal)", false},
  {"max-imd", "IMD", "fail above this measured total, such as 0.1% or -60dB",
   false},
  {"cutoff", "HZ", "the filter's frequency", false},
  {0}};
// clang-format on

const CliCommand cli_imd_command = {
  .name = "imd",
  .summary = "predicted and measured intermodulation",
  .usage = "CURVE [PATH] --test smpte|din|ccif [--recorded WET.wav]\n"
           "--test smpte|din|ccif --recorded WET.wav",
  .description =
    "Predicts the products of two tones, L and H, and measures them in the "
    "engine's output. To test a device, play it the signal from polyharm tone "
    "--wave smpte, din or ccif, and give its reply to --recorded. With no "
    "CURVE or PATH, that is measured alone.\n"
    "For SMPTE and DIN, d2 is the sum of the amplitudes at H-L and H+L, and d3 "
    "of those at H-2L and H+2L, over that of H. For CCIF, d2 is H-L, and d3 is "
    "2L-H plus 2H-L, over L plus H. The total is the root of d2² + d3².",
  .example = "polyharm imd --poly \"x + 0.1x^2 + 0.1x^3\" --test smpte",
  .groups = CLI_CURVE | CLI_PATH | CLI_REPORT | CLI_PLOT,
  .options = options,
  .run = run,
};
