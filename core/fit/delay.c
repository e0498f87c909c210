// The peak of a plain cross-correlation is not the delay: a high-pass can move
// it by a hundred frames. With every frequency given the same weight (the phase
// transform, GCC-PHAT), the peak stands at the start of the impulse response.

#include "core/fit/delay.h"

#include "core/math/constants.h"

#include <kiss_fftr.h>

#include <math.h>
#include <stdlib.h>

/// The phase transform leaves out frequencies 80 dB under the strongest.
#define WHITENING_FLOOR 1e-8F

/// A signal is periodic if other peaks reach this share of the highest.
#define TIE_SHARE 0.98

/// A signal starts where it first reaches this share of its peak.
#define ONSET_SHARE 0.25

#define MAX_WINDOWS 64

/// A drift counts if it raises the windows' summed peak by this factor.
#define CLEAR_DRIFT 1.05

typedef enum {
  PLAIN,    ///< Best in noise, and shows whether the signal repeats
  WHITENED, ///< The phase transform
  SQUARED,  ///< For an even curve, which leaves nothing of the input itself
  METHOD_COUNT,
} Method;

typedef struct {
  long size;
  kiss_fftr_cfg forward;
  kiss_fftr_cfg inverse;
  float* values; ///< A signal, and then the correlation
  kiss_fft_cpx* dry_bins;
  kiss_fft_cpx* wet_bins;
} Correlator;

typedef struct {
  double lag;
  double height; ///< 0 if there is no peak here
} Peak;

/// Free it whatever the result.
static bool
start_correlator(Correlator* work, long frames)
{
  const int size = kiss_fftr_next_fast_size_real((int)frames);
  const size_t bins = (size_t)size / 2U + 1U;
  *work = (Correlator){size,
                       kiss_fftr_alloc(size, 0, NULL, NULL),
                       kiss_fftr_alloc(size, 1, NULL, NULL),
                       calloc((size_t)size, sizeof(float)),
                       calloc(bins, sizeof(kiss_fft_cpx)),
                       calloc(bins, sizeof(kiss_fft_cpx))};
  return work->forward && work->inverse && work->values && work->dry_bins &&
         work->wet_bins;
}

static void
free_correlator(Correlator* work)
{
  free(work->wet_bins);
  free(work->dry_bins);
  free(work->values);
  kiss_fftr_free(work->inverse);
  kiss_fftr_free(work->forward);
}

static double
peak_of(const double* samples, long frames)
{
  double peak = 1e-30;
  for (long i = 0; i < frames; ++i) {
    peak = fmax(peak, fabs(samples[i]));
  }
  return peak;
}

/// Fills `values` with the samples or their squares, less their mean.
static void
load(Correlator* work, const double* samples, long frames, bool square)
{
  const double peak = peak_of(samples, frames);
  double sum = 0.0;
  for (long i = 0; i < frames; ++i) {
    const double x = samples[i] / peak;
    work->values[i] = (float)(square ? x * x : x);
    sum += (double)work->values[i];
  }
  const float mean = (float)(sum / (double)frames);
  for (long i = 0; i < work->size; ++i) {
    work->values[i] = i < frames ? work->values[i] - mean : 0.0F;
  }
}

/// Correlates the two sets of bins into `values`. The dry bins are lost.
static void
correlate(Correlator* work, bool whiten)
{
  kiss_fft_cpx* const bins = work->dry_bins;
  float strongest = 1e-20F;
  for (long i = 0; i <= work->size / 2; ++i) {
    const kiss_fft_cpx x = bins[i];
    const kiss_fft_cpx y = work->wet_bins[i];
    bins[i] = (kiss_fft_cpx){y.r * x.r + y.i * x.i, y.i * x.r - y.r * x.i};
    strongest = fmaxf(strongest, fabsf(bins[i].r) + fabsf(bins[i].i));
  }
  for (long i = 0; whiten && i <= work->size / 2; ++i) {
    const float size =
      hypotf(bins[i].r, bins[i].i) + WHITENING_FLOOR * strongest;
    bins[i] = (kiss_fft_cpx){bins[i].r / size, bins[i].i / size};
  }
  kiss_fftri(work->inverse, bins, work->values);
}

