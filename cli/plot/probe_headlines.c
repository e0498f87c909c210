#include "cli/plot/probe.h"

#include "core/math/constants.h"

#include <math.h>

static PhWords
decibels(double db, int decimals, const char* unit)
{
  return isnan(db)
           ? ph_words(PH_DASH)
           : ph_words("%s %s", ph_format_fixed(db, decimals).text, unit);
}

static PhWords
percent(double ratio)
{
  return isnan(ratio)
           ? ph_words(PH_DASH)
           : ph_words("%s%%", ph_format_digits(100.0 * ratio, 3).text);
}

static double
imd_total(const PhProbeImd* imd)
{
  return imd->found ? imd->figures.total : (double)NAN;
}

static CliHeadline
latency(const CliProbe* probe)
{
  const CliProbeReply* const reply = &probe->reply;
  const double frames = cli_probe_latency_frames(reply);
  return (CliHeadline){
    reply->channel > 0 ? "Latency and lead-in" : "Latency",
    ph_words("%s ms",
             ph_format_fixed(1e3 * frames / reply->found.rate_hz, 2).text),
    ph_words("%s frame%s", ph_format_fixed(frames, 0).text,
             round(frames) == 1.0 ? "" : "s")};
}

static CliHeadline
aliasing(const PhProbe* measured)
{
  const PhProbeTone* const tone = measured->worst_aliasing;
  if (!tone) {
    return (CliHeadline){"Aliasing", ph_words(PH_DASH), ph_words("undefined")};
  }
  const double amplitude = tone->measurement.spur_amplitude;
  return (CliHeadline){"Aliasing", decibels(ph_to_db(amplitude), 1, "dBFS"),
                       ph_probe_is_clear(amplitude, measured->silence_spur)
                         ? ph_words("from %g Hz", tone->part.freq_hz)
                         : ph_words("at the hum or noise")};
}

static CliHeadline
noise(const CliProbe* probe)
{
  const double db = cli_probe_noise_db(probe, PH_WEIGHTING_NONE);
  if (db <= PH_FLOOR_DB) {
    return (CliHeadline){"Noise", ph_words("none"),
                         ph_words("under %s", decibels(db, 0, "dBFS").text)};
  }
  return (CliHeadline){
    "Noise", decibels(db, 1, "dBFS"),
    decibels(cli_probe_noise_db(probe, PH_WEIGHTING_A), 1, "A-weighted")};
}

void
cli_probe_headlines(const CliProbe* probe, CliHeadline* headlines)
{
  const PhProbe* const measured = &probe->measured;
  const PhProbeTone* const tone = cli_probe_main_tone(probe);
  const CliProbeFigures figures = cli_probe_figures(tone);
  *headlines++ = (CliHeadline){
    "Quiet gain, 1 kHz",
    decibels(ph_to_db(cabs(cli_probe_main_gain(probe)->gain)), 2, "dB"),
    ph_words("%s", cli_probe_polarity_label(probe))};
  *headlines++ = latency(probe);
  *headlines++ = (CliHeadline){
    "THD at 1 kHz", percent(figures.thd),
    ph_probe_is_clear(figures.thd, figures.thd_floor)
      ? decibels(ph_to_db(figures.thd), 1, "dB")
      : ph_words(isnan(figures.thd) ? "undefined" : "at the noise floor")};
  *headlines++ =
    (CliHeadline){"THD+N at 1 kHz", percent(figures.thdn),
                  ph_words("%s", ph_weighting_label(probe->band.weighting))};
  *headlines++ = (CliHeadline){
    "SMPTE IMD", percent(imd_total(&measured->smpte)),
    ph_words("CCIF %s", percent(imd_total(&measured->ccif)).text)};
  *headlines++ = aliasing(measured);
  *headlines++ = noise(probe);
  *headlines = (CliHeadline){"Dynamic range",
                             decibels(measured->dynamic_range_db, 1, "dB"),
                             ph_words("CCIR-RMS weighted")};
}
