#include "cli/analysis/compare_file.h"

#include "core/controls/settings.h"
#include "core/math/constants.h"

#include <math.h>

/// Two clocks differ by less than this.
#define CLOCK_TOLERANCE 2e-4

/// Levels that differ by more than this are pointed out.
#define LEVEL_TOLERANCE_DB 0.1

/// A frequency within this share of a whole number of hertz is taken as that.
#define ROUND_TOLERANCE 1e-7

/// The wave's own harmonics are predicted at a level well inside the limit.
#define PLAIN_AMPLITUDE 0.25

/// An offset above these shares of the amplitude is allowed for, and named.
#define MIN_OFFSET 1e-6
#define MIN_NOTABLE_OFFSET 1e-3

/// Harmonics in the input with this share of the predicted THD can move the
/// result by 0.04 dB.
#define MAX_IMPURITY 0.005

/// Scans again if a curve has made a harmonic of `tone_hz` the strongest part.
static bool
prefer_fundamental(CliScan* scan,
                   CliReader* reader,
                   CliScanOptions options,
                   double tone_hz)
{
  const double ratio = scan->tones->measurement.spectrum.freq_hz / tone_hz;
  if (ratio < 1.5 || ratio > PH_MAX_DEGREE + 0.5 ||
      fabs(ratio - round(ratio)) > CLOCK_TOLERANCE * ratio) {
    return true;
  }
  cli_scan_free(scan);
  options.meter.freq_hz = tone_hz;
  return cli_reader_rewind(reader) && cli_scan_reader(scan, reader, &options);
}

/// Finds the file's tone, and gives its rate and its frequency to the setup.
static bool
adopt_tone(const CliArgs* args,
           CliSetup* setup,
           CliScan* scan,
           CliReader* reader)
{
  const CliAudioInfo* const info = cli_reader_info(reader);
  if (cli_has(args, "rate") && setup->rate_hz != info->rate_hz) {
    return CLI_FAIL("%s has a rate of %g Hz, not %g; leave out --rate",
                    info->name, info->rate_hz, setup->rate_hz);
  }
  if (setup->tone.wave == PH_WAVE_BURST) {
    return CLI_FAIL("a burst has no steady part to measure; use a sine at its "
                    "peak level");
  }

  PhTone* const tone = &setup->tone;
  const bool named = cli_has(args, "freq");
  CliScanOptions options = {.meter.freq_hz = named ? tone->freq_hz : 0.0};
  if (!cli_read_scan_options(args, &options) ||
      !cli_scan_reader(scan, reader, &options) ||
      (!named && cli_has(args, "recorded") &&
       !prefer_fundamental(scan, reader, options, tone->freq_hz))) {
    return false;
  }

  // A round frequency matters where aliases land on harmonics.
  const double found_hz = scan->tones->measurement.spectrum.freq_hz;
  if (fabs(found_hz - tone->freq_hz) > CLOCK_TOLERANCE * found_hz) {
    if (named) {
      cli_warn("the tone in %s is at %.7g Hz, so that is used, not --freq %s",
               info->name, found_hz, cli_text(args, "freq"));
    }
    const bool round_hz =
      fabs(found_hz - round(found_hz)) < ROUND_TOLERANCE * found_hz;
    tone->freq_hz = fmax(round_hz ? round(found_hz) : found_hz, PH_MIN_FREQ_HZ);
  }
  setup->rate_hz = info->rate_hz;
  return cli_setup_finish(setup);
}

/**
   Sets the tone's level from the input's fundamental. Returns how far the input
   is from that wave: the amplitude of the harmonics that it has too much or too
   little of, relative to its fundamental, without those of noise.
*/
static double
adopt_level(CliSetup* setup, const PhMeasurement* input, PhPrediction* scratch)
{
  CliSetup plain = *setup;
  plain.path = ph_path_default();
  plain.path.dc_block = false;
  plain.tone.amplitude = PLAIN_AMPLITUDE;
  cli_predict(&plain, scratch);

  const PhSpectrum* const wave = &scratch->predicted;
  const PhSpectrum* const found = &input->spectrum;
  const double scale = cabs(found->h[1]) / cabs(wave->h[1]);
  double power = -2.0 * input->floor_power;
  for (int k = 2; k <= wave->count && k <= found->count; ++k) {
    power += ph_norm(found->h[k] - scale * wave->h[k]);
  }
  setup->tone.amplitude = scale * plain.tone.amplitude;
  return sqrt(fmax(power, 0.0)) / cabs(found->h[1]);
}

