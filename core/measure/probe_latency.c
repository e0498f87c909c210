#include "core/measure/probe_latency.h"

#include "core/math/constants.h"
#include "core/math/line_search.h"
#include "core/math/spectrum.h"

#include <kiss_fftr.h>

#include <math.h>
#include <stdlib.h>

/// The search starts this early. The second harmonic comes over twice as early.
#define EARLY_SECONDS 0.04

/// The sweep is read with this much of the silence on each side.
#define MARGIN_SECONDS 0.1

/// The impulse response is limited to a band that hum does not reach much of,
/// and that fades out over this share of its top.
#define LOW_HZ 70.0
#define TAPER_SHARE 0.2

/// The peak has this many times the mean power of the first half of the early
/// time, where a true response has not begun. Noise reaches 20.
#define MIN_PROMINENCE 50.0

typedef struct {
  size_t size;
  kiss_fftr_cfg forward;
  kiss_fftr_cfg inverse;
  double* samples;
  float* values; ///< A signal, and at last the impulse response
  kiss_fft_cpx* sent;
  kiss_fft_cpx* bins; ///< Of the reply, and then of the impulse response
} Deconvolution;

static double complex
bin_value(kiss_fft_cpx bin)
{
  return ph_complex((double)bin.r, (double)bin.i);
}

static void
deconvolve(Deconvolution* work, const PhProbeReply* reply, double late_seconds)
{
  const PhProbePart* const sweep =
    ph_probe_first_part(&reply->signal, PH_PROBE_SWEEP);
  const double rate_hz = reply->frames_per_second;
  const double top_hz = fmin(sweep->freq_hz, ph_band_top_hz(rate_hz));
  const double first =
    round(ph_probe_reply_frame(reply, sweep->start - MARGIN_SECONDS));
  const size_t count =
    (size_t)((sweep->end - sweep->start + 2.0 * MARGIN_SECONDS + late_seconds) *
             rate_hz);

  for (size_t n = 0; n < count; ++n) {
    const double seconds = (first + (double)n - reply->start) / rate_hz;
    work->values[n] = (float)ph_probe_sweep_sample(sweep, seconds, rate_hz);
  }
  kiss_fftr(work->forward, work->values, work->sent);

  ph_probe_reply_copy(reply, first, count, work->samples);
  for (size_t n = 0; n < count; ++n) {
    work->values[n] = (float)work->samples[n];
  }
  kiss_fftr(work->forward, work->values, work->bins);

  for (size_t i = 0; i <= work->size / 2U; ++i) {
    const double freq_hz = (double)i * rate_hz / (double)work->size;
    const double edge = ph_clamp(fmin(2.0 * freq_hz / LOW_HZ - 1.0,
                                      (1.0 - freq_hz / top_hz) / TAPER_SHARE),
                                 0.0, 1.0);
    const double complex gain =
      edge > 0.0 ? edge * bin_value(work->bins[i]) / bin_value(work->sent[i])
                 : 0.0;
    work->bins[i] = (kiss_fft_cpx){(float)creal(gain), (float)cimag(gain)};
  }
  kiss_fftri(work->inverse, work->bins, work->values);
}

/// The impulse response between its samples.
static double
response_at(const Deconvolution* work, double lag)
{
  const double complex turn = ph_cis(PH_TAU * lag / (double)work->size);
  double complex sum = 0.0;
  for (size_t i = work->size / 2U; i-- > 0U;) {
    sum = sum * turn + bin_value(work->bins[i]);
  }
  return creal(sum);
}

static double
depth_at(void* work, double lag)
{
  return -fabs(response_at(work, lag));
}

static void
move_to_peak(Deconvolution* work, PhProbeReply* reply, double late_seconds)
{
  const long size = (long)work->size;
  const long early = lround(EARLY_SECONDS * reply->rate_hz);
  const long late = early + lround(late_seconds * reply->rate_hz);
  long best = 0;
  double peak = 0.0;
  double sum = 0.0;
  for (long lag = -early; lag <= late; ++lag) {
    const double value = (double)work->values[(lag + size) % size];
    sum += 2 * lag < -early ? value * value : 0.0;
    if (fabs(value) > fabs(peak)) {
      peak = value;
      best = lag;
    }
  }

  reply->polarity = 0;
  if (peak * peak > MIN_PROMINENCE * sum / (0.5 * (double)early)) {
    reply->polarity = peak < 0.0 ? -1 : 1;
    reply->start += ph_line_search(depth_at, work, (double)best - 0.75,
                                   (double)best + 0.75, 1e-3);
  }
  if (reply->frames_per_second == reply->signal.rate_hz) {
    reply->start = round(reply->start) + 0.0;
  }
}

bool
ph_probe_align(PhProbeReply* reply, double late_seconds)
{
  // Two seconds hold the sweep with its margins, and what wraps around them.
  const int size = kiss_fftr_next_fast_size_real(
    (int)((2.0 + late_seconds) * reply->frames_per_second));
  Deconvolution work = {(size_t)size,
                        kiss_fftr_alloc(size, 0, NULL, NULL),
                        kiss_fftr_alloc(size, 1, NULL, NULL),
                        calloc((size_t)size, sizeof(double)),
                        calloc((size_t)size, sizeof(float)),
                        calloc((size_t)size, sizeof(kiss_fft_cpx)),
                        calloc((size_t)size, sizeof(kiss_fft_cpx))};
  const bool ready = work.forward && work.inverse && work.samples &&
                     work.values && work.sent && work.bins;
  if (ready) {
    deconvolve(&work, reply, late_seconds);
    move_to_peak(&work, reply, late_seconds);
  }

  free(work.bins);
  free(work.sent);
  free(work.values);
  free(work.samples);
  kiss_fftr_free(work.inverse);
  kiss_fftr_free(work.forward);
  return ready;
}
