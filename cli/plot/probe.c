#include "cli/plot/probe.h"

#include "cli/analysis/comparison.h"
#include "cli/plot/points.h"
#include "core/math/constants.h"

#include <math.h>
#include <stdlib.h>

#define CHARTS 6
#define MAX_SERIES 16

/// A chart of distortion reaches no further than this below its highest point.
#define DEPTH_DB 110.0

/// Further down, a spectrum shows the rounding of its own transform.
#define SPECTRUM_DEPTH_DB 160.0

/// A chart with all that it points to.
typedef struct {
  PhChart chart;
  PhWords subtitle;
  PhSeries series[MAX_SERIES];
  CliPoints lists[MAX_SERIES];
} Panel;

/// Starts a series, and returns its empty list of points.
static CliPoints*
add_series(Panel* panel, PhSeries style)
{
  panel->series[panel->chart.series_count] = style;
  return &panel->lists[panel->chart.series_count++];
}

/// Measured points are joined by a line, unless that stands for a prediction.
static PhSeries
measured_style(PhSeries style, bool predicted)
{
  style.line = predicted ? PH_LINE_NONE : style.line;
  style.marker = predicted ? PH_MARKER_CIRCLE : PH_MARKER_DOT;
  style.marker_size = predicted ? 6.5 : 4.0;
  return style;
}

static PhAxis
band_axis(const CliProbe* probe)
{
  PhAxis axis = cli_step_axis(true);
  axis.min = PH_BAND_LOW_HZ;
  axis.max = fmin(PH_BAND_HIGH_HZ, 0.5 * probe->reply.found.rate_hz);
  return axis;
}

/// The angle of `gain` that is nearest to `near_deg`.
static double
unwrapped_deg(double complex gain, double near_deg)
{
  return near_deg + remainder(carg(gain) * (180.0 / PH_PI) - near_deg, 360.0);
}

static void
draw_response(Panel* gain, Panel* phase, const CliProbe* probe)
{
  const PhSeries measured =
    measured_style((PhSeries){.name = probe->model ? "Measured" : NULL,
                              .ink = PH_INK_MEASURED,
                              .line = PH_LINE_SOLID},
                   probe->model);
  CliPoints* const gains = add_series(gain, measured);
  CliPoints* const phases = add_series(phase, measured);
  if (probe->model) {
    add_series(gain, cli_level_style(0));
    add_series(phase, cli_level_style(0));
  }

  const bool flutters = cli_probe_flutters(probe);
  double last_deg = probe->reply.found.polarity < 0 ? 180.0 : 0.0;
  for (int i = 0; i < probe->measured.response_count; ++i) {
    const PhProbeGain* const point = &probe->measured.response[i];
    const double degrees = unwrapped_deg(point->gain, last_deg);
    last_deg = isnan(degrees) ? last_deg : degrees;
    cli_points_add(gains, point->freq_hz, ph_to_db(cabs(point->gain)));
    cli_points_add(phases, point->freq_hz, flutters ? (double)NAN : degrees);
    if (probe->model) {
      const double complex predicted = probe->predicted.response[i];
      cli_points_add(&gains[1], point->freq_hz,
                     cli_shown_db(ph_to_db(cabs(predicted))));
      cli_points_add(&phases[1], point->freq_hz,
                     unwrapped_deg(predicted, last_deg));
    }
  }

  gain->chart.title = "Frequency response";
  gain->subtitle =
    ph_words("Tones at %s dBFS",
             ph_format_digits(cli_probe_response_level_db(probe), 4).text);
  gain->chart.y = cli_decibel_axis("Gain", "dB", gains, 2);
  phase->chart.title = "Phase";
  phase->subtitle = ph_words(flutters ? "Wow or flutter hides it"
                                      : "With the latency taken out");
  phase->chart.y = cli_decibel_axis("Phase", "degrees", phases, 2);
  gain->chart.x = phase->chart.x = band_axis(probe);
}

/// Entry `k` of the levels in dB from the fundamental: the THD or a harmonic.
static double
relative_db(const CliLevels* levels, int k)
{
  return k == 0 ? cli_shown_db(levels->db[0])
                : cli_shown_db(levels->db[k]) - levels->db[1];
}

static double
step_x(CliProbeSteps steps, int i)
{
  return steps.over_freq ? steps.tones[i].part.freq_hz
                         : steps.tones[i].part.level_db;
}

