#include "cli/report/fit_report.h"

#include "cli/report/echo.h"
#include "cli/report/json.h"
#include "cli/report/path.h"
#include "core/math/constants.h"
#include "core/text/polynomial.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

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
  [PH_MEMORY_DRIFT] = {"drift", "the delay drifts by more than the 250 ppm that "
    "fit follows; record both files with one clock, or fit from a sine"},
  [PH_MEMORY_UNKNOWN] = {"unknown", "much of the wet file does not follow from "
    "the dry one by any curve: the device has memory, or the recording is noisy"},
};
// clang-format on

// Neural Amp Modeler's trainer draws its lines at the first two.
#define CLOSE_ESR 0.01
#define FAIR_ESR 0.035
#define ROUGH_ESR 0.1

/// The held-out error needs explaining if it is this many times the fit's own,
/// and loud enough to hear.
#define SURPRISING_FACTOR 4.0
#define AUDIBLE_ESR 0.002

/// A channel whose curve adds under -50 dB to the input may be a loopback.
#define LOOPBACK_DISTORTION 3e-3

const char*
cli_fit_grade(double esr)
{
  if (esr < FAIR_ESR) {
    return esr < CLOSE_ESR ? "a close match" : "a fair match";
  }
  return esr < ROUGH_ESR ? "a rough match" : "a poor match";
}

PhWords
cli_fit_range(const PhFit* fit)
{
  if (isnan(fit->from_db)) {
    return ph_words("at no level for certain");
  }

  const PhWords levels =
    ph_words("from %g to %g dBFS", fit->from_db, fit->to_db);
  if (!isnan(fit->freq_hz)) {
    return ph_words("%s, at %.6g Hz only", levels.text, fit->freq_hz);
  }
  return fit->periodic
           ? ph_words("%s, at the dry signal's frequency only", levels.text)
           : levels;
}

PhWords
cli_fit_description(const CliFitReport* report)
{
  const PhFit* const fit = &report->fit;
  if (report->kind == CLI_FIT_MEMORY) {
    return ph_words("A capture with an ESR of %.2g, %s, for %s up to %.1f dBFS",
                    fit->held_out.esr, cli_fit_grade(fit->held_out.esr),
                    fit->periodic ? "the recorded tone only," : "input",
                    ph_to_db(fit->peak));
  }
  const bool only_this_tone =
    report->kind == CLI_FIT_SINE && isnan(fit->from_db);
  return ph_words(
    "A fit of degree %d with a residual of %.0f dB%s; it holds %s", fit->degree,
    ph_to_db(fit->residual),
    only_this_tone ? ph_words(", at %.6g Hz only", fit->freq_hz).text : "",
    cli_fit_range(fit).text);
}

static bool
is_nearly_linear(const PhPath* path)
{
  double bent = 0.0;
  for (int n = 2; n < PH_TERMS; ++n) {
    bent = hypot(bent, path->curve.c[n]);
  }
  return bent <
         LOOPBACK_DISTORTION * (fabs(path->curve.c[1]) + fabs(path->clean));
}

static bool
may_be_loopback(const CliFitReport* report)
{
  return report->pair.other_channel > 0 &&
         (report->fit.best_degree == 1 || is_nearly_linear(&report->fit.path));
}

static void
warn_of_curve(const CliFitReport* report)
{
  const PhFit* const fit = &report->fit;
  if (fit->memory == PH_MEMORY_DRIFT) {
    cli_warn("%s", memories[fit->memory].warning);
  } else if (fit->memory != PH_MEMORY_NONE) {
    cli_warn("%s; for a model with EQ and bias, %s",
             memories[fit->memory].warning,
             report->kind == CLI_FIT_SINE
               ? "record music or noise, and use fit DRY.wav WET.wav --memory"
               : "add --memory");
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
             floor(ph_band_top_hz(report->pair.rate_hz) / (PH_MAX_DEGREE + 4)));
  }
  if (fit->degree < fit->best_degree) {
    cli_warn(
      "the recording supports degree %d; leave out --degree for a closer "
      "fit",
      fit->best_degree);
  }
  if (fit->memory == PH_MEMORY_NONE && isnan(fit->from_db) &&
      !may_be_loopback(report)) {
    cli_warn(fit->best_degree == 1
               ? "the recording shows no distortion above its noise; drive the "
                 "device harder"
               : "the recording does not show the model's THD to be within 0.1 "
                 "dB of the device's at any level");
  }
}

