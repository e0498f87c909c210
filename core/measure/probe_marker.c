#include "core/measure/probe_marker.h"

#include "core/math/constants.h"
#include "core/measure/probe_signal.h"

#include <kiss_fftr.h>

#include <math.h>
#include <stdlib.h>

/// The filter's output is kept at this rate or up to twice it. It is complex,
/// so that holds the marker's second harmonic.
#define OUTPUT_RATE_HZ 8000.0

/// A marker is the highest peak within this time to each side, and has this
/// many times the mean power there. A clean one has about 300 times, and a
/// minute of noise reaches 13.
#define NEIGHBOURHOOD_SECONDS 0.15
#define MIN_PROMINENCE 20.0

/// A correlation by overlap-save, whose inverse transform leaves out the bins
/// that the marker does not reach.
typedef struct {
  size_t size; ///< Of the forward transform
  size_t step; ///< Frames for each output
  kiss_fftr_cfg forward;
  kiss_fft_cfg inverse;
  float* block;
  kiss_fft_cpx* marker_bins;
  kiss_fft_cpx* bins;
  kiss_fft_cpx* output;
} Filter;

/// The bins of positive frequency that the inverse transform takes.
static size_t
kept_bins(const Filter* filter)
{
  return filter->size / (filter->step > 1U ? filter->step : 2U);
}

static void
transform_marker(Filter* filter, double rate_hz, int harmonic)
{
  // The taper keeps loud sound outside the marker's band from leaking in.
  const size_t count = (size_t)(PH_PROBE_MARKER_SECONDS * rate_hz);
  for (size_t n = 0; n < count; ++n) {
    const double seconds = (double)n / rate_hz;
    const double edge =
      fmin(1.0, 20.0 * (double)(n < count - n ? n : count - n) / (double)count);
    filter->block[n] = (float)(edge * edge * (3.0 - 2.0 * edge) *
                               cos(harmonic * ph_probe_marker_phase(seconds)));
  }
  kiss_fftr(filter->forward, filter->block, filter->marker_bins);
}

/// Writes the output's power for the first half of a block that starts at frame
/// `first`.
static void
filter_block(Filter* filter,
             const float* samples,
             size_t frames,
             ptrdiff_t first,
             double* powers)
{
  for (size_t i = 0; i < filter->size; ++i) {
    const ptrdiff_t n = first + (ptrdiff_t)i;
    filter->block[i] = n >= 0 && (size_t)n < frames ? samples[n] : 0.0F;
  }
  kiss_fftr(filter->forward, filter->block, filter->bins);

  const size_t outputs = filter->size / filter->step;
  for (size_t i = 0; i < outputs; ++i) {
    filter->output[i] = (kiss_fft_cpx){0.0F, 0.0F};
    if (i < kept_bins(filter)) {
      const kiss_fft_cpx x = filter->marker_bins[i];
      const kiss_fft_cpx y = filter->bins[i];
      filter->output[i] =
        (kiss_fft_cpx){y.r * x.r + y.i * x.i, y.i * x.r - y.r * x.i};
    }
  }
  kiss_fft(filter->inverse, filter->output, filter->bins);
  for (size_t i = 0; i < outputs / 2U; ++i) {
    powers[i] =
      ph_norm(ph_complex((double)filter->bins[i].r, (double)filter->bins[i].i));
  }
}

static bool
is_marker(const double* peak, ptrdiff_t reach)
{
  // The nearest points come first, since they rule out nearly every peak.
  double sum = *peak;
  for (ptrdiff_t i = 1; i <= reach; ++i) {
    if (peak[-i] >= *peak || peak[i] > *peak) {
      return false;
    }
    sum += peak[-i] + peak[i];
  }
  return *peak > MIN_PROMINENCE * sum / (double)(2 * reach + 1);
}

bool
ph_probe_find_markers(PhProbeMarkers* markers,
                      const float* samples,
                      size_t frames,
                      double rate_hz,
                      int harmonic)
{
  Filter filter = {.size = 2U, .step = 1U};
  while ((double)filter.size < 2.0 * PH_PROBE_MARKER_SECONDS * rate_hz) {
    filter.size *= 2U;
  }
  while (rate_hz >= 2.0 * OUTPUT_RATE_HZ * (double)filter.step) {
    filter.step *= 2U;
  }

  // The output starts half a block before the samples, so that a marker at
  // their very start has a neighbourhood.
  const size_t hop = filter.size / 2U;
  const size_t blocks = frames / hop + 2U;
  const size_t count = blocks * hop / filter.step;
  double* const powers = calloc(count, sizeof *powers);
  filter.forward = kiss_fftr_alloc((int)filter.size, 0, NULL, NULL);
  filter.inverse =
    kiss_fft_alloc((int)(filter.size / filter.step), 1, NULL, NULL);
  filter.block = calloc(filter.size, sizeof(float));
  filter.bins = calloc(3U * filter.size, sizeof(kiss_fft_cpx));
  const bool ready =
    powers && filter.forward && filter.inverse && filter.block && filter.bins;

  markers->count = 0;
  if (ready) {
    filter.marker_bins = filter.bins + filter.size;
    filter.output = filter.marker_bins + filter.size;
    transform_marker(&filter, rate_hz, harmonic);
    for (size_t i = 0; i < blocks; ++i) {
      filter_block(&filter, samples, frames,
                   (ptrdiff_t)(i * hop) - (ptrdiff_t)hop,
                   powers + i * hop / filter.step);
    }
  }

  const size_t reach =
    (size_t)(NEIGHBOURHOOD_SECONDS * rate_hz) / filter.step + 1U;
  for (size_t i = reach;
       ready && i + reach < count && markers->count < PH_PROBE_MAX_MARKERS;
       ++i) {
    if (is_marker(&powers[i], (ptrdiff_t)reach)) {
      const double below = sqrt(powers[i - 1U]);
      const double above = sqrt(powers[i + 1U]);
      const double shift =
        0.5 * (above - below) / (2.0 * sqrt(powers[i]) - below - above);
      markers->frames[markers->count++] =
        ((double)i + shift) * (double)filter.step - (double)hop;
    }
  }

  free(filter.bins);
  free(filter.block);
  kiss_fft_free(filter.inverse);
  kiss_fftr_free(filter.forward);
  free(powers);
  return ready;
}
