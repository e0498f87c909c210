#include "cli/analysis/probe.h"

#include "core/math/constants.h"
#include "core/math/line_search.h"
#include "core/predict/imd_predict.h"
#include "core/predict/predictor.h"

#include <math.h>

/// A model's filters move its impulse response's peak by less than this.
#define MAX_MODEL_DELAY_SECONDS 0.005

/// A crystal changes its rate by less than this share within a minute.
#define MAX_CLOCK_DRIFT 5e-6

static const PhPrediction*
predict_tone(PhPredictor* predictor,
             const CliProbe* probe,
             double level_db,
             double freq_hz)
{
  PhTone tone = ph_tone_default();
  tone.freq_hz = freq_hz;
  tone.amplitude = ph_from_db(level_db);
  return ph_predictor_run_without_ideal(predictor, &tone, &probe->model->path);
}

static void
predict_steps(PhPredictor* predictor,
              const CliProbe* probe,
              CliProbeSteps steps,
              PhSpectrum* spectra)
{
  const double top_hz =
    ph_meter_band_top_hz(&probe->band, probe->reply.found.rate_hz);
  for (int i = 0; i < steps.count; ++i) {
    const PhProbePart* const part = &steps.tones[i].part;
    const int in_band = ph_band_count(part->freq_hz, top_hz);
    PhSpectrum* const spectrum = &spectra[i];
    ph_spectrum_copy(
      spectrum, &predict_tone(predictor, probe, part->level_db, part->freq_hz)
                   ->predicted);
    spectrum->count = in_band < spectrum->count ? in_band : spectrum->count;
    ph_spectrum_update_thd(spectrum);
  }
}

/// How badly the predicted phases match the measured, if they come this early.
static double
phase_mismatch(void* context, double seconds)
{
  const CliProbe* const probe = context;
  double complex sum = 0.0;
  for (int i = 0; i < probe->measured.response_count; ++i) {
    const PhProbeGain* const point = &probe->measured.response[i];
    const double complex product = conj(point->gain) *
                                   probe->predicted.response[i] *
                                   ph_cis(PH_TAU * point->freq_hz * seconds);
    sum += isnan(creal(product)) ? 0.0 : product;
  }
  return -fabs(creal(sum));
}

static void
predict_response(PhPredictor* predictor, CliProbe* probe)
{
  const PhProbeGain* const points = probe->measured.response;
  const double level_db = cli_probe_response_level_db(probe);
  double complex* const gains = probe->predicted.response;
  for (int i = 0; i < probe->measured.response_count; ++i) {
    const PhPrediction* const tone =
      predict_tone(predictor, probe, level_db, points[i].freq_hz);
    gains[i] =
      tone->predicted.h[1] * ph_cis(tone->phase_rad) / ph_from_db(level_db);
  }

  // A model says nothing of a device's delay, so the best one is taken. The
  // scan has four steps to a cycle of the highest tone.
  const double most = MAX_MODEL_DELAY_SECONDS;
  const double seconds =
    ph_line_search_scan(phase_mismatch, probe, -most, most,
                        (int)(8.0 * most * PH_BAND_HIGH_HZ), 1e-10);
  for (int i = 0; i < probe->measured.response_count; ++i) {
    gains[i] *= ph_cis(PH_TAU * points[i].freq_hz * seconds);
  }
}

static void
predict(CliProbe* probe)
{
  const PhProbeReply* const reply = &probe->reply.found;
  const PhPath* const path = &probe->model->path;
  const double peak = ph_from_db(reply->signal.level_db);
  CliProbePrediction* const predicted = &probe->predicted;
  PhPredictor* const predictor = cli_need(ph_predictor_new(reply->rate_hz));
  predict_response(predictor, probe);
  predict_steps(predictor, probe, cli_probe_steps(probe, false),
                predicted->by_level);
  predict_steps(predictor, probe, cli_probe_steps(probe, true),
                predicted->by_freq);
  if (probe->measured.smpte.sent) {
    predicted->smpte = ph_imd_predict(predictor, PH_IMD_SMPTE, peak, path).imd;
  }
  if (probe->measured.ccif.sent) {
    predicted->ccif = ph_imd_predict(predictor, PH_IMD_CCIF, peak, path).imd;
  }
  ph_predictor_free(predictor);
}

static int
count_steady(const PhProbeTone* tones, int count)
{
  int steady = 0;
  for (int i = 0; i < count; ++i) {
    steady += tones[i].measurement.state == PH_TONE_STEADY;
  }
  return steady;
}

/// Samples that were lost or added move the last marker, but no tone's pitch.
static void
warn_of_slips(const CliProbe* probe)
{
  const PhProbeTone* const tone = cli_probe_main_tone(probe);
  const PhMeasurement* const measurement = &tone->measurement;
  const double error = measurement->spectrum.freq_hz / tone->part.freq_hz - 1.0;
  if (measurement->state == PH_TONE_STEADY && measurement->flutter == 0.0 &&
      cli_probe_clock_ppm(&probe->reply) != 0.0 &&
      fabs(error) > MAX_CLOCK_DRIFT) {
    cli_warn("the reply is %.1f ms %s than its pitch implies; it has %s "
             "samples, or its speed drifts, so the latency and phase are rough",
             1e3 * fabs(error) * probe->reply.found.signal.seconds,
             error < 0.0 ? "shorter" : "longer",
             error < 0.0 ? "lost" : "gained");
  }
}

