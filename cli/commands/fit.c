// polyharm fit

#include "cli/plot/fit.h"

#include "cli/analysis/channel.h"
#include "cli/analysis/pair.h"
#include "cli/analysis/scan.h"
#include "cli/options/setup.h"
#include "cli/report/fit_report.h"
#include "core/fit/fit_pair.h"
#include "core/fit/fit_sine.h"
#include "core/math/constants.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static bool
check_status(const CliFitReport* report, PhFitStatus status)
{
  switch (status) {
  case PH_FIT_DONE:
    return true;
  case PH_FIT_NO_MEMORY:
    return CLI_FAIL("out of memory; close other programs");
  case PH_FIT_NO_TONE:
    return CLI_FAIL("\"%s\" has no steady tone with a fundamental; record a "
                    "sine, or give the dry file too",
                    report->wet);
  case PH_FIT_NO_HARMONICS:
    return CLI_FAIL("no harmonic of %.6g Hz fits in the band; record a sine "
                    "near 1 kHz or lower",
                    report->fit.freq_hz);
  case PH_FIT_TOO_SHORT:
    return CLI_FAIL(
      "there is too little audio to fit; give %d frames at least, "
      "and a second if you can",
      PH_FIT_MIN_FRAMES);
  case PH_FIT_BAD_PEAK:
    return CLI_FAIL("the dry signal peaks at %.1f dBFS, beyond the drive's "
                    "reach; use one that peaks from %g to %g dBFS",
                    ph_to_db(report->fit.peak), PH_FIT_MIN_PEAK_DB,
                    PH_FIT_MAX_PEAK_DB);
  default:
    return CLI_FAIL("channel %d of \"%s\" does not follow from \"%s\" at any "
                    "delay up to %.3g s; give a device's input and then its "
                    "output, recorded with one clock",
                    report->channel, report->wet, report->dry,
                    (double)CLI_PAIR_MAX_DELAY / report->rate_hz);
  }
}

static bool
fit_sine(CliFitReport* report, const CliArgs* args, int degree)
{
  if (!cli_has(args, "level") && !cli_has(args, "amplitude")) {
    return CLI_FAIL("the level of the sine that went into the device is not "
                    "known; add --level DBFS, or give the dry file first");
  }

  CliSetup setup;
  CliScan scan;
  if (!cli_setup_read(&setup, args)) {
    return false;
  }
  CliScanOptions options = {.meter.freq_hz =
                              cli_has(args, "freq") ? setup.tone.freq_hz : 0.0};
  if (!cli_read_scan_options(args, &options) ||
      !cli_scan_file(&scan, report->wet, &options)) {
    return false;
  }

  const CliFileTone* const tone = &scan.tones[0];
  const PhSineRecording recording = {tone->samples, tone->frames,
                                     scan.info.rate_hz, setup.tone.amplitude,
                                     tone->measurement.spectrum.freq_hz};
  const PhFitStatus status = ph_fit_sine(&report->fit, &recording, degree);
  report->channel = tone->channel;
  report->rate_hz = scan.info.rate_hz;
  report->fit.start_frame += tone->start_seconds * scan.info.rate_hz;
  cli_scan_warn(&scan, tone);
  cli_scan_free(&scan);
  return check_status(report, status);
}

static bool
fit_pair(CliFitReport* report, const CliArgs* args, int degree)
{
  static const char reason[] =
    "describes the sine when there is no dry file; leave it out";
  if (!cli_refuse(args, "level", reason) ||
      !cli_refuse(args, "amplitude", reason) ||
      !cli_refuse(args, "freq", reason) || !cli_refuse(args, "start", reason) ||
      !cli_refuse(args, "seconds", reason)) {
    return false;
  }

  CliPair pair;
  bool ok = cli_pair_read(&pair, report->dry, report->wet, report->channel);
  if (ok) {
    report->channel = pair.channel;
    report->rate_hz = pair.rate_hz;
    cli_channel_warn_clipped(report->wet, pair.wet.samples, pair.wet.frames);
    ok = check_status(report, ph_fit_pair(&report->fit, &pair.dry, &pair.wet,
                                          pair.rate_hz, degree));
  }
  free(pair.samples);
  return ok;
}

static bool
run_fit(CliFitReport* report, const CliArgs* args)
{
  int degree = 0;
  report->dry = args->file_count == 2 ? args->files[0] : NULL;
  report->wet = args->files[args->file_count - 1];
  if (!cli_result_check(args) ||
      !cli_integer(args, "degree", 1, PH_MAX_DEGREE, &degree) ||
      !cli_integer(args, "channel", 1, CLI_MAX_CHANNELS, &report->channel) ||
      !(report->dry ? fit_pair : fit_sine)(report, args, degree)) {
    return false;
  }

  const PhFit* const fit = &report->fit;
  report->result.path = fit->path;
  report->result.degree = fit->degree;
  cli_fit_warn(report);

  char description[160];
  const int length = snprintf(description, sizeof description,
                              "A fit of degree %d with a residual of %.0f dB",
                              fit->degree, ph_to_db(fit->residual));
  if (!isnan(fit->from_db)) {
    snprintf(description + length, sizeof description - (size_t)length,
             "; it holds from %g to %g dBFS", fit->from_db, fit->to_db);
  }
  if ((cli_has(args, "plot") &&
       !cli_plot_fit(cli_text(args, "plot"), fit, report->wet)) ||
      !cli_result_save(&report->result, args, description)) {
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
  free(report);
  return done ? CLI_DONE : CLI_BAD;
}

// clang-format off
static const CliOption options[] = {
  {"level", "DBFS", "with no dry file, the peak of the sine that went in",
   false},
  {"amplitude", "PEAK", "the same as a number, where 1 is full scale", false},
  {"freq", "HZ", "with no dry file, the sine's frequency (the strongest "
   "component's)", false},
  {"degree", "N", "the curve's degree, from 1 to 16 (the highest that stands "
   "above the noise)", false},
  {"channel", "NUMBER", "the channel, from 1 (the first with the signal)",
   false},
  {"start", "TIME", "with no dry file, where to start looking for the sine (0)",
   false},
  {"seconds", "TIME", "and for how long (to the end)", false},
  CLI_SAVE_OPTIONS,
  {0}};
// clang-format on

const CliCommand cli_fit_command = {
  .name = "fit",
  .summary = "a curve that models a device",
  .usage = "--level DBFS WET.wav\nDRY.wav WET.wav",
  .description =
    "Fits a curve, with its drive and gain, to a device's reply: either to a "
    "sine of known level, or to any audio that is given as well. From two "
    "files "
    "it also finds the delay and the polarity.\n"
    "The report gives the residual and the levels at which the model's THD can "
    "be trusted. It warns of what a curve cannot model: memory, as in a filter "
    "or a compressor, and corners.",
  .example = "polyharm fit --level -1 wet.wav --save \"My valve\"\n"
             "polyharm fit dry.wav wet.wav --degree 12 --plot fit.svg",
  .groups = CLI_REPORT | CLI_PLOT,
  .options = options,
  .min_files = 1,
  .max_files = 2,
  .run = run,
};
