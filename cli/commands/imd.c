// polyharm imd

#include "cli/plot/imd.h"

#include "cli/analysis/channel.h"
#include "cli/analysis/comparison.h"
#include "cli/report/echo.h"
#include "cli/report/json.h"
#include "cli/report/table.h"
#include "core/engine/engine.h"
#include "core/math/constants.h"
#include "core/predict/imd_predict.h"

#include <math.h>
#include <stdio.h>

#define BLOCK 1024U

/// How much of the engine's output is measured.
#define ENGINE_SECONDS 0.8

typedef struct {
  CliSetup setup;
  PhImdTest test;
  CliReader* reader; ///< With --recorded
  int channel;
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
  } while (ph_imd_meter_feed(imd->meter, samples, frames) && frames == BLOCK);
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
  if (measured && measured->imd.total < 3.0 * measured->floor) {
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

static const PhImd*
measured_or_none(const Imd* imd)
{
  static const PhImd none = {{(double)NAN, (double)NAN, (double)NAN,
                              (double)NAN, (double)NAN, (double)NAN},
                             (double)NAN,
                             (double)NAN,
                             (double)NAN};
  return imd->measurement ? &imd->measurement->imd : &none;
}

/// NaN where nothing is predicted, since any noise is then infinitely more.
static double
difference_db(double predicted, double measured)
{
  return ph_to_db(predicted) > PH_FLOOR_DB
           ? ph_to_db(measured) - ph_to_db(predicted)
           : (double)NAN;
}

static void
print_figures(const Imd* imd, bool csv)
{
  static const CliColumn columns[] = {
    {"figure", "", CLI_CELL_TEXT, 0},
    {"predicted_percent", "predicted %", CLI_CELL_DIGITS, 6},
    {"measured_percent", "measured %", CLI_CELL_DIGITS, 6},
    {"predicted_db", "predicted dB", CLI_CELL_FIXED, 3},
    {"measured_db", "measured dB", CLI_CELL_FIXED, 3},
    {"difference_db", "difference dB", CLI_CELL_FIXED, 4}};
  static const char* const names[] = {"d2", "d3", "total"};
  const PhImd* const p = &imd->prediction.imd;
  const PhImd* const m = measured_or_none(imd);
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
print_report(const Imd* imd)
{
  const PhImdSpec* const spec = ph_imd_spec(imd->test);
  cli_print_path(&imd->setup);
  cli_print_field("Test",
                  "%s: %g and %g Hz at %g:1, peak %.6g dBFS, sampled at "
                  "%g Hz",
                  spec->label, spec->freq_hz[0], spec->freq_hz[1],
                  spec->share[0] / spec->share[1],
                  round(1e4 * ph_to_db(imd->setup.tone.amplitude)) / 1e4 + 0.0,
                  imd->setup.rate_hz);
  if (imd->reader) {
    const PhImdMeasurement* const measured = imd->measurement;
    cli_print_field("File", "%s, channel %d, %.2f to %.2f s, clock %+.1f ppm",
                    cli_reader_info(imd->reader)->name, imd->channel,
                    measured->start_seconds,
                    measured->start_seconds + measured->seconds,
                    round(10.0 * measured->clock_ppm) / 10.0 + 0.0);
  }

  static const CliColumn columns[] = {
    {NULL, "line", CLI_CELL_TEXT, 0},
    {NULL, "Hz", CLI_CELL_FIXED, 0},
    {NULL, "predicted dBFS", CLI_CELL_FIXED, 3},
    {NULL, "measured dBFS", CLI_CELL_FIXED, 3}};
  CliTable* const table = cli_table_new(columns, 4);
  for (int i = 0; i < spec->line_count; ++i) {
    cli_table_text(table, spec->lines[i].name);
    cli_table_number(table, ph_imd_line_hz(spec, spec->lines[i]));
    cli_table_number(table, ph_to_db(imd->prediction.imd.amplitudes[i]));
    cli_table_number(table, ph_to_db(measured_or_none(imd)->amplitudes[i]));
  }
  putchar('\n');
  cli_table_print(table, false);
  putchar('\n');
  print_figures(imd, false);
  puts(
    "\nSidebands add in amplitude. Tools that add them in power read 3.01 dB "
    "lower.");
}

static json_t*
figures_json(const PhImdSpec* spec, const PhImd* figures)
{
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

static void
print_json(const Imd* imd)
{
  const PhImdSpec* const spec = ph_imd_spec(imd->test);
  const PhImd* const measured = measured_or_none(imd);
  json_t* const root =
    json_pack("{sososs}", "predicted", figures_json(spec, &imd->prediction.imd),
              "measured", figures_json(spec, measured), "test", spec->name);
  cli_json_set(root, "difference_db",
               difference_db(imd->prediction.imd.total, measured->total));
  cli_json_set(root, "level_db", ph_to_db(imd->setup.tone.amplitude));
  cli_json_set(root, "rate_hz", imd->setup.rate_hz);
  if (imd->reader) {
    json_object_set_new(root, "channel", json_integer(imd->channel));
    cli_json_set(root, "start_seconds", imd->measurement->start_seconds);
    cli_json_set(root, "seconds", imd->measurement->seconds);
    cli_json_set(root, "clock_ppm", imd->measurement->clock_ppm);
  }
  cli_json_add_path(root, &imd->setup);
  cli_json_print(root);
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

  const CliSetup* const setup = &imd->setup;
  PhPredictor* const predictor = cli_need(ph_predictor_new(setup->rate_hz));
  imd->prediction = ph_imd_predict(predictor, setup->rate_hz, imd->test,
                                   setup->tone.amplitude, &setup->path);
  ph_predictor_free(predictor);
  warn(imd);

  if (cli_has(args, "plot") &&
      !cli_plot_imd(cli_text(args, "plot"), imd->test, setup->rate_hz,
                    &imd->prediction.imd, imd->measurement)) {
    return false;
  }
  if (cli_has(args, "json")) {
    print_json(imd);
  } else if (cli_has(args, "csv")) {
    print_figures(imd, true);
  } else {
    print_report(imd);
  }
  return true;
}

static CliStatus
run(const CliArgs* args)
{
  Imd imd = {0};
  const bool done = run_imd(&imd, args);
  ph_imd_meter_free(imd.meter);
  if (imd.reader) {
    cli_reader_close(imd.reader);
  }
  return done ? CLI_DONE : CLI_BAD;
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
  {"cutoff", "HZ", "the filter's frequency", false},
  {0}};
// clang-format on

const CliCommand cli_imd_command = {
  .name = "imd",
  .summary = "predicted and measured intermodulation",
  .usage = "CURVE [PATH] --test smpte|din|ccif [--recorded WET.wav]",
  .description =
    "Predicts the products of two tones, L and H, and measures them in the "
    "engine's output. To test a device, play it the signal from polyharm tone "
    "--wave smpte, din or ccif, and give its reply to --recorded.\n"
    "For SMPTE and DIN, d2 is the sum of the amplitudes at H-L and H+L, and d3 "
    "of those at H-2L and H+2L, over that of H. For CCIF, d2 is H-L, and d3 is "
    "2L-H plus 2H-L, over L plus H. The total is the root of d2² + d3².",
  .example = "polyharm imd --poly \"x + 0.1x^2 + 0.1x^3\" --test smpte",
  .groups = CLI_CURVE | CLI_PATH | CLI_REPORT | CLI_PLOT,
  .options = options,
  .run = run,
};