static double
value_at(const Correlator* work, long lag)
{
  return (double)work->values[lag < 0 ? lag + work->size : lag % work->size];
}

/// The top of the parabola through a peak, of either sign, and its neighbours.
static Peak
peak_at(const Correlator* work, long lag)
{
  const double sign = copysign(1.0, value_at(work, lag));
  const double left = sign * value_at(work, lag - 1);
  const double middle = sign * value_at(work, lag);
  const double right = sign * value_at(work, lag + 1);
  if (middle <= left || middle < right) {
    return (Peak){0.0, 0.0};
  }
  const double offset = 0.5 * (right - left) / (2.0 * middle - left - right);
  return (Peak){(double)lag + offset, middle + 0.25 * (right - left) * offset};
}

/// The highest peak, with its height over the correlation's RMS in
/// `prominence`.
static Peak
highest_peak(const Correlator* work,
             long dry_frames,
             long wet_frames,
             double* prominence)
{
  Peak best = {0.0, 0.0};
  double power = 1e-300;
  for (long lag = 1 - dry_frames; lag < wet_frames; ++lag) {
    const Peak peak = peak_at(work, lag);
    best = peak.height > best.height ? peak : best;
    power += value_at(work, lag) * value_at(work, lag);
  }
  *prominence = best.height / sqrt(power / (double)work->size);
  return best;
}

static long
onset(const PhStretch* stretch)
{
  const double level = ONSET_SHARE * peak_of(stretch->samples, stretch->frames);
  long i = 0;
  while (i < stretch->frames && fabs(stretch->samples[i]) < level) {
    ++i;
  }
  return i;
}

/// A periodic signal matches itself in many places. This takes the one that
/// lines up the signals' starts, or else the one with the least delay.
static double
nearest_tie(const Correlator* work,
            const PhStretch* dry,
            const PhStretch* wet,
            Peak highest,
            bool* periodic)
{
  const bool has_start = dry->start == 0 || onset(dry) >= PH_ONSET_FRAMES;
  const double wanted =
    (double)(has_start ? onset(wet) - onset(dry) : dry->start - wet->start);
  double nearest = highest.lag;
  for (long lag = 1 - dry->frames; lag < wet->frames; ++lag) {
    const Peak peak = peak_at(work, lag);
    if (peak.height > TIE_SHARE * highest.height) {
      // Two equal peaks of opposite sign only show a phase shift of 90°.
      const bool same_sign =
        value_at(work, lag) * value_at(work, lround(highest.lag)) > 0.0;
      *periodic =
        *periodic || (same_sign && fabs(peak.lag - highest.lag) > 1.0);
      if (fabs(peak.lag - wanted) < fabs(nearest - wanted)) {
        nearest = peak.lag;
      }
    }
  }
  return *periodic ? nearest : highest.lag;
}

bool
ph_delay_find(PhExcerpts* excerpts, const PhStretch* dry, const PhStretch* wet)
{
  Correlator work;
  const bool ready = start_correlator(&work, dry->frames + wet->frames);
  if (ready) {
    load(&work, wet->samples, wet->frames, false);
    kiss_fftr(work.forward, work.values, work.wet_bins);
  }

  double best = -1.0;
  for (Method method = PLAIN;
       ready && method < METHOD_COUNT && !excerpts->periodic; ++method) {
    load(&work, dry->samples, dry->frames, method == SQUARED);
    kiss_fftr(work.forward, work.values, work.dry_bins);
    correlate(&work, method != PLAIN);

    double prominence = 0.0;
    const Peak peak =
      highest_peak(&work, dry->frames, wet->frames, &prominence);
    if (prominence > best) {
      best = prominence;
      excerpts->delay.frames =
        (double)(wet->start - dry->start) +
        (method == PLAIN
           ? nearest_tie(&work, dry, wet, peak, &excerpts->periodic)
           : peak.lag);
    }
  }
  free_correlator(&work);
  return ready;
}

/// The whitened correlation of one short window, with lag 0 in the middle.
typedef struct {
  double distance; ///< Frames from the anchor
  float values[PH_DRIFT_WINDOW_FRAMES];
} Window;

