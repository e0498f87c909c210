#include "cli/report/fit_report.h"

#include "cli/report/echo.h"
#include "cli/report/json.h"
#include "core/math/constants.h"
#include "core/text/polynomial.h"

#include <math.h>
#include <stdio.h>

// clang-format off
static const struct {
  const char* key;
  const char* warning;
} memories[] = {
  [PH_MEMORY_NONE] = {NULL, NULL},
  [PH_MEMORY_PHASE] = {"phase", "the device has memory: its harmonics are out "
    "of phase, as behind a filter or a compressor. The curve copies their "
    "levels for this tone alone"},
  [PH_MEMORY_FILTER] = {"filter", "the device has memory: its response depends "
    "on frequency, like a filter's, and a curve cannot follow that"},
  [PH_MEMORY_GAIN] = {"gain", "the device has memory: its gain moves with time, "
    "like a compressor's, and a curve cannot follow that"},
  [PH_MEMORY_DRIFT] = {"drift", "the delay drifts, so the files have different "
    "clocks; record both with one clock, or fit from a sine"},
  [PH_MEMORY_UNKNOWN] = {"unknown", "much of the wet file does not follow from "
    "the dry one by any curve: the device has memory, or the recording is noisy"},
};
// clang-format on

void
cli_fit_warn(const CliFitReport* report)
{
  const PhFit* const fit = &report->fit;
  if (fit->memory != PH_MEMORY_NONE) {
    cli_warn("%s", memories[fit->memory].warning);
  }
  if (fit->corner) {
    cli_warn("the device has a corner or a sharp bend that a polynomial of "
             "degree %d cannot follow; it leaves %.1f dB",
             PH_MAX_DEGREE, ph_to_db(fit->beyond));
  }
  if (fit->folded) {
    cli_warn("%.6g Hz divides the sample rate, so any aliases hide among the "
             "harmonics; a sine such as 997 Hz keeps them apart",
             fit->freq_hz);
  }
  if (fit->cut_short) {
    cli_warn("the band ends at harmonic %d, before the device's harmonics have "
             "died away; record a sine of %g Hz or lower",
             fit->harmonics,
             floor(ph_band_top_hz(report->rate_hz) / (PH_MAX_DEGREE + 4)));
  }
  if (fit->degree < fit->best_degree) {
    cli_warn(
      "the recording supports degree %d; leave out --degree for a closer "
      "fit",
      fit->best_degree);
  }
  if (fit->periodic) {
    cli_warn("the dry signal repeats, so the delay and the polarity may be off "
             "by part of its period; noise or music pins them down");
  }

  if (fit->memory == PH_MEMORY_NONE && isnan(fit->from_db)) {
    cli_warn(fit->best_degree == 1
               ? "the recording shows no distortion above its noise; drive the "
                 "device harder"
               : "the recording does not show the model's THD to be within 0.1 "
                 "dB of the device's at any level");
  }
}

static void
print_device(const PhFit* fit)
{
  static const char* const aliasing[] = {
    [PH_ALIASING_UNKNOWN] = "no memory found",
    [PH_ALIASING_PRESENT] =
      "no memory found; aliases, as --oversampling 1 does",
    [PH_ALIASING_ABSENT] = "no memory found; does not alias"};
  if (fit->memory != PH_MEMORY_NONE) {
    return;
  }
  if (fit->dc_block_hz > 0.0) {
    cli_print_field("Device", "%s; a DC block near %.2g Hz",
                    aliasing[fit->aliasing], fit->dc_block_hz);
  } else {
    cli_print_field("Device", "%s", aliasing[fit->aliasing]);
  }
}

static void
print_text(const CliFitReport* report)
{
  const PhFit* const fit = &report->fit;
  const double peak_db = 0.0 - fit->path.drive_db;
  const double start = fit->start_frame / report->rate_hz;
  const double end = start + fit->frames / report->rate_hz;
  if (report->dry) {
    const double delay = round(1e3 * fit->delay_frames) / 1e3 + 0.0;
    cli_print_field("Dry", "%s, channel %d, %.2f to %.2f s, peak %g dBFS",
                    report->dry, report->channel, start, end, peak_db);
    cli_print_field("Wet", "%s, delay %.3f frames (%.3f ms), %s", report->wet,
                    delay, 1e3 * delay / report->rate_hz,
                    fit->inverted ? "inverted" : "not inverted");
  } else {
    cli_print_field("Dry", "a sine of %.6g Hz at %g dBFS", fit->freq_hz,
                    peak_db);
    cli_print_field("Wet", "%s, channel %d, %.2f to %.2f s", report->wet,
                    report->channel, start, end);
  }
  print_device(fit);

  putchar('\n');
  cli_print_field("Curve", "f(x) = %s", ph_poly_text(&fit->path.curve, 4).text);
  cli_print_field("Fit",
                  "degree %d, drive %.4g dB, gain %.3f dB, residual %.1f "
                  "dB",
                  fit->degree, fit->path.drive_db, fit->path.gain_db,
                  ph_to_db(fit->residual));
  if (isnan(fit->from_db)) {
    cli_print_field("Holds", "at no level for certain");
  } else {
    cli_print_field("Holds",
                    "from %g to %g dBFS, where a sine's THD is within %g dB of "
                    "the device's. Above %g dBFS the model clips.",
                    fit->from_db, fit->to_db, PH_FIT_TOLERANCE_DB, peak_db);
  }
  cli_result_print_use(&report->result);
}

void
cli_fit_print(const CliFitReport* report, const CliArgs* args)
{
  const PhFit* const fit = &report->fit;
  const CliFigure figures[] = {{"residual_db", ph_to_db(fit->residual)},
                               {"delay_frames", fit->delay_frames},
                               {"valid_from_db", fit->from_db},
                               {"valid_to_db", fit->to_db}};
  const int count = (int)(sizeof figures / sizeof *figures);
  if (cli_has(args, "csv")) {
    cli_result_print_csv(&report->result, figures, count);
    return;
  }
  if (!cli_has(args, "json")) {
    print_text(report);
    return;
  }

  json_t* const root = cli_result_json(&report->result);
  for (int i = 0; i < count; ++i) {
    cli_json_set(root, figures[i].key, figures[i].value);
  }
  json_object_update_new(
    root, json_pack(
            "{si si so so ss? sb}", "degree", fit->degree, "channel",
            report->channel, "inverted",
            report->dry ? json_boolean(fit->inverted) : json_null(), "aliases",
            fit->aliasing == PH_ALIASING_UNKNOWN
              ? json_null()
              : json_boolean(fit->aliasing == PH_ALIASING_PRESENT),
            "memory", memories[fit->memory].key, "corner", fit->corner));
  cli_json_set(root, "dc_block_hz",
               fit->dc_block_hz > 0.0 ? fit->dc_block_hz : (double)NAN);
  cli_json_set(root, "start_seconds", fit->start_frame / report->rate_hz);
  cli_json_set(root, "seconds", fit->frames / report->rate_hz);
  cli_json_print(root);
}
