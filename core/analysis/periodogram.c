#include "core/analysis/periodogram.h"

#include "core/analysis/window.h"
#include "core/dsp/memory.h"
#include "core/math/constants.h"

#include <kiss_fftr.h>

#include <stdlib.h>

/// The length of each short transform.
#define SIZE 4096U

struct PhPeriodogram {
  kiss_fftr_cfg plan;
  const double* windowed;
  size_t frames;
  size_t parts;
  size_t part; ///< The next one

  PhPowers result;
  float* power;
  kiss_fft_cpx* sums;
  float samples[SIZE];
  kiss_fft_cpx transform[SIZE];
  kiss_fft_cpx twiddles[64];
};

static size_t
count_parts(size_t frames)
{
  return (frames + SIZE - 1U) / SIZE;
}

PhPeriodogram*
ph_periodogram_new(size_t max_frames)
{
  PhPeriodogram* const periodogram = ph_allocate(sizeof *periodogram);
  if (!periodogram) {
    return NULL;
  }

  const size_t bins = count_parts(max_frames) * SIZE / 2U + 64U;
  size_t plan_bytes = 0U;
  kiss_fftr_alloc(SIZE, 0, NULL, &plan_bytes);
  void* const plan = ph_allocate(plan_bytes);
  periodogram->plan = kiss_fftr_alloc(SIZE, 0, plan, &plan_bytes);
  periodogram->power = ph_allocate(bins * sizeof(float));
  periodogram->sums = ph_allocate(bins * sizeof(kiss_fft_cpx));
  if (!periodogram->plan || !periodogram->power || !periodogram->sums) {
    ph_periodogram_free(periodogram);
    return NULL;
  }
  return periodogram;
}

void
ph_periodogram_free(PhPeriodogram* periodogram)
{
  if (periodogram) {
    free(periodogram->plan);
    free(periodogram->power);
    free(periodogram->sums);
    free(periodogram);
  }
}

void
ph_periodogram_start(PhPeriodogram* periodogram,
                     const double* windowed,
                     size_t frames,
                     double top)
{
  periodogram->windowed = windowed;
  periodogram->frames = frames;
  periodogram->parts = count_parts(frames);
  periodogram->part = 0U;

  const double length = (double)(periodogram->parts * SIZE);
  const double spacing = (double)frames / length;
  periodogram->result =
    (PhPowers){periodogram->power,
               (size_t)fmin(top / spacing + 1.0, 0.5 * length) + 1U, spacing};
}

static void
transform_part(PhPeriodogram* periodogram)
{
  const double scale = 2.0 / (PH_WINDOW_MEAN * (double)periodogram->frames);
  size_t n = periodogram->part;
  for (size_t i = 0; i < SIZE; ++i, n += periodogram->parts) {
    periodogram->samples[i] = n < periodogram->frames
                                ? (float)(scale * periodogram->windowed[n])
                                : 0.0F;
  }

  kiss_fft_cpx* const transform = periodogram->transform;
  kiss_fftr(periodogram->plan, periodogram->samples, transform);
  for (size_t i = 1; i < SIZE / 2U; ++i) {
    transform[SIZE - i] = (kiss_fft_cpx){transform[i].r, -transform[i].i};
  }
}

static kiss_fft_cpx
narrow(double complex z)
{
  return (kiss_fft_cpx){(float)creal(z), (float)cimag(z)};
}

static kiss_fft_cpx
times(kiss_fft_cpx a, kiss_fft_cpx b)
{
  return (kiss_fft_cpx){a.r * b.r - a.i * b.i, a.r * b.i + a.i * b.r};
}

/// Adds the part's transform, delayed to the part's place, 64 bins at a time.
static void
add_part(PhPeriodogram* periodogram)
{
  const double angle =
    -PH_TAU * (double)periodogram->part / (double)(periodogram->parts * SIZE);
  const double complex step = ph_cis(angle);
  double complex row_step = 1.0;
  for (size_t i = 0; i < 64U; ++i) {
    periodogram->twiddles[i] = narrow(row_step);
    row_step *= step;
  }

  const bool first = periodogram->part == 0U;
  double complex turn = 1.0;
  for (size_t bin = 0; bin < periodogram->result.bins; bin += 64U) {
    const kiss_fft_cpx row = narrow(turn);
    const kiss_fft_cpx* const from = periodogram->transform + bin % SIZE;
    kiss_fft_cpx* const to = periodogram->sums + bin;
    for (size_t i = 0; i < 64U; ++i) {
      const kiss_fft_cpx term =
        times(from[i], times(row, periodogram->twiddles[i]));
      to[i] = first ? term : (kiss_fft_cpx){to[i].r + term.r, to[i].i + term.i};
    }
    turn *= row_step;
  }
}

const PhPowers*
ph_periodogram_step(PhPeriodogram* periodogram, double* budget)
{
  transform_part(periodogram);
  add_part(periodogram);
  *budget -= 5.0 * SIZE + (double)periodogram->result.bins;
  if (++periodogram->part < periodogram->parts) {
    return NULL;
  }

  for (size_t bin = 0; bin < periodogram->result.bins; ++bin) {
    const kiss_fft_cpx sum = periodogram->sums[bin];
    periodogram->power[bin] = sum.r * sum.r + sum.i * sum.i;
  }
  return &periodogram->result;
}
