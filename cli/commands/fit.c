// polyharm fit

#include "cli/plot/fit.h"

#include "cli/analysis/scan.h"
#include "cli/base/progress.h"
#include "cli/device/device.h"
#include "cli/options/setup.h"
#include "cli/plot/capture.h"
#include "cli/report/fit_report.h"
#include "core/fit/fit_pair.h"
#include "core/fit/fit_sine.h"
#include "core/math/constants.h"

#include <math.h>
#include <stdlib.h>

static bool
fail_unrelated(const CliPair* pair)
{
  const double most_seconds = (double)PH_MAX_DELAY_FRAMES / pair->rate_hz;
  if (!pair->dry.name) {
    return CLI_FAIL("the reply from \"%s\" does not follow from what was sent; "
                    "check that the device passes its input, and turn off any "
                    "modulation, echo or reverb",
                    pair->wet.name);
  }
  return CLI_FAIL(
    "channel %d of \"%s\" does not follow from \"%s\" at any delay up to %.3g "
    "s; give a device's input and then its output, with clocks that differ by "
    "%g ppm at most%s",
    pair->wet.channel > 0 ? pair->wet.channel : 1, pair->wet.name,
    pair->dry.name, most_seconds, 1e6 * PH_MAX_DRIFT,
    pair->other_channel > 0
      ? ph_words(", or try --channel %d", pair->other_channel).text
      : "");
}

static bool
check_status(const CliFitReport* report, PhFitStatus status)
{
  switch (status) {
  case PH_FIT_DONE:
    return true;
  case PH_FIT_READ_FAILED:
    return false;
  case PH_FIT_OUT_OF_MEMORY:
    return CLI_FAIL("out of memory; close other programs");
  case PH_FIT_NO_SIGNAL:
    return CLI_FAIL("\"%s\" is silent, or has only clicks; use music or noise",
                    report->pair.dry.name);
  case PH_FIT_NO_TONE:
    return CLI_FAIL("\"%s\" has no steady tone with a fundamental; record a "
                    "sine, or give the dry file too",
                    report->pair.wet.name);
  case PH_FIT_NO_HARMONICS:
    return CLI_FAIL("no harmonic of %.6g Hz fits in the band; record a sine "
                    "near 1 kHz or lower",
                    report->fit.freq_hz);
  case PH_FIT_TOO_SHORT:
    return CLI_FAIL(
      "there is too little audio to fit; give %d frames at least, "
      "and %s if you can",
      PH_FIT_MIN_FRAMES,
      report->kind == CLI_FIT_MEMORY ? "ten seconds" : "a second");
  case PH_FIT_BAD_PEAK:
    return CLI_FAIL("the dry signal peaks at %.1f dBFS, beyond the drive's "
                    "reach; use one that peaks from %g to %g dBFS",
                    ph_to_db(report->fit.peak), PH_FIT_MIN_PEAK_DB,
                    PH_FIT_MAX_PEAK_DB);
  default:
    return fail_unrelated(&report->pair);
  }
}

/// Fails if any option in a list that ends with NULL was given.
static bool
refuse_all(const CliArgs* args, const char* const* names, const char* reason)
{
  while (*names && cli_refuse(args, *names, reason)) {
    ++names;
  }
  return !*names;
}

static bool
has_level(const CliArgs* args)
{
  return cli_has(args, "level") || cli_has(args, "amplitude");
}

static bool
fit_sine(CliFitReport* report,
         const CliArgs* args,
         const CliSetup* setup,
         int degree)
{
  if (!cli_refuse(args, "memory",
                  "needs the dry file too, as a sine cannot show a filter; use "
                  "fit DRY.wav WET.wav --memory")) {
    return false;
  }
  if (!has_level(args)) {
    return CLI_FAIL("the level of the sine that went into the device is not "
                    "known; add --level DBFS, or give the dry file first");
  }

  CliScan scan;
  CliScanOptions options = {
    .meter.freq_hz = cli_has(args, "freq") ? setup->tone.freq_hz : 0.0};
  if (!cli_read_scan_options(args, &options) ||
      !cli_scan_file(&scan, args->files[0], &options)) {
    return false;
  }

  const CliFileTone* const tone = &scan.tones[0];
  const PhSineRecording recording = {tone->samples, tone->frames,
                                     scan.info.rate_hz, setup->tone.amplitude,
                                     tone->measurement.spectrum.freq_hz};
  const PhFitStatus status = ph_fit_sine(&report->fit, &recording, degree);
  report->kind = CLI_FIT_SINE;
  report->pair =
    (CliPair){.wet = {.name = args->files[0], .channel = tone->channel},
              .rate_hz = scan.info.rate_hz,
              .other_channel = scan.count > 1 ? scan.tones[1].channel : 0};
  report->fit.start_frame = tone->start_seconds * scan.info.rate_hz;
  cli_scan_warn(&scan, tone);
  cli_scan_free(&scan);
  return check_status(report, status);
}

static void
show_progress(double share)
{
  cli_progress("fit", share, 1.0);
}