static void
warn_of_capture(const PhFit* fit, const CliPair* pair)
{
  const PhHeldOut* const test = &fit->held_out;
  const double own = fit->residual * fit->residual;
  const double without_offset = test->esr - test->offset_esr;
  if (test->offset_esr > fmax(without_offset, AUDIBLE_ESR)) {
    cli_warn("the recording has a DC offset, which the model leaves out; "
             "without it the ESR is %.2g",
             without_offset);
  } else if (test->esr > fmax(SURPRISING_FACTOR * own, AUDIBLE_ESR)) {
    cli_warn("the ESR is only %.2g on the audio that was fitted, up to 20 kHz; "
             "the rest differs from that audio, or has much above that band",
             own);
  }
  if (without_offset >= FAIR_ESR && SURPRISING_FACTOR * own >= FAIR_ESR) {
    cli_warn("the device is %sbeyond this model, or the recording is noisy; "
             "the model has one clipping stage, and no compressor, modulation, "
             "reverb or cabinet%s",
             without_offset < ROUGH_ESR ? "partly " : "",
             without_offset < ROUGH_ESR || !pair->dry.name
               ? ""
               : "; check too that the dry file comes first");
  }
}

void
cli_fit_warn(const CliFitReport* report)
{
  const PhFit* const fit = &report->fit;
  const CliPair* const pair = &report->pair;
  if (may_be_loopback(report)) {
    cli_warn("channel %d of \"%s\" has little or no distortion, like a "
             "loopback; if the device is on channel %d, add --channel %d",
             pair->wet.channel, pair->wet.name, pair->other_channel,
             pair->other_channel);
  }
  if (fit->clipped) {
    cli_warn("\"%s\" is clipped at full scale; unless the device itself clips "
             "there, record it again at a lower gain",
             pair->wet.name);
  }
  if (report->kind == CLI_FIT_MEMORY) {
    warn_of_capture(fit, pair);
  } else {
    warn_of_curve(report);
  }
  if (fit->periodic) {
    cli_warn("the dry signal repeats, so the model holds at its frequencies "
             "only, and the delay and the polarity may be off by part of its "
             "period; noise or music pins them down");
  }
}

/// Such as "wet.wav, channel 2".
static char*
track_name(const CliTrack* track)
{
  const char* const name = track->name ? track->name : "the capture signal";
  return track->channel > 0 ? cli_format("%s, channel %d", name, track->channel)
                            : cli_format("%s", name);
}

static void
print_signals(const CliFitReport* report)
{
  const PhFit* const fit = &report->fit;
  const double rate_hz = report->pair.rate_hz;
  const double start = fit->start_frame / rate_hz;
  const double seconds = fit->frames / rate_hz;
  char* const dry = track_name(&report->pair.dry);
  char* const wet = track_name(&report->pair.wet);
  if (report->kind == CLI_FIT_SINE) {
    cli_print_field("Dry", "a sine of %.6g Hz at %g dBFS", fit->freq_hz,
                    0.0 - fit->path.drive_db);
    cli_print_field("Wet", "%s, %.2f to %.2f s", wet, start, start + seconds);
  } else {
    const PhWords span = report->kind == CLI_FIT_PLAIN
                           ? ph_words("%.2f to %.2f s", start, start + seconds)
                           : ph_words("%.1f s", seconds);
    const double delay = round(1e3 * fit->delay_frames) / 1e3 + 0.0;
    cli_print_field("Dry", "%s, %s, peak %g dBFS", dry, span.text,
                    round(100.0 * ph_to_db(fit->peak)) / 100.0 + 0.0);
    cli_print_field("Wet", "%s, delay %.3f frames (%.3f ms), %s", wet, delay,
                    1e3 * delay / rate_hz,
                    fit->inverted ? "inverted" : "not inverted");
  }
  if (fit->drift != 0.0) {
    cli_print_field(
      "Clock", "the wet file's is %.2f ppm %s; the delay is that at the start",
      1e6 * fabs(fit->drift), fit->drift > 0.0 ? "faster" : "slower");
  }
  free(wet);
  free(dry);
}

static void
print_device(const CliFitReport* report)
{
  static const char* const aliasing[] = {
    [PH_ALIASING_UNKNOWN] = "",
    [PH_ALIASING_PRESENT] = "; aliases, as --oversampling 1 does",
    [PH_ALIASING_ABSENT] = "; does not alias"};
  const PhFit* const fit = &report->fit;
  const bool one_tone = report->kind == CLI_FIT_SINE || fit->periodic;
  cli_print_field(
    "Device", "%s%s%s",
    one_tone ? "one tone cannot show how it treats other frequencies"
             : "no memory found",
    aliasing[fit->aliasing],
    fit->dc_block_hz > 0.0
      ? ph_words("; a DC block near %.2g Hz", fit->dc_block_hz).text
      : "");
}

