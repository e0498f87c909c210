#include "cli/analysis/comparison.h"

#include "cli/audio/engine.h"
#include "cli/base/progress.h"
#include "core/dsp/generator.h"
#include "core/math/constants.h"
#include "core/measure/steady.h"

#include <math.h>
#include <stdlib.h>

#define BLOCK_FRAMES 2048U

/// A tone is measured in one frame of up to this length, or else in many.
#define FRAME_SECONDS 1.0

/// An engine, and what measures its output from frame `first` to frame `end`.
typedef struct {
  PhEngine* engine;
  PhMeter* meter;
  PhMeterOptions options;
  PhSteady* finder; ///< For many frames
  double* frame;    ///< For one
  uint64_t position;
  uint64_t first;
  uint64_t end;
} EngineRun;

static EngineRun
run_start(const CliSetup* setup, bool exact, double start, double seconds)
{
  const double rate_hz = setup->rate_hz;
  const size_t length = (size_t)round(seconds * rate_hz);
  EngineRun run = {.engine = cli_engine_new(&setup->path, rate_hz, 1),
                   .meter = cli_need(ph_steady_meter_new(rate_hz)),
                   .options = {.freq_hz = setup->tone.freq_hz, .exact = exact}};
  run.first = (uint64_t)round(start * rate_hz) + ph_engine_latency(run.engine);
  run.end = run.first + length;
  if (exact && seconds <= FRAME_SECONDS) {
    run.frame = cli_alloc(length, sizeof(double));
  } else {
    run.finder = cli_need(ph_steady_new(run.meter, rate_hz, &run.options));
  }
  return run;
}

/// Takes a whole block of input. Returns whether it needs more.
static bool
run_feed(EngineRun* run, const double* input, size_t stride)
{
  float block[BLOCK_FRAMES];
  for (size_t i = 0; i < BLOCK_FRAMES; ++i) {
    block[i] = (float)input[i * stride];
  }
  cli_engine_run(run->engine, block, BLOCK_FRAMES);

  double wanted[BLOCK_FRAMES];
  size_t count = 0;
  for (size_t i = 0; i < BLOCK_FRAMES; ++i, ++run->position) {
    if (run->position < run->first || run->position >= run->end) {
      continue;
    }
    if (run->frame) {
      run->frame[run->position - run->first] = (double)block[i];
    } else {
      wanted[count++] = (double)block[i];
    }
  }
  if (count > 0) {
    ph_steady_feed(run->finder, wanted, count, 1);
  }
  return run->position < run->end;
}

static void
run_finish(EngineRun* run, CliFileTone* output)
{
  PhMeasurement* const measurement = &output->measurement;
  if (run->frame) {
    const size_t length = (size_t)(run->end - run->first);
    cli_keep_samples(output, run->frame, length);
    *measurement = *ph_meter_run(run->meter, run->frame, length, &run->options);
  } else {
    const PhMainTone* const result = ph_steady_finish(run->finder);
    cli_keep_samples(output, result->tone.samples, result->tone.sample_count);
    *measurement = result->tone.measurement;
    if (result->status != PH_STEADY_FOUND) {
      measurement->state =
        result->status == PH_STEADY_SILENT ? PH_TONE_SILENT : PH_TONE_UNSTEADY;
    }
  }
  free(run->frame);
  ph_steady_free(run->finder);
  ph_meter_free(run->meter);
  ph_engine_free(run->engine);
}

bool
cli_check_comparable(const CliSetup* setup)
{
  const PhWave wave = setup->tone.wave;
  return !setup->path.delta ||
         (wave != PH_WAVE_SINE && wave != PH_WAVE_BURST) ||
         CLI_FAIL("delta takes the fundamental out of a sine, so there is no "
                  "THD to compare; turn it off");
}

void
cli_predict(const CliSetup* setup, PhPrediction* prediction)
{
  PhPredictor* const predictor = cli_need(ph_predictor_new(setup->rate_hz));
  *prediction = *ph_predictor_run(predictor, &setup->tone, &setup->path);
  ph_predictor_free(predictor);
}

