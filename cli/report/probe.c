// The report for people.

#include "cli/report/probe.h"

#include "cli/analysis/comparison.h"
#include "cli/report/echo.h"
#include "cli/report/table.h"
#include "core/math/constants.h"

#include <math.h>
#include <stdio.h>

/// Text for a figure in dB.
static PhWords
decibels(double db, const char* unit)
{
  // The sum turns a negative zero into zero.
  return isnan(db) ? ph_words("undefined")
                   : ph_words("%.2f %s", round(100.0 * db) / 100.0 + 0.0, unit);
}

static void
print_source(const CliProbe* probe)
{
  const CliProbeReply* const reply = &probe->reply;
  const PhProbeReply* const found = &reply->found;
  if (reply->channel > 0) {
    cli_print_field("File", "%s, channel %d, sampled at %g Hz", reply->name,
                    reply->channel, found->rate_hz);
  } else {
    cli_print_field("Device", "%s", reply->name);
  }
  if (probe->model) {
    cli_print_path(probe->model);
  }
  cli_print_field("Signal", "up to %g dBFS, made at %g Hz",
                  found->signal.level_db, found->signal.rate_hz);
  cli_print_field("Band", "%g to %g Hz; THD+N is %s",
                  ph_meter_band_low_hz(&probe->band),
                  ph_meter_band_top_hz(&probe->band, found->rate_hz),
                  ph_weighting_label(probe->band.weighting));
  if (cli_probe_clock_ppm(reply) != 0.0) {
    cli_print_field("Clock", "%+.1f ppm, which the figures leave out",
                    cli_probe_clock_ppm(reply));
  }
}

static void
print_response(const CliProbe* probe)
{
  const PhProbe* const measured = &probe->measured;
  const PhProbeGain* const middle = cli_probe_main_gain(probe);
  const PhProbeGain* lowest = NULL;
  const PhProbeGain* highest = NULL;
  for (int i = 0; i < measured->response_count; ++i) {
    const PhProbeGain* const point = &measured->response[i];
    const double gain = cabs(point->gain);
    if (!isnan(gain)) {
      lowest = lowest && cabs(lowest->gain) <= gain ? lowest : point;
      highest = highest && cabs(highest->gain) >= gain ? highest : point;
    }
  }

  cli_print_field("Gain", "%s at %g Hz, for a tone at %g dBFS",
                  decibels(ph_to_db(cabs(middle->gain)), "dB").text,
                  middle->freq_hz, cli_probe_response_level_db(probe));
  if (lowest && highest) {
    cli_print_field(
      "", "from %s at %g Hz to %s at %g Hz",
      decibels(ph_to_db(cabs(lowest->gain)), "dB").text, lowest->freq_hz,
      decibels(ph_to_db(cabs(highest->gain)), "dB").text, highest->freq_hz);
  }
}

static void
print_aliasing(const CliProbe* probe)
{
  const PhProbeTone* const tone = probe->measured.worst_aliasing;
  if (!tone) {
    cli_print_field("Alias", "undefined");
    return;
  }
  cli_print_field("Alias", "%.2f dBFS at %.0f Hz, from a tone at %g Hz%s",
                  ph_to_db(tone->measurement.spur_amplitude),
                  tone->measurement.spur_hz, tone->part.freq_hz,
                  ph_probe_is_clear(tone->measurement.spur_amplitude,
                                    probe->measured.silence_spur)
                    ? ""
                    : "; the hum or noise in silence is about as high");
}

static void
print_imd(const PhProbeImd* imd, PhImdTest test, const PhImd* predicted)
{
  const char* const label = ph_imd_spec(test)->label;
  if (!imd->found || isnan(imd->figures.total)) {
    cli_print_field(label, "undefined");
    return;
  }
  cli_print_field(label, "%.4g%% (%.2f dB), with a floor of %.1f dB%s%s",
                  100.0 * imd->figures.total, ph_to_db(imd->figures.total),
                  ph_to_db(imd->floor), predicted ? "; predicted " : "",
                  predicted ? decibels(ph_to_db(predicted->total), "dB").text
                            : "");
}