static bool
open_pair(CliPair* pair, const CliArgs* args, const CliSetup* setup)
{
  int channel = 0;
  if (!cli_integer(args, "channel", 1, CLI_MAX_CHANNELS, &channel) ||
      !refuse_all(
        args, (const char*[]){"freq", "start", "seconds", NULL},
        "describes the sine when there is no dry file; leave it out")) {
    return false;
  }
  if (cli_has(args, "recorded")) {
    return refuse_all(args, (const char*[]){"level", "amplitude", NULL},
                      "is read from the recording; leave it out") &&
           cli_pair_open_recording(pair, args);
  }
  if (cli_has_device(args)) {
    return cli_pair_open_device(pair, args, setup->rate_hz);
  }
  return refuse_all(
           args, (const char*[]){"level", "amplitude", NULL},
           "describes the sine when there is no dry file; leave it out") &&
         cli_pair_open_files(pair, args->files[0], args->files[1], channel);
}

static bool
fit_pair(CliFitReport* report,
         const CliArgs* args,
         const CliSetup* setup,
         int degree)
{
  CliPair* const pair = &report->pair;
  if (!open_pair(pair, args, setup)) {
    return false;
  }

  const bool memory = cli_has(args, "memory") || args->file_count == 0;
  const PhPairOptions options = {pair->rate_hz, degree, memory,
                                 pair->removed_frames, show_progress};
  const PhFitStatus status =
    ph_fit_pair(&report->fit, &pair->dry.signal, &pair->wet.signal, &options);
  cli_progress_end();
  report->kind = memory ? CLI_FIT_MEMORY : CLI_FIT_PLAIN;
  return check_status(report, status);
}

static bool
check_sources(const CliArgs* args)
{
  const bool device = cli_has_device(args) || cli_has(args, "recorded");
  if (cli_has_device(args) + cli_has(args, "recorded") +
        (args->file_count > 0) >
      1) {
    return CLI_FAIL(
      "a device and files are two things to fit; give one or the other");
  }
  if (!device && args->file_count == 0) {
    return CLI_FAIL("there is nothing to fit; give DRY.wav and WET.wav, or a "
                    "device such as --lv2 NAME");
  }
  return cli_has_device(args) ||
         cli_refuse(args, "rate",
                    "is for a device that is played now; leave it out");
}

static bool
run_fit(CliFitReport* report, const CliArgs* args)
{
  int degree = 0;
  CliSetup setup;
  if (!check_sources(args) || !cli_result_check(args) ||
      !cli_integer(args, "degree", 1, PH_MAX_DEGREE, &degree) ||
      !cli_setup_read(&setup, args) ||
      !(args->file_count == 1 ? fit_sine : fit_pair)(report, args, &setup,
                                                     degree)) {
    return false;
  }

  report->result.path = report->fit.path;
  report->result.degree = report->fit.degree;
  cli_fit_warn(report);
  const char* const plot = cli_text(args, "plot");
  if ((plot &&
       !(report->kind == CLI_FIT_MEMORY ? cli_plot_capture
                                        : cli_plot_fit)(plot, report)) ||
      !cli_result_save(&report->result, args,
                       cli_fit_description(report).text)) {
    return false;
  }
  cli_fit_print(report, args);
  return true;
}

static CliStatus
run(const CliArgs* args)
{
  CliFitReport* const report = cli_alloc(1, sizeof *report);
  const bool done = run_fit(report, args);
  cli_pair_close(&report->pair);
  free(report);
  return done ? CLI_DONE : CLI_BAD;
}

// clang-format off
static const CliOption options[] = {
  {"memory", NULL, "with two files, also fit an EQ on each side of the curve, "
   "the bias and the clean share, as is always done for a DEVICE", false},
  {"level", "DBFS", "the highest peak to send to a DEVICE (-6); with one file, "
   "the peak of the sine that went in", false},
  {"amplitude", "PEAK", "the same as a number, where 1 is full scale", false},
  {"rate", "HZ", "the sample rate at which to run a DEVICE (48000)", false},
  {"freq", "HZ", "with one file, the sine's frequency (the strongest "
   "component's)", false},
  {"degree", "N", "the curve's degree, from 1 to 16 (the highest that the "
   "recording supports)", false},
  {"channel", "NUMBER", "the channel, from 1 (the first with the signal)",
   false},
  {"start", "TIME", "with one file, where to start looking for the sine (0)",
   false},
  {"seconds", "TIME", "and for how long (to the end)", false},
  CLI_SAVE_OPTIONS,
  {0}};
// clang-format on

const CliCommand cli_fit_command = {
  .name = "fit",
  .summary = "a preset that models a device",
  .usage = "DEVICE\nDRY.wav WET.wav [--memory]\n--level DBFS WET.wav",
  .description =
    "Models a pedal, an amplifier or a plugin. It plays a DEVICE itself, or "
    "takes any audio and the device's reply, and finds the delay, the polarity "
    "and the drift of the clocks.\n"
    "For a DEVICE, or with --memory, the model has an EQ on each side of the "
    "curve, a bias and a clean share. The report gives its error-to-signal "
    "ratio (ESR) on audio that the fit did not use.\n"
    "Otherwise it is a plain curve, which can also come from the reply to one "
    "sine of known level. The report gives the levels at which its THD can be "
    "trusted, and warns of memory and corners.",
  .example =
    "polyharm fit --lv2 ZamTube --save Tube\n"
    "polyharm fit dry.wav wet.wav --memory --save \"My pedal\" --plot fit.svg\n"
    "polyharm fit --level -1 wet.wav --degree 12",
  .groups = CLI_DEVICE | CLI_REPORT | CLI_PLOT,
  .options = options,
  .min_files = 0,
  .max_files = 2,
  .run = run,
};