/// Predicts for an input with an offset, which moves the tone along the curve.
static void
predict_with_offset(const CliSetup* setup, double dc, PhPrediction* prediction)
{
  CliSetup shifted = *setup;
  if (fabs(dc) > MIN_OFFSET * setup->tone.amplitude) {
    shifted.path.bias.fixed +=
      dc * ph_from_db(setup->path.drive_db) *
      creal(ph_eq_analog_response(&setup->path.pre, 0.0));
  }
  if (fabs(dc) > MIN_NOTABLE_OFFSET * setup->tone.amplitude) {
    cli_warn("the input has a DC offset of %.3g, which the figures allow for",
             dc);
  }
  cli_predict(&shifted, prediction);
}

static void
predict_input(const CliArgs* args,
              CliSetup* setup,
              const CliScan* scan,
              PhPrediction* prediction)
{
  const PhMeasurement* const input = &scan->tones->measurement;
  const double typed_db = ph_to_db(setup->tone.amplitude);
  const double impurity = adopt_level(setup, input, prediction);
  const double level_db = ph_to_db(setup->tone.amplitude);
  if ((cli_has(args, "level") || cli_has(args, "amplitude")) &&
      fabs(level_db - typed_db) > LEVEL_TOLERANCE_DB) {
    cli_warn("the tone in %s is at %.2f dBFS, so that is used, not %.2f; "
             "--drive changes it",
             scan->info.name, level_db, typed_db);
  }

  const double own_dc =
    prediction->predicted.dc * setup->tone.amplitude / PLAIN_AMPLITUDE;
  predict_with_offset(setup, input->spectrum.dc - own_dc, prediction);

  if (impurity > fmax(MAX_IMPURITY * prediction->predicted.thd,
                      ph_from_db(CLI_THD_FLOOR_DB))) {
    cli_warn(
      "%s is not a pure %s: its harmonics are off by %.1f dB, which the "
      "prediction leaves out; check --wave, or give --recorded if it has "
      "been through the curve already",
      scan->info.name, cli_wave_name(setup->tone.wave), ph_to_db(impurity));
  }
}

bool
cli_compare_input(const CliArgs* args,
                  CliSetup* setup,
                  CliScan* scan,
                  CliComparison* comparison)
{
  CliReader* const reader = cli_reader_open(args->files[0], CLI_READ_AGAIN);
  bool ok = reader && adopt_tone(args, setup, scan, reader);
  if (ok) {
    CliFileTone* const tone = scan->tones;
    const double submultiple_hz = tone->measurement.submultiple_hz;
    const double input_power = ph_norm(tone->measurement.spectrum.h[1]);
    predict_input(args, setup, scan, &comparison->prediction);
    ok = cli_run_file_tone(&setup->path, reader, tone);
    tone->measurement.submultiple_hz = submultiple_hz;
    tone->rounding_power *=
      ph_norm(tone->measurement.spectrum.h[1]) / input_power;
    comparison->measurement = tone->measurement;
  }
  cli_reader_close(reader);
  if (ok && comparison->measurement.state == PH_TONE_STEADY) {
    cli_scan_warn(scan, scan->tones);
  }
  return ok;
}

bool
cli_compare_recorded(const CliArgs* args,
                     CliSetup* setup,
                     CliScan* scan,
                     CliComparison* comparison)
{
  CliReader* const reader =
    cli_reader_open(cli_text(args, "recorded"),
                    cli_has(args, "freq") ? CLI_READ_ONCE : CLI_READ_AGAIN);
  const bool ok = reader && adopt_tone(args, setup, scan, reader);
  cli_reader_close(reader);
  if (!ok) {
    return false;
  }

  comparison->measurement = scan->tones->measurement;
  cli_predict(setup, &comparison->prediction);
  cli_scan_warn(scan, scan->tones);

  // A recording cannot tell the level that went in, but it can contradict it.
  const double off_db = cli_harmonic_db(&comparison->measurement.spectrum, 1) -
                        cli_harmonic_db(&comparison->prediction.predicted, 1);
  if (fabs(off_db) > LEVEL_TOLERANCE_DB &&
      !isnan(comparison->prediction.predicted.thd)) {
    cli_warn("the fundamental in %s is %.2f dB %s the prediction for a tone at "
             "%.4g dBFS; unless a later gain explains that, check --level",
             scan->info.name, fabs(off_db), off_db > 0.0 ? "above" : "below",
             ph_to_db(setup->tone.amplitude));
  }
  return true;
}
