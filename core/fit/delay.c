#include "core/fit/delay.h"

#include <kiss_fftr.h>

#include <math.h>
#include <stdlib.h>

/// Peaks this close to the highest are as good as it is.
#define TIE 0.98

typedef enum {
  PLAIN,    ///< Best in noise
  WHITENED, ///< Sharp for signals that are mostly bass
  SQUARED,  ///< For an even curve, which leaves nothing of the input itself
} Method;

typedef struct {
  const PhAudioExcerpt* dry;
  const PhAudioExcerpt* wet;
  long size;
  kiss_fftr_cfg forward;
  kiss_fftr_cfg inverse;
  float* values; ///< A signal, and then the correlation
  kiss_fft_cpx* dry_bins;
  kiss_fft_cpx* wet_bins;
} Work;

static double
peak_of(const PhAudioExcerpt* excerpt)
{
  double peak = 1e-30;
  for (size_t i = 0; i < excerpt->frames; ++i) {
    peak = fmax(peak, fabs(excerpt->samples[i]));
  }
  return peak;
}

static void
transform(Work* work,
          const PhAudioExcerpt* excerpt,
          bool square,
          kiss_fft_cpx* bins)
{
  const double peak = peak_of(excerpt);
  double sum = 0.0;
  for (size_t i = 0; i < excerpt->frames; ++i) {
    const double x = excerpt->samples[i] / peak;
    work->values[i] = (float)(square ? x * x : x);
    sum += (double)work->values[i];
  }
  const float mean = (float)(sum / (double)excerpt->frames);
  for (size_t i = 0; i < (size_t)work->size; ++i) {
    work->values[i] = i < excerpt->frames ? work->values[i] - mean : 0.0F;
  }
  kiss_fftr(work->forward, work->values, bins);
}

static void
correlate(Work* work, Method method)
{
  transform(work, work->dry, method == SQUARED, work->dry_bins);
  if (method == PLAIN) {
    transform(work, work->wet, false, work->wet_bins);
  }

  for (long i = 0; i <= work->size / 2; ++i) {
    const kiss_fft_cpx x = work->dry_bins[i];
    const kiss_fft_cpx y = work->wet_bins[i];
    const float re = y.r * x.r + y.i * x.i;
    const float im = y.i * x.r - y.r * x.i;
    const float scale =
      method == WHITENED ? 1.0F / (sqrtf(re * re + im * im) + 1e-3F) : 1.0F;
    work->dry_bins[i] = (kiss_fft_cpx){re * scale, im * scale};
  }
  kiss_fftri(work->inverse, work->dry_bins, work->values);
}

static double
value_at(const Work* work, long lag)
{
  return (double)work->values[(lag + work->size) % work->size];
}

typedef struct {
  double lag;
  double height; ///< 0 if there is no peak here
} Peak;

/// The top of the parabola through a peak, of either sign, and its neighbours.
static Peak
peak_at(const Work* work, long lag)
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

static Peak
highest_peak(const Work* work)
{
  Peak best = {0.0, 0.0};
  for (long lag = 1 - (long)work->dry->frames; lag < (long)work->wet->frames;
       ++lag) {
    const Peak peak = peak_at(work, lag);
    best = peak.height > best.height ? peak : best;
  }
  return best;
}

/// Where a signal first reaches a quarter of its peak.
static double
onset(const PhAudioExcerpt* excerpt)
{
  const double level = 0.25 * peak_of(excerpt);
  size_t i = 0;
  while (i < excerpt->frames && fabs(excerpt->samples[i]) < level) {
    ++i;
  }
  return (double)i;
}

/// A periodic signal matches itself in many places. This takes the one that
/// lines up the signals' starts, or else the one with the least delay.
static double
nearest_tie(const Work* work, Peak highest, bool* periodic)
{
  const bool has_start = work->dry->start == 0 || onset(work->dry) > 1024.0;
  const double anchor = has_start
                          ? onset(work->wet) - onset(work->dry)
                          : (double)work->dry->start - (double)work->wet->start;
  double nearest = highest.lag;
  for (long lag = 1 - (long)work->dry->frames; lag < (long)work->wet->frames;
       ++lag) {
    const Peak peak = peak_at(work, lag);
    if (peak.height > TIE * highest.height) {
      *periodic = *periodic || fabs(peak.lag - highest.lag) > 1.0;
      if (fabs(peak.lag - anchor) < fabs(nearest - anchor)) {
        nearest = peak.lag;
      }
    }
  }
  return nearest;
}

static void
add_guess(PhDelayGuesses* guesses, double lag)
{
  for (int i = 0; i < guesses->count; ++i) {
    if (fabs(guesses->lags[i] - lag) < 0.5) {
      return;
    }
  }
  guesses->lags[guesses->count++] = lag;
}

bool
ph_delay_guess(PhDelayGuesses* guesses,
               const PhAudioExcerpt* dry,
               const PhAudioExcerpt* wet)
{
  const int size =
    kiss_fftr_next_fast_size_real((int)(dry->frames + wet->frames));
  const size_t bins = (size_t)size / 2U + 1U;
  Work work = {dry,
               wet,
               size,
               kiss_fftr_alloc(size, 0, NULL, NULL),
               kiss_fftr_alloc(size, 1, NULL, NULL),
               calloc((size_t)size, sizeof(float)),
               calloc(bins, sizeof(kiss_fft_cpx)),
               calloc(bins, sizeof(kiss_fft_cpx))};
  const bool ready = work.forward && work.inverse && work.values &&
                     work.dry_bins && work.wet_bins;

  *guesses = (PhDelayGuesses){0};
  for (Method method = PLAIN; method <= SQUARED && ready; ++method) {
    correlate(&work, method);
    const Peak highest = highest_peak(&work);
    if (method == PLAIN) {
      add_guess(guesses, nearest_tie(&work, highest, &guesses->periodic));
    }
    add_guess(guesses, highest.lag);
  }

  free(work.wet_bins);
  free(work.dry_bins);
  free(work.values);
  kiss_fftr_free(work.inverse);
  kiss_fftr_free(work.forward);
  return ready;
}