/// Adds the THD, for a `k` of 0, or a harmonic where it is clear of its floor.
static void
add_distortion(Panel* panel, CliProbeSteps steps, int k)
{
  PhSeries style =
    k > 0
      ? cli_level_style(k)
      : (PhSeries){.name = "THD", .ink = PH_INK_STRONG, .line = PH_LINE_SOLID};
  style.line_width = k > 0 ? 1.3 : 2.0;
  CliPoints* const measured =
    add_series(panel, measured_style(style, steps.predicted));
  for (int i = 0; i < steps.count; ++i) {
    const PhProbeTone* const tone = &steps.tones[i];
    const CliLevels levels = cli_measured_levels(&tone->measurement);
    const bool shown =
      k == 0 || ph_probe_is_clear(ph_from_db(levels.db[k]), tone->floors[k]);
    cli_points_add(measured, step_x(steps, i),
                   shown ? relative_db(&levels, k) : (double)NAN);
  }

  if (steps.predicted) {
    style.name = NULL;
    style.line = PH_LINE_SOLID;
    CliPoints* const predicted = add_series(panel, style);
    for (int i = 0; i < steps.count; ++i) {
      const CliLevels levels = cli_levels(&steps.predicted[i]);
      cli_points_add(predicted, step_x(steps, i), relative_db(&levels, k));
    }
  }
}

static void
draw_steps(Panel* panel, const CliProbe* probe, bool over_freq)
{
  const CliProbeSteps steps = cli_probe_steps(probe, over_freq);
  CliPoints* const thdn = add_series(panel, (PhSeries){.name = "THD+N",
                                                       .ink = PH_INK_MEASURED,
                                                       .line = PH_LINE_SOLID,
                                                       .line_width = 4.0});
  add_distortion(panel, steps, 0);
  for (int k = 2; k < CLI_LEVELS; ++k) {
    add_distortion(panel, steps, k);
  }
  for (int i = 0; i < steps.count; ++i) {
    cli_points_add(thdn, step_x(steps, i),
                   ph_to_db(cli_probe_figures(&steps.tones[i]).thdn));
  }

  // The floors do not set the range, since they may lie far below the rest.
  PhAxis* const y = &panel->chart.y;
  *y = cli_decibel_axis("Relative to the fundamental", "dB", panel->lists,
                        (size_t)panel->chart.series_count);
  y->max += 0.04 * (y->max - y->min);
  y->min = fmax(y->min, y->max - DEPTH_DB);
  CliPoints* const noise = add_series(
    panel,
    (PhSeries){.name = "Noise", .ink = PH_INK_GREY, .line = PH_LINE_DASHED});
  CliPoints* const floor = add_series(
    panel, (PhSeries){
             .name = "THD floor", .ink = PH_INK_GREY, .line = PH_LINE_DOTTED});
  CliPoints* const harmonic_floor =
    add_series(panel, (PhSeries){.name = "H2 floor",
                                 .ink = PH_INK_GREY,
                                 .line = PH_LINE_SOLID,
                                 .line_width = 0.8});
  for (int i = 0; i < steps.count; ++i) {
    const PhProbeTone* const tone = &steps.tones[i];
    const CliProbeFigures figures = cli_probe_figures(tone);
    cli_points_add(harmonic_floor, step_x(steps, i),
                   cli_shown_db(ph_to_db(tone->floors[2])) -
                     cli_measured_levels(&tone->measurement).db[1]);
    cli_points_add(noise, step_x(steps, i), ph_to_db(figures.thdn_floor));
    cli_points_add(floor, step_x(steps, i), ph_to_db(figures.thd_floor));
  }

  const double level_db = probe->reply.found.signal.level_db;
  panel->chart.title =
    over_freq ? "Distortion against frequency" : "Distortion against level";
  panel->subtitle = ph_words(
    "At %s %s; %s",
    ph_format_digits(over_freq ? level_db : PH_PROBE_REFERENCE_HZ, 4).text,
    over_freq ? "dBFS" : "Hz",
    steps.predicted ? "circles are measured, and thin lines predicted"
                    : "a harmonic that is lost in noise is left out");
  panel->chart.x = cli_step_axis(over_freq);
  panel->chart.x.min = over_freq ? PH_BAND_LOW_HZ : step_x(steps, 0) - 1.0;
  panel->chart.x.max = over_freq ? 0.5 * PH_BAND_HIGH_HZ : level_db + 1.0;
}

/// Adds the spectrum of the reply from `start` seconds into the signal.
static void
add_spectrum(CliPoints* points,
             const CliProbe* probe,
             double start,
             double seconds)
{
  const PhProbeReply* const reply = &probe->reply.found;
  const size_t frames = (size_t)(seconds * reply->frames_per_second);
  double* const samples = cli_alloc(frames, sizeof *samples);
  ph_probe_reply_copy(reply, round(ph_probe_reply_frame(reply, start)), frames,
                      samples);
  cli_points_add_spectrum(points, samples, frames, reply->frames_per_second,
                          ph_meter_band_top_hz(&probe->band, reply->rate_hz));
  free(samples);
}