static void
print_noise(const CliProbe* probe)
{
  if (cli_probe_noise_db(probe, PH_WEIGHTING_NONE) <= PH_FLOOR_DB) {
    cli_print_field("Noise", "under %g dBFS", PH_FLOOR_DB);
  } else {
    cli_print_field("Noise", "%.2f dBFS; %.2f A-weighted; %.2f CCIR-RMS",
                    cli_probe_noise_db(probe, PH_WEIGHTING_NONE),
                    cli_probe_noise_db(probe, PH_WEIGHTING_A),
                    cli_probe_noise_db(probe, PH_WEIGHTING_CCIR_RMS));
  }
  cli_print_field("Range", "%s (the dynamic range, CCIR-RMS weighted)",
                  decibels(probe->measured.dynamic_range_db, "dB").text);
}

/// A figure that does not stand clear of its floor goes in brackets.
static void
add_ratio(CliTable* table, double ratio, double floor, int decimals)
{
  if (isfinite(ratio) && !ph_probe_is_clear(ratio, floor)) {
    cli_table_text(table, ph_words("(%.0f)", ph_to_db(ratio)).text);
  } else {
    cli_table_text(table, isfinite(ratio)
                            ? ph_words("%.*f", decimals, ph_to_db(ratio)).text
                            : "-");
  }
}

static void
print_steps(CliProbeSteps steps)
{
  const CliColumn columns[] = {
    {NULL, steps.over_freq ? "Hz" : "dBFS", CLI_CELL_DIGITS, 6},
    {NULL, "gain", CLI_CELL_FIXED, 2},
    {NULL, "THD %", CLI_CELL_DIGITS, 3},
    {NULL, "THD", CLI_CELL_FIXED, 2},
    {NULL, steps.predicted ? "pred" : NULL, CLI_CELL_FIXED, 2},
    {NULL, "THD+N", CLI_CELL_FIXED, 1},
    {NULL, "H2", CLI_CELL_FIXED, 1},
    {NULL, "H3", CLI_CELL_FIXED, 1},
    {NULL, "H4", CLI_CELL_FIXED, 1},
    {NULL, "H5", CLI_CELL_FIXED, 1}};
  CliTable* const table =
    cli_table_new(columns, sizeof columns / sizeof *columns);
  for (int i = 0; i < steps.count; ++i) {
    const PhProbeTone* const tone = &steps.tones[i];
    const CliProbeFigures figures = cli_probe_figures(tone);
    const CliLevels levels = cli_measured_levels(&tone->measurement);
    cli_table_number(table, steps.over_freq ? tone->part.freq_hz
                                            : tone->part.level_db);
    cli_table_number(table, levels.db[1] - tone->part.level_db);
    cli_table_number(table, 100.0 * figures.thd);
    add_ratio(table, figures.thd, figures.thd_floor, 2);
    cli_table_number(table,
                     steps.predicted ? ph_to_db(steps.predicted[i].thd) : 0.0);
    cli_table_number(table, ph_to_db(figures.thdn));
    for (int k = 2; k <= PH_PROBE_HARMONICS; ++k) {
      add_ratio(table, ph_from_db(levels.db[k] - levels.db[1]),
                tone->floors[k] / ph_from_db(levels.db[1]), 1);
    }
  }
  cli_table_print(table, false);
}

void
cli_print_probe(const CliProbe* probe)
{
  const CliProbeReply* const reply = &probe->reply;
  const double latency = cli_probe_latency_frames(reply);
  print_source(probe);
  putchar('\n');
  cli_print_field(
    "Delay", "%.*f frame%s (%.3f ms) of latency%s; %s",
    latency == round(latency) ? 0 : 2, latency, latency == 1.0 ? "" : "s",
    1e3 * latency / reply->found.rate_hz,
    reply->channel > 0 ? " and lead-in" : "", cli_probe_polarity_label(probe));
  print_response(probe);
  print_aliasing(probe);
  print_imd(&probe->measured.smpte, PH_IMD_SMPTE,
            probe->model ? &probe->predicted.smpte : NULL);
  print_imd(&probe->measured.ccif, PH_IMD_CCIF,
            probe->model ? &probe->predicted.ccif : NULL);
  print_noise(probe);

  printf("\nAgainst level, at %g Hz\n", PH_PROBE_REFERENCE_HZ);
  print_steps(cli_probe_steps(probe, false));
  printf("\nAgainst frequency, at %g dBFS\n", reply->found.signal.level_db);
  print_steps(cli_probe_steps(probe, true));
  puts(
    "\nFigures are in dB, and distortion is relative to the fundamental. One "
    "in\nbrackets is within 10 dB of its noise floor.");
}
