// The warnings that go with a measurement of a file.

#include "cli/analysis/scan.h"
#include "cli/audio/sample_format.h"
#include "core/math/constants.h"

#include <math.h>
#include <stdlib.h>

/// Noise that adds this much to the THD figure is pointed out.
#define NOISE_BIAS_DB 0.2

/// Harmonics this many times the fundamental suggest that it is the wrong one.
#define MAX_LIKELY_THD 300.0

#define MAX_REPEAT_CYCLES 100

// The samples of 1 kHz at 48 kHz repeat in each cycle, and so does their
// rounding error. It then falls on the harmonics, where the meter's look at the
// noise between them cannot see it. If they repeat in n cycles, 1/n of it does.
double
cli_rounding_power(const CliAudioInfo* info, const PhMeasurement* measurement)
{
  const PhSpectrum* const spectrum = &measurement->spectrum;
  const int bits = 8 * (int)cli_sample_bytes(info->format);
  const double step = cli_format_is_float(info->format)
                        ? ldexp(cabs(spectrum->h[1]), bits == 32 ? -24 : -53)
                        : ldexp(1.0, 1 - bits);
  const double power = step * step / 6.0;
  for (int n = 1; n <= MAX_REPEAT_CYCLES && bits > 0; ++n) {
    const double samples = n * info->rate_hz / spectrum->freq_hz;
    if (fabs(samples - round(samples)) < 1e-7 * samples) {
      const bool dithered = measurement->noise_power > (1.5 - 1.25 / n) * power;
      return dithered ? 0.0 : power / n;
    }
  }
  return 0.0;
}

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
  if (spectrum->count > 1 && !(spectrum->thd < MAX_LIKELY_THD)) {
    cli_warn("%s: there is next to no fundamental at %.6g Hz, only harmonics "
             "of it, so the THD says little; check --freq",
             where, spectrum->freq_hz);
  } else if (spectrum->count < 2) {
    cli_warn("%s: no harmonic of %.6g Hz fits in the band, so the THD is "
             "undefined; use a lower tone, or read THD+N",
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
  if (tone->other_hz > 0.0) {
    cli_warn(
      "%s: there is also a steady tone at %.6g Hz; pick one with --freq, "
      "or with --start and --seconds",
      where, tone->other_hz);
  }
  if (tone->breaks > 0) {
    char* const more = cli_format(
      tone->breaks > 1 ? " and %d more times" : "%.0d", tone->breaks - 1);
    cli_warn("%s: the tone breaks at %.2f s%s", where, tone->break_seconds,
             more);
    free(more);
  }
  if (tone->wavers) {
    cli_warn("%s: the harmonics waver, as when hum lies beside one, so the THD "
             "is rough; record another frequency",
             where);
  } else if (tone->varies) {
    cli_warn("%s: the tone's level or THD is different elsewhere in the file; "
             "pick a part with --start and --seconds",
             where);
  }
  warn_of_figure(where, tone);
  free(where);
}