static void
transform_window(Correlator* work, const double* samples, kiss_fft_cpx* bins)
{
  load(work, samples, work->size, false);
  for (long i = 0; i < work->size; ++i) {
    work->values[i] *=
      1.0F - cosf((float)(PH_TAU * (double)i / (double)work->size));
  }
  kiss_fftr(work->forward, work->values, bins);
}

/// Correlates windows along all the excerpts; returns how many.
static int
correlate_windows(Correlator* work, const PhExcerpts* excerpts, Window* windows)
{
  const long half = PH_DRIFT_WINDOW_FRAMES / 2;
  const long delay = lround(excerpts->delay.frames);
  int count = 0;
  for (const PhExcerpt* excerpt = excerpts->list;
       excerpt < excerpts->list + excerpts->count; ++excerpt) {
    const long parts = (excerpt->frames + 2 * half - 1) / (2 * half);
    for (long i = 0; i < parts && count < MAX_WINDOWS; ++i, ++count) {
      const long middle =
        excerpt->start + excerpt->frames * (2 * i + 1) / (2 * parts);
      transform_window(work, ph_stretch_at(&excerpt->dry, middle - half),
                       work->dry_bins);
      transform_window(work,
                       ph_stretch_at(&excerpt->wet, middle - half + delay),
                       work->wet_bins);
      correlate(work, true);
      windows[count].distance = (double)(middle - excerpts->delay.anchor);
      for (long lag = -half; lag < half; ++lag) {
        windows[count].values[half + lag] = (float)value_at(work, lag);
      }
    }
  }
  return count;
}

/// Sums the windows, each shifted by what the drift gives there.
static Peak
summed_peak(const Window* windows, int count, double drift)
{
  enum { REACH = PH_DELAY_SLACK_FRAMES / 2 };
  float sums[2 * REACH + 1] = {0.0F};
  for (const Window* window = windows; window < windows + count; ++window) {
    const float* const values = window->values + PH_DRIFT_WINDOW_FRAMES / 2 -
                                REACH + lround(drift * window->distance);
    for (int i = 0; i <= 2 * REACH; ++i) {
      sums[i] += values[i];
    }
  }

  Peak best = {0.0, 0.0};
  for (int i = 0; i <= 2 * REACH; ++i) {
    const double height = (double)fabsf(sums[i]);
    best = height > best.height ? (Peak){i - REACH, height} : best;
  }
  return best;
}

/// Tries every drift, in steps of half a frame at the farthest window.
static void
scan_drifts(PhExcerpts* excerpts, const Window* windows, int count)
{
  double farthest = 1.0;
  for (int i = 0; i < count; ++i) {
    farthest = fmax(farthest, fabs(windows[i].distance));
  }

  Peak best = summed_peak(windows, count, 0.0);
  best.height *= CLEAR_DRIFT;
  const long steps = (long)(2.0 * PH_MAX_DRIFT * farthest);
  for (long i = -steps; i <= steps; ++i) {
    const double drift = 0.5 * (double)i / farthest;
    const Peak peak = summed_peak(windows, count, drift);
    if (peak.height > best.height) {
      best = peak;
      excerpts->delay.drift = drift;
    }
  }

  // Where each window is all noise, as for an even curve, the first estimate
  // stands. Noise sums to √(windows × bins), and peaks at five times that.
  const double noise_peak = 6.0 * sqrt((double)count * PH_DRIFT_WINDOW_FRAMES);
  if (best.height < noise_peak || excerpts->periodic) {
    excerpts->delay.drift = 0.0;
  } else if (fabs(best.lag) > 1.0) {
    excerpts->delay.frames = round(excerpts->delay.frames) + best.lag;
  }
}

bool
ph_delay_find_drift(PhExcerpts* excerpts)
{
  Correlator work;
  Window* const windows = calloc(MAX_WINDOWS, sizeof *windows);
  const bool ready = start_correlator(&work, PH_DRIFT_WINDOW_FRAMES) && windows;
  if (ready) {
    scan_drifts(excerpts, windows, correlate_windows(&work, excerpts, windows));
  }
  free(windows);
  free_correlator(&work);
  return ready;
}
