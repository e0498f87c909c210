#include "core/measure/periodogram.h"

#include "core/dsp/allocate.h"
#include "core/math/constants.h"
#include "core/measure/cos4_window.h"

#include <kiss_fftr.h>

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

/// The length of each short transform.
#define SIZE 4096U

/// Twiddle factors are applied to this many bins at a time.
#define ROW 64U

struct PhPeriodogram {
  kiss_fftr_cfg plan;
  const double* windowed;
  size_t frames;
  size_t parts;
  size_t part;      ///< The next one
  bool transformed; ///< That part is in `transform`, but not yet in `sums`

  PhPowers result;
  float* power;
  kiss_fft_cpx* sums;
  float samples[SIZE];
  kiss_fft_cpx transform[SIZE];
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

  const size_t bins = count_parts(max_frames) * SIZE / 2U + ROW;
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
  periodogram->transformed = false;

  const double length = (double)(periodogram->parts * SIZE);
  const double spacing = (double)frames / length;
  periodogram->result =
    (PhPowers){periodogram->power,
               (size_t)fmin(top / spacing + 1.0, 0.5 * length) + 1U, spacing};
}

static void
transform_part(PhPeriodogram* periodogram)
{
  const double scale = 2.0 / (PH_COS4_MEAN * (double)periodogram->frames);
  const size_t parts = periodogram->parts;
  const size_t count =
    (periodogram->frames - periodogram->part + parts - 1U) / parts;
  const double* const from = periodogram->windowed + periodogram->part;
  for (size_t i = 0; i < count; ++i) {
    periodogram->samples[i] = (float)(scale * from[i * parts]);
  }
  memset(periodogram->samples + count, 0, (SIZE - count) * sizeof(float));

  kiss_fft_cpx* const transform = periodogram->transform;
  kiss_fftr(periodogram->plan, periodogram->samples, transform);
  for (size_t i = 1; i < SIZE / 2U; ++i) {
    transform[SIZE - i] = (kiss_fft_cpx){transform[i].r, -transform[i].i};
  }
}

/// Adds part·turn·twiddle, in a form that compilers vectorise.
static void
join_row(kiss_fft_cpx* restrict sums,
         const kiss_fft_cpx* restrict part,
         const float* restrict twiddle_re,
         const float* restrict twiddle_im,
         double complex turn)
{
  const float turn_re = (float)creal(turn);
  const float turn_im = (float)cimag(turn);
  for (size_t i = 0; i < ROW; ++i) {
    const float re = turn_re * twiddle_re[i] - turn_im * twiddle_im[i];
    const float im = turn_re * twiddle_im[i] + turn_im * twiddle_re[i];
    sums[i].r += part[i].r * re - part[i].i * im;
    sums[i].i += part[i].r * im + part[i].i * re;
  }
}

/// Adds the part's transform, delayed to the part's place.
static void
add_part(PhPeriodogram* periodogram)
{
  const size_t bins = periodogram->result.bins;
  if (periodogram->part == 0U) {
    for (size_t bin = 0; bin < bins; bin += ROW) {
      memcpy(periodogram->sums + bin, periodogram->transform + bin % SIZE,
             ROW * sizeof(kiss_fft_cpx));
    }
    return;
  }

  const double complex step = ph_cis(-PH_TAU * (double)periodogram->part /
                                     (double)(periodogram->parts * SIZE));
  float twiddles[2][ROW];
  double complex row_step = 1.0;
  for (size_t i = 0; i < ROW; ++i) {
    twiddles[0][i] = (float)creal(row_step);
    twiddles[1][i] = (float)cimag(row_step);
    row_step *= step;
  }

  double complex turn = 1.0;
  for (size_t bin = 0; bin < bins; bin += ROW) {
    join_row(periodogram->sums + bin, periodogram->transform + bin % SIZE,
             twiddles[0], twiddles[1], turn);
    turn *= row_step;
  }
}

const PhPowers*
ph_periodogram_step(PhPeriodogram* periodogram, double* budget)
{
  if (periodogram->part < periodogram->parts) {
    if (periodogram->transformed) {
      add_part(periodogram);
      *budget -= 2.0 * (double)periodogram->result.bins;
      ++periodogram->part;
    } else {
      transform_part(periodogram);
      *budget -= 8.0 * SIZE;
    }
    periodogram->transformed = !periodogram->transformed;
    return NULL;
  }

  for (size_t bin = 0; bin < periodogram->result.bins; ++bin) {
    const kiss_fft_cpx sum = periodogram->sums[bin];
    periodogram->power[bin] = sum.r * sum.r + sum.i * sum.i;
  }
  return &periodogram->result;
}