static void
print_curve(const CliFitReport* report)
{
  const PhFit* const fit = &report->fit;
  if (fit->memory == PH_MEMORY_NONE) {
    print_device(report);
  }
  putchar('\n');
  cli_print_field("Curve", "f(x) = %s", ph_poly_text(&fit->path.curve, 4).text);
  cli_print_field("Fit",
                  "degree %d, drive %.4g dB, gain %.3f dB, residual %.1f dB",
                  fit->degree, fit->path.drive_db, fit->path.gain_db,
                  ph_to_db(fit->residual));
  if (report->kind == CLI_FIT_PLAIN) {
    cli_print_field("ESR",
                    "%.2g on %.1f s that were held out, as the preset plays: "
                    "with its DC block, and no aliasing",
                    fit->held_out.esr, fit->held_out.seconds);
  }
  if (isnan(fit->from_db)) {
    cli_print_field("Holds", "%s", cli_fit_range(fit).text);
  } else {
    cli_print_field("Holds",
                    "%s, where a sine's THD is within %g dB of the device's. "
                    "Above %g dBFS the model clips.",
                    cli_fit_range(fit).text, PH_FIT_TOLERANCE_DB,
                    0.0 - fit->path.drive_db);
  }
}

static void
print_capture(const PhFit* fit)
{
  const PhPath* const path = &fit->path;
  putchar('\n');
  cli_print_eq("Pre EQ", &path->pre);
  cli_print_field(
    "Curve", "degree %d, drive %.1f dB, bias %.2g%s, clean %.2g%s", fit->degree,
    path->drive_db, path->bias.fixed,
    path->bias.follow != 0.0 ? ph_words(" and %.2g of the level over %.3g ms",
                                        path->bias.follow, path->bias.time_ms)
                                 .text
                             : "",
    path->clean,
    path->oversampling == 1 ? "; 1x oversampling, to alias as the device does"
                            : "");
  cli_print_eq("Post EQ", &path->post);
  cli_print_field(
    "Output", "DC block %s, wet gain %.1f dB, mix %.2g, gain %.1f dB",
    path->dc_block ? "on" : "off", path->wet_gain_db, path->mix, path->gain_db);
  putchar('\n');
  cli_print_field("ESR", "%.2g on %.1f s that were held out: %s",
                  fit->held_out.esr, fit->held_out.seconds,
                  cli_fit_grade(fit->held_out.esr));
}

static void
print_json(const CliFitReport* report, const CliFigure* figures, int count)
{
  const PhFit* const fit = &report->fit;
  const CliPair* const pair = &report->pair;
  const bool sine = report->kind == CLI_FIT_SINE;
  const int channel =
    pair->wet.channel > 0 ? pair->wet.channel : pair->dry.channel;
  json_t* const root = cli_result_json(&report->result);
  for (int i = 0; i < count; ++i) {
    cli_json_set(root, figures[i].key, figures[i].value);
  }
  json_object_update_new(
    root,
    json_pack("{si si so so ss? sb}", "degree", fit->degree, "channel",
              channel > 0 ? channel : 1, "inverted",
              sine ? json_null() : json_boolean(fit->inverted), "aliases",
              fit->aliasing == PH_ALIASING_UNKNOWN
                ? json_null()
                : json_boolean(fit->aliasing == PH_ALIASING_PRESENT),
              "memory", memories[fit->memory].key, "corner", fit->corner));
  cli_json_set(root, "dc_block_hz",
               fit->dc_block_hz > 0.0 ? fit->dc_block_hz : (double)NAN);
  cli_json_set(root, "start_seconds", fit->start_frame / pair->rate_hz);
  cli_json_set(root, "seconds", fit->frames / pair->rate_hz);
  cli_json_set(root, "valid_at_hz", fit->freq_hz);
  cli_json_print(root);
}

void
cli_fit_print(const CliFitReport* report, const CliArgs* args)
{
  const PhFit* const fit = &report->fit;
  const CliFigure figures[] = {{"residual_db", ph_to_db(fit->residual)},
                               {"delay_frames", fit->delay_frames},
                               {"valid_from_db", fit->from_db},
                               {"valid_to_db", fit->to_db},
                               {"esr", fit->held_out.esr},
                               {"drift_ppm", report->kind == CLI_FIT_SINE
                                               ? (double)NAN
                                               : 1e6 * fit->drift}};
  const int count = (int)(sizeof figures / sizeof *figures);
  if (cli_has(args, "csv")) {
    cli_result_print_csv(&report->result, figures, count);
  } else if (cli_has(args, "json")) {
    print_json(report, figures, count);
  } else {
    print_signals(report);
    if (report->kind == CLI_FIT_MEMORY) {
      print_capture(fit);
    } else {
      print_curve(report);
    }
    cli_result_print_use(&report->result);
  }
}