static void
warn_of_imd(const PhProbeImd* imd, PhImdTest test)
{
  if (!imd->sent) {
    cli_warn("the %s test is left out, since it needs a rate of %g Hz",
             ph_imd_spec(test)->label, ph_imd_min_rate_hz(test));
  } else if (!imd->found) {
    cli_warn("the two tones of the %s test did not both come back steady",
             ph_imd_spec(test)->label);
  }
}

bool
cli_probe_analyse(CliProbe* probe)
{
  PhProbe* const measured = &probe->measured;
  cli_need(ph_probe_measure(measured, &probe->reply.found, &probe->band)
             ? probe
             : NULL);

  const int tones =
    measured->response_count + measured->level_count + measured->loud_count;
  int steady = count_steady(measured->by_level, measured->level_count) +
               count_steady(measured->by_freq, measured->loud_count);
  for (int i = 0; i < measured->response_count; ++i) {
    steady += !isnan(creal(measured->response[i].gain));
  }
  if (steady == 0) {
    return CLI_FAIL("the reply of %s holds none of the tones that were sent; "
                    "check that it passes audio, and keeps its pitch and pace",
                    probe->reply.name);
  }
  if (steady < tones) {
    cli_warn("%d of %d tones have no figures, since they were lost in noise or "
             "did not hold steady",
             tones - steady, tones);
  }
  if (!isnan(measured->dropout_seconds)) {
    cli_warn("a tone breaks %.2f s into the reply; a dropout or a click there "
             "counts as noise and aliasing",
             measured->dropout_seconds +
               probe->reply.skipped / probe->reply.found.rate_hz);
  }
  if (cli_probe_flutters(probe)) {
    probe->reply.found.polarity = 0;
    cli_warn("the reply has wow or flutter, so its polarity and phase are "
             "unknown, and its latency is rough");
  } else if (probe->reply.found.polarity == 0) {
    cli_warn("the reply shows no clear impulse response, so its polarity is "
             "unknown, and its latency and phase are rough");
  }
  warn_of_slips(probe);
  warn_of_imd(&measured->smpte, PH_IMD_SMPTE);
  warn_of_imd(&measured->ccif, PH_IMD_CCIF);

  if (probe->model) {
    predict(probe);
  }
  return true;
}

CliProbeSteps
cli_probe_steps(const CliProbe* probe, bool over_freq)
{
  const PhProbe* const measured = &probe->measured;
  CliProbeSteps steps =
    over_freq ? (CliProbeSteps){true, measured->freq_count, measured->by_freq,
                                probe->predicted.by_freq}
              : (CliProbeSteps){false, measured->level_count,
                                measured->by_level, probe->predicted.by_level};
  steps.predicted = probe->model ? steps.predicted : NULL;
  return steps;
}

const PhProbeTone*
cli_probe_main_tone(const CliProbe* probe)
{
  return &probe->measured.by_level[probe->measured.level_count - 1];
}

const PhProbeGain*
cli_probe_main_gain(const CliProbe* probe)
{
  const PhProbeGain* const points = probe->measured.response;
  const PhProbeGain* nearest = points;
  for (int i = 1; i < probe->measured.response_count; ++i) {
    if (fabs(points[i].freq_hz - PH_PROBE_REFERENCE_HZ) <
        fabs(nearest->freq_hz - PH_PROBE_REFERENCE_HZ)) {
      nearest = &points[i];
    }
  }
  return nearest;
}

bool
cli_probe_flutters(const CliProbe* probe)
{
  const PhMeasurement* const tone = &cli_probe_main_tone(probe)->measurement;
  // An echo that sets in bends a tone's phase too, but leaves the markers
  // alone.
  return tone->state == PH_TONE_STEADY && ph_measurement_flutters(tone) &&
         cli_probe_clock_ppm(&probe->reply) != 0.0;
}

const char*
cli_probe_polarity_label(const CliProbe* probe)
{
  static const char* const labels[] = {"inverted", "polarity unknown",
                                       "not inverted"};
  return labels[probe->reply.found.polarity + 1];
}

double
cli_probe_response_level_db(const CliProbe* probe)
{
  return ph_probe_first_part(&probe->reply.found.signal, PH_PROBE_RESPONSE)
    ->level_db;
}

double
cli_probe_noise_db(const CliProbe* probe, PhWeighting weighting)
{
  return ph_to_db(sqrt(probe->measured.noise_powers[weighting]));
}

CliProbeFigures
cli_probe_figures(const PhProbeTone* tone)
{
  const PhMeasurement* const measurement = &tone->measurement;
  const double none = (double)NAN;
  return measurement->state == PH_TONE_STEADY
           ? (CliProbeFigures){measurement->spectrum.thd,
                               ph_probe_thd_floor(tone),
                               ph_measurement_thdn(measurement),
                               ph_probe_thdn_floor(tone)}
           : (CliProbeFigures){none, none, none, none};
}