/// The spectrum of a tone over that of the silence, with its harmonics and its
/// largest other line marked.
static void
draw_spectrum(Panel* panel, const CliProbe* probe, const PhProbeTone* tone)
{
  const PhProbeReply* const reply = &probe->reply.found;
  const PhProbePart* const part = &tone->part;
  const PhMeasurement* const measurement = &tone->measurement;
  const double seconds = part->read_end - part->read_start;
  const PhSeries line = {
    .ink = PH_INK_MEASURED, .line = PH_LINE_SOLID, .line_width = 0.8};
  add_spectrum(add_series(panel, line), probe, part->read_start, seconds);
  PhAxis* const y = &panel->chart.y;
  *y = cli_level_axis(panel->lists, 1);
  y->min = fmax(y->min, y->max - SPECTRUM_DEPTH_DB);

  if (cli_probe_noise_db(probe, PH_WEIGHTING_NONE) > y->min) {
    PhSeries style = line;
    style.name = "Silence";
    style.ink = PH_INK_GREY;
    add_spectrum(
      add_series(panel, style), probe,
      ph_probe_first_part(&reply->signal, PH_PROBE_SILENCE)->read_start,
      seconds);
  }
  panel->subtitle = ph_words("%g Hz at %s dBFS", part->freq_hz,
                             ph_format_digits(part->level_db, 4).text);
  if (measurement->state == PH_TONE_STEADY) {
    panel->subtitle = ph_words(
      "%s; the largest other line is %s dBFS at %.0f Hz", panel->subtitle.text,
      ph_format_fixed(ph_to_db(measurement->spur_amplitude), 1).text,
      measurement->spur_hz);
    CliPoints* const harmonics =
      add_series(panel, (PhSeries){.name = "Harmonics",
                                   .ink = PH_INK_STRONG,
                                   .marker = PH_MARKER_DOT,
                                   .marker_size = 4.0});
    for (int k = 1; k <= measurement->spectrum.count; ++k) {
      cli_points_add(harmonics, k * part->freq_hz,
                     cli_harmonic_db(&measurement->spectrum, k));
    }
    cli_points_add(add_series(panel, (PhSeries){.name = "Largest other line",
                                                .ink = PH_INK_RED,
                                                .marker = PH_MARKER_DIAMOND}),
                   measurement->spur_hz, ph_to_db(measurement->spur_amplitude));
  }

  panel->chart.x = band_axis(probe);
  panel->chart.x.max = ph_meter_band_top_hz(&probe->band, reply->rate_hz);
}

static void
draw_spectra(Panel* middle, Panel* high, const CliProbe* probe)
{
  const PhProbe* const measured = &probe->measured;
  draw_spectrum(middle, probe, cli_probe_main_tone(probe));
  middle->chart.title = "Spectrum";

  draw_spectrum(high, probe,
                measured->worst_aliasing
                  ? measured->worst_aliasing
                  : &measured->by_freq[measured->loud_count - 1]);
  high->chart.title = "Spectrum with the worst aliasing";
  high->chart.x.log = false;
  high->chart.x.min = 0.0;
}

static char*
describe(const CliProbe* probe, bool with_name)
{
  const PhProbeReply* const reply = &probe->reply.found;
  const CliSetup* const model = probe->model;
  const CliCaption curve =
    model ? cli_curve_caption(&model->path) : (CliCaption){""};
  return cli_format(
    "%s%sProbed by Polyharm at %g kHz, up to %s dBFS, from %g Hz to %g kHz%s%s",
    with_name ? probe->reply.name : "", with_name ? ". " : "",
    1e-3 * reply->rate_hz, ph_format_digits(reply->signal.level_db, 4).text,
    ph_meter_band_low_hz(&probe->band),
    1e-3 * ph_meter_band_top_hz(&probe->band, reply->rate_hz),
    model ? ". Predicted from: " : "",
    probe->preset ? cli_base_name(probe->preset) : curve.text);
}

bool
cli_plot_probe(const char* file, const char* title, const CliProbe* probe)
{
  Panel* const panels = cli_alloc(CHARTS, sizeof *panels);
  draw_response(&panels[0], &panels[1], probe);
  draw_steps(&panels[2], probe, false);
  draw_steps(&panels[3], probe, true);
  draw_spectra(&panels[4], &panels[5], probe);

  PhChart charts[CHARTS];
  for (int i = 0; i < CHARTS; ++i) {
    Panel* const panel = &panels[i];
    for (int j = 0; j < panel->chart.series_count; ++j) {
      panel->series[j] = cli_points_series(&panel->lists[j], panel->series[j]);
    }
    charts[i] = panel->chart;
    charts[i].subtitle = panel->subtitle.text;
    charts[i].series = panel->series;
  }

  CliHeadline headlines[CLI_PROBE_HEADLINES];
  cli_probe_headlines(probe, headlines);
  char* const subtitle = describe(probe, title != NULL);
  const bool written = cli_canvas_write_page(
    file, &(CliPage){title ? title : probe->reply.name, subtitle, headlines,
                     CLI_PROBE_HEADLINES, charts, CHARTS});
  free(subtitle);
  for (int i = 0; i < CHARTS; ++i) {
    cli_points_free(panels[i].lists, MAX_SERIES);
  }
  free(panels);
  return written;
}
