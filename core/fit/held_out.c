#include "core/fit/held_out.h"

#include "core/engine/engine.h"
#include "core/fit/interpolator.h"

#include <math.h>
#include <stdlib.h>

/// The wet signal is read through a filter that is flat to 0.48 of the rate,
/// and that leaves whole frames as they are.
#define KAISER_BETA 9.0

typedef struct {
  PhInterpolator filter;
  PhEngine* engine;
  float* rendered;
  double* wet;
} Work;

/// Renders an excerpt with its lead-in; returns the reply to its first frame.
static const float*
render(const Work* work, const PhPath* path, const PhExcerpt* excerpt)
{
  PhSettings settings = ph_settings_default();
  settings.path = *path;
  settings.meter = false;
  ph_engine_reset(work->engine);
  ph_engine_set(work->engine, &settings);

  float* samples = work->rendered;
  for (long i = 0; i < excerpt->dry.frames; ++i) {
    samples[i] = (float)excerpt->dry.samples[i];
  }
  const float* const in = samples;
  ph_engine_process(work->engine, &in, &samples, (size_t)excerpt->dry.frames);
  return samples + (excerpt->start - excerpt->dry.start) +
         ph_engine_latency(work->engine);
}

/// Keeps both waveforms from just before the excerpt's peak.
static void
keep_waveforms(PhHeldOut* result,
               const PhExcerpts* excerpts,
               const PhExcerpt* excerpt,
               const double* wet,
               const float* model)
{
  const long frames =
    excerpt->frames < PH_FIT_WAVE_FRAMES ? excerpt->frames : PH_FIT_WAVE_FRAMES;
  const long first =
    lround(fmax(0.0, fmin((double)(excerpt->loudest - excerpt->start) -
                            0.25 * (double)frames,
                          (double)(excerpt->frames - frames))));
  result->wave_start_seconds =
    (double)(excerpt->start + first) / excerpts->rate_hz;
  result->wave_frames = (int)frames;
  for (long i = 0; i < frames; ++i) {
    result->device[i] = wet[first + i];
    result->model[i] = (double)model[first + i];
  }
}

static void
compare(Work* work,
        PhFit* fit,
        const PhExcerpts* excerpts,
        const PhDelay* delay)
{
  PhHeldOut* const result = &fit->held_out;
  double error_sum = 0.0;
  double error_power = 0.0;
  double wet_power = 1e-300;
  double most_power = -1.0;
  double frames = 0.0;
  ph_interpolator_init(&work->filter, 0.5, PH_MAX_REACH_FRAMES, KAISER_BETA);
  for (int s = excerpts->fitted_count; s < excerpts->count; ++s) {
    const PhExcerpt* const excerpt = &excerpts->list[s];
    const float* const model = render(work, &fit->path, excerpt);
    ph_interpolator_read(&work->filter, &excerpt->wet, delay, excerpt->start, 1,
                         (int)excerpt->frames, work->wet);

    double power = 0.0;
    for (long i = 0; i < excerpt->frames; ++i) {
      const double error = work->wet[i] - (double)model[i];
      error_sum += error;
      error_power += error * error;
      power += work->wet[i] * work->wet[i];
    }
    wet_power += power;
    frames += (double)excerpt->frames;
    if (power > most_power) {
      most_power = power;
      keep_waveforms(result, excerpts, excerpt, work->wet, model);
    }
  }
  result->esr = error_power / wet_power;
  result->offset_esr = error_sum * error_sum / frames / wet_power;
  result->seconds = frames / excerpts->rate_hz;
}

bool
ph_test_held_out(PhFit* fit, const PhExcerpts* excerpts, const PhDelay* delay)
{
  Work* const work = calloc(1, sizeof *work);
  if (!work) {
    return false;
  }

  // No excerpt is longer than the first.
  const size_t frames = (size_t)excerpts->list[0].dry.frames;
  work->engine = ph_engine_new(excerpts->rate_hz, 1, PH_ENGINE_AUDIO);
  work->rendered = calloc(frames, sizeof *work->rendered);
  work->wet = calloc(frames, sizeof *work->wet);
  const bool ready = work->engine && work->rendered && work->wet;
  if (ready) {
    compare(work, fit, excerpts, delay);
  }
  free(work->wet);
  free(work->rendered);
  ph_engine_free(work->engine);
  free(work);
  return ready;
}
