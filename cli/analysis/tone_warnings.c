// The warnings that go with a measurement of a file.

#include "cli/analysis/scan.h"
#include "cli/audio/sample_format.h"
#include "core/math/constants.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/// Noise that adds this much to the THD figure is pointed out.
#define NOISE_BIAS_DB 0.2

/// Harmonics this many times the fundamental suggest that it is the wrong one.
#define MAX_LIKELY_THD 300.0

/// Noise with this share of the harmonics' power is all that the THD shows.
#define MAX_NOISE_SHARE 0.2

/// Samples that repeat only after more cycles than this hide no rounding error.
#define MAX_REPEAT_CYCLES 100
#define REPEAT_TOLERANCE 1e-7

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
    if (fabs(samples - round(samples)) < REPEAT_TOLERANCE * samples) {
      // Plain rounding leaves (1 - 1/n) of its power between the harmonics, and
      // dither leaves at least twice all of it. The test lies between the two.
      const bool dithered = measurement->noise_power > (1.5 - 1.25 / n) * power;
      return dithered ? 0.0 : power / n;
    }
  }
  return 0.0;
}

char*
cli_tone_place(const CliScan* scan, const CliFileTone* tone)
{
  char channel[32] = "";
  char time[64] = "";
  if (scan->info.channels > 1) {
    snprintf(channel, sizeof channel, ", channel %d", tone->channel);
  }
  if (scan->steps) {
    snprintf(time, sizeof time, ", %.5g Hz at %.2f s",
             tone->measurement.spectrum.freq_hz, tone->start_seconds);
  }
  return cli_format("%s%s%s", scan->info.name, channel, time);
}

double
cli_tone_thd_floor(const CliFileTone* tone)
{
  const PhSpectrum* const spectrum = &tone->measurement.spectrum;
  return spectrum->count < 2
           ? (double)NAN
           : ph_thd(cabs(spectrum->h[1]),
                    fmax(tone->measurement.floor_power, tone->rounding_power));
}

/// The share of the harmonics' power that is noise.
static double
noise_share(const CliFileTone* tone)
{
  const double ratio =
    cli_tone_thd_floor(tone) / tone->measurement.spectrum.thd;
  return ratio * ratio;
}

static bool
is_near_floor(const CliFileTone* tone)
{
  return 1.0 - noise_share(tone) < pow(10.0, -0.1 * NOISE_BIAS_DB);
}

static void
warn_of_figure(const char* place, const CliFileTone* tone)
{
  const PhSpectrum* const spectrum = &tone->measurement.spectrum;
  const char* const remedy =
    tone->rounding_power > tone->measurement.floor_power
      ? "record with dither or with more bits"
      : "use a longer or cleaner recording";
  const double floor_db = ph_to_db(cli_tone_thd_floor(tone));
  if (spectrum->count < 2) {
    cli_warn("%s: no harmonic of %.6g Hz fits in the band, so the THD is "
             "undefined; use a lower tone, or read THD+N",
             place, spectrum->freq_hz);
  } else if (!(spectrum->thd < MAX_LIKELY_THD)) {
    cli_warn("%s: there is next to no fundamental at %.6g Hz, only harmonics "
             "of it, so the THD says little; check --freq",
             place, spectrum->freq_hz);
  } else if (noise_share(tone) > MAX_NOISE_SHARE) {
    cli_warn("%s: the THD is only the noise floor (%.1f dB), and the true "
             "figure may be lower; %s",
             place, floor_db, remedy);
  } else if (is_near_floor(tone)) {
    cli_warn("%s: the THD is near the noise floor (%.1f dB), which adds about "
             "%.1f dB to it; %s",
             place, floor_db, -10.0 * log10(1.0 - noise_share(tone)), remedy);
  }
}

static void
warn_of_recording(const char* place, const CliFileTone* tone)
{
  const PhMeasurement* const measurement = &tone->measurement;
  if (tone->clipped) {
    cli_warn(
      "%s: the tone is clipped at full scale, and the THD includes that; "
      "record at a lower level",
      place);
  }
  if (measurement->submultiple_hz > 0.0) {
    cli_warn(
      "%s: a strong component at %.6g Hz, a sub-multiple of %.6g Hz, may "
      "be the fundamental; if so, give --freq %.6g",
      place, measurement->submultiple_hz, measurement->spectrum.freq_hz,
      measurement->submultiple_hz);
  }
  if (tone->other_hz > 0.0) {
    cli_warn("%s: there is also a steady tone at %.6g Hz; pick one with "
             "--freq, or with --start and --seconds, or list them with measure "
             "--steps",
             place, tone->other_hz);
  }
  if (tone->breaks > 0) {
    char more[48] = "";
    if (tone->breaks > 1) {
      snprintf(more, sizeof more, ", the first of %d times", tone->breaks);
    }
    cli_warn(
      "%s: the tone breaks at %.2f s%s; the figures are from its longest "
      "unbroken part, so check the recording for dropouts and clicks",
      place, tone->break_seconds, more);
  }
  if (tone->wavers) {
    cli_warn("%s: the harmonics waver, as when hum lies beside one, so the THD "
             "is rough; record another frequency",
             place);
  } else if (tone->varies) {
    cli_warn("%s: the tone's level or THD is different elsewhere in the file; "
             "pick a part with --start and --seconds, or list them with "
             "measure --steps",
             place);
  }
}

void
cli_scan_warn(const CliScan* scan, const CliFileTone* tone)
{
  char* const place = cli_tone_place(scan, tone);
  warn_of_recording(place, tone);
  if (!scan->steps) {
    warn_of_figure(place, tone);
  }
  free(place);
}

void
cli_scan_warn_all(const CliScan* scan)
{
  int undefined = 0;
  int near_floor = 0;
  for (const CliFileTone* tone = scan->tones; tone < scan->tones + scan->count;
       ++tone) {
    cli_scan_warn(scan, tone);
    undefined += isnan(tone->measurement.spectrum.thd) != 0;
    near_floor += is_near_floor(tone);
  }
  if (scan->steps && undefined > 0) {
    cli_warn(
      "%s: at %d of %d steps the THD is undefined, as no harmonic fits in the "
      "band or the fundamental is missing",
      scan->info.name, undefined, scan->count);
  }
  if (scan->steps && near_floor > 0) {
    cli_warn(
      "%s: at %d of %d steps noise adds more than %g dB to the THD; --plot "
      "and --csv show its floor",
      scan->info.name, near_floor, scan->count, NOISE_BIAS_DB);
  }
}