void
cli_run_tone(const CliSetup* setup, CliFileTone* output)
{
  PhTone tone = setup->tone;
  tone.wave = tone.wave == PH_WAVE_BURST ? PH_WAVE_SINE : tone.wave;
  PhGenerator* const generator = cli_alloc(1, sizeof *generator);
  ph_generator_start(generator, &tone, setup->rate_hz);

  // Only a length that was asked for shows progress: a sweep shows its own.
  const bool asked = setup->seconds > 0.0;
  EngineRun run =
    run_start(setup, true, ph_path_settle_seconds(&setup->path, setup->rate_hz),
              asked ? setup->seconds : FRAME_SECONDS);
  double block[BLOCK_FRAMES];
  do {
    ph_generator_run(generator, block, BLOCK_FRAMES);
    if (asked) {
      cli_progress("Comparing", (double)run.position, (double)run.end);
    }
  } while (run_feed(&run, block, 1));

  if (asked) {
    cli_progress_end();
  }
  run_finish(&run, output);
  free(generator);
}

void
cli_measure_tone(const CliSetup* setup, PhMeasurement* measurement)
{
  CliFileTone* const output = cli_alloc(1, sizeof *output);
  cli_run_tone(setup, output);
  *measurement = output->measurement;
  free(output->samples);
  free(output);
}

bool
cli_run_file_tone(const PhPath* path, CliReader* reader, CliFileTone* tone)
{
  if (!cli_reader_rewind(reader)) {
    return false;
  }

  const CliAudioInfo* const info = cli_reader_info(reader);
  const size_t channels = (size_t)info->channels;
  const CliSetup setup = {
    .tone = {.freq_hz = tone->measurement.spectrum.freq_hz},
    .path = *path,
    .rate_hz = info->rate_hz};
  EngineRun run = run_start(&setup, false, tone->start_seconds, tone->seconds);
  double* const block = cli_alloc(BLOCK_FRAMES * channels, sizeof(double));
  do {
    const size_t frames = cli_reader_read(reader, block, BLOCK_FRAMES);
    for (size_t i = frames * channels; i < BLOCK_FRAMES * channels; ++i) {
      block[i] = 0.0;
    }
    cli_progress("Comparing", (double)run.position, (double)run.end);
  } while (run_feed(&run, block + tone->channel - 1, channels));

  cli_progress_end();
  run_finish(&run, tone);
  free(block);
  return !cli_reader_failed(reader);
}

/// Whether two spectra agree harmonic by harmonic, to within a tolerance on
/// their total. This stands in for the THD where there is no fundamental.
static bool
same_harmonics(const PhSpectrum* predicted,
               const PhSpectrum* measured,
               double tolerance_db)
{
  double power = 0.0;
  double error = 0.0;
  for (int k = 1; k <= predicted->count && k <= measured->count; ++k) {
    const double difference = cabs(measured->h[k]) - cabs(predicted->h[k]);
    power += ph_norm(predicted->h[k]);
    error += difference * difference;
  }
  return sqrt(error) <= (ph_from_db(tolerance_db) - 1.0) * sqrt(power);
}

void
cli_comparison_judge(CliComparison* comparison, double tolerance_db)
{
  const PhSpectrum* const predicted = &comparison->prediction.predicted;
  const PhSpectrum* const measured = &comparison->measurement.spectrum;
  const bool steady = comparison->measurement.state == PH_TONE_STEADY;
  const double predicted_db = ph_to_db(predicted->thd);
  const double measured_db = steady ? ph_to_db(measured->thd) : (double)NAN;

  comparison->difference_db = measured_db - predicted_db;
  comparison->at_floor =
    predicted_db < CLI_THD_FLOOR_DB && measured_db < CLI_THD_FLOOR_DB;
  comparison->pass =
    fabs(comparison->difference_db) <= tolerance_db || comparison->at_floor ||
    (steady && measured->count > 1 && isnan(predicted_db) &&
     isnan(measured_db) && same_harmonics(predicted, measured, tolerance_db));
}

double
cli_harmonic_db(const PhSpectrum* spectrum, int k)
{
  return k <= spectrum->count ? ph_to_db(cabs(spectrum->h[k])) : (double)NAN;
}

CliLevels
cli_levels(const PhSpectrum* spectrum)
{
  CliLevels levels = {{spectrum ? ph_to_db(spectrum->thd) : (double)NAN}};
  for (int k = 1; k < CLI_LEVELS; ++k) {
    levels.db[k] = spectrum ? cli_harmonic_db(spectrum, k) : (double)NAN;
  }
  return levels;
}

CliLevels
cli_measured_levels(const PhMeasurement* measurement)
{
  return cli_levels(
    measurement->state == PH_TONE_STEADY ? &measurement->spectrum : NULL);
}
