// The warnings that go with a measurement of a file.

#include "cli/audio/scan.h"
#include "core/math/constants.h"

#include <math.h>
#include <stdlib.h>

/// Noise that adds this much to the THD figure is pointed out.
#define NOISE_BIAS_DB 0.2

static void
warn_of_figure(const char* where, const CliFileTone* tone)
{
  const PhMeasurement* const measurement = &tone->measurement;
  const char* const remedy = tone->rounding_power > measurement->floor_power
                               ? "record with dither or with more bits"
                               : "use a longer or cleaner recording";
  const PhSpectrum* const spectrum = &measurement->spectrum;
  const double floor =
    sqrt(fmax(measurement->floor_power, tone->rounding_power)) /
    cabs(spectrum->h[1]);
  const double share = floor * floor / (spectrum->thd * spectrum->thd);
  const double bias_db = -10.0 * log10(1.0 - share);
  if (spectrum->count < 2) {
    cli_warn("%s: no harmonic of %.6g Hz fits in the band, so the THD says "
             "nothing; use a lower tone, or read THD+N",
             where, spectrum->freq_hz);
  } else if (share > 0.2) {
    cli_warn("%s: the THD is only the noise floor (%.1f dB), and the true "
             "figure may be lower; %s",
             where, ph_to_db(floor), remedy);
  } else if (bias_db > NOISE_BIAS_DB) {
    cli_warn("%s: the THD is near the noise floor (%.1f dB), which adds about "
             "%.1f dB to it; %s",
             where, ph_to_db(floor), bias_db, remedy);
  }
}

void
cli_scan_warn(const CliScan* scan, const CliFileTone* tone)
{
  const PhMeasurement* const measurement = &tone->measurement;
  char* const where =
    scan->info.channels > 1
      ? cli_format("%s, channel %d", scan->info.name, tone->channel)
      : cli_format("%s", scan->info.name);

  if (tone->clipped) {
    cli_warn(
      "%s: the tone is clipped at full scale, and the THD includes that; "
      "record at a lower level",
      where);
  }
  if (measurement->submultiple_hz > 0.0) {
    cli_warn(
      "%s: a strong component at %.6g Hz, a sub-multiple of %.6g Hz, may "
      "be the fundamental; if so, give --freq %.6g",
      where, measurement->submultiple_hz, measurement->spectrum.freq_hz,
      measurement->submultiple_hz);
  }
  if (tone->rival_hz > 0.0) {
    cli_warn(
      "%s: there is also a steady tone at %.6g Hz; pick one with --freq, "
      "or with --start and --seconds",
      where, tone->rival_hz);
  }
  if (tone->varies) {
    cli_warn("%s: the tone's level or THD is different elsewhere in the file; "
             "pick a part with --start and --seconds",
             where);
  }
  warn_of_figure(where, tone);
  free(where);
}
