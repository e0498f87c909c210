#include "core/fit/lane_curve.h"

#include "core/math/limit.h"
#include "core/math/sums.h"

#include <math.h>

/// The decimator works on this many frames together, which share each tap. Past
/// the end of a short block it writes rows that nothing reads.
#define AT_ONCE 8
_Static_assert(PH_LANE_BLOCK % AT_ONCE == 0, "a whole block is not overrun");

/// The first group of lanes holds the weights up to T₀; T₁ starts the second.
_Static_assert(PH_WEIGHT_T0 + 1 == PH_LANES,
               "the first weights fill one group");

void
ph_lane_curve_start(PhLaneCurve* curve,
                    const PhDeviceModel* model,
                    int factor,
                    const PhInterpolator* up,
                    const PhInterpolator* down)
{
  const PhExpansion series = ph_model_curve(model);
  curve->slope = ph_expansion_derivative(&series);
  curve->degree = model->degree;
  curve->factor = model->sampling == PH_SAMPLING_CONTINUOUS ? factor : 1;
  curve->reach = down->taps / 2;

  // Fine sample p of frame n lies at n + (p + shift)/factor.
  const double shift = model->sampling == PH_SAMPLING_WET
                         ? ceil(model->delay.frames) - model->delay.frames
                         : 0.0;
  for (int p = 0; p < curve->factor; ++p) {
    const double fraction = (p + shift) / curve->factor;
    double taps[PH_MAX_TAPS];
    ph_interpolator_taps(up, fraction, curve->up_taps[p]);
    ph_interpolator_taps(down, 1.0 - fraction, taps);
    for (int i = 0; i < down->taps; ++i) {
      curve->down_taps[i * curve->factor + p] = taps[i] / curve->factor;
    }
  }
  ph_interpolator_taps(down, 1.0, curve->clean_taps);
}

PH_VECTORISED static void
upsample(const PhLaneCurve* curve,
         const double* inputs,
         long frames,
         double* fine)
{
  const int reach = curve->reach;
  for (long n = reach; n < frames - reach; ++n) {
    for (int p = 0; p < curve->factor; ++p) {
      fine[n * curve->factor + p] =
        ph_dot(curve->up_taps[p], inputs + n + 1 - reach, 2 * (size_t)reach);
    }
  }
}

void
ph_lane_curve_upsample(const PhLaneCurve* curve,
                       const double* inputs,
                       long frames,
                       double* fine)
{
  upsample(curve, inputs, frames, fine);
}

/// Fills `terms` with T₁, T₂, … of the limited argument, four to a vector.
PH_VECTORISED static void
find_terms(PhLaneCurve* curve, const double* fine, int count)
{
  const int groups = ph_lane_groups(curve->degree);
  for (int i = 0; i < count; ++i) {
    const double t1 = ph_limit(fine[i]);
    const double t2 = 2.0 * t1 * t1 - 1.0;
    const double t3 = 2.0 * t1 * t2 - t1;
    const double t4 = 2.0 * t2 * t2 - 1.0;

    // Tₖ₊₄ = 2·T₄·Tₖ - Tₖ₋₄, and T₋ₖ = Tₖ.
    PhLanes older = {t3, t2, t1, 1.0};
    PhLanes newer = {t1, t2, t3, t4};
    for (int group = 0; group < groups; ++group) {
      curve->terms[group][i] = newer;
      const PhLanes next = 2.0 * t4 * newer - older;
      older = newer;
      newer = next;
    }
  }
}

/// Fills `slopes` from the terms.
PH_VECTORISED static void
find_slopes(PhLaneCurve* curve, const double* fine, int count)
{
  const int groups = ph_lane_groups(curve->degree);
  const double* const c = curve->slope.c;
  for (int i = 0; i < count; ++i) {
    PhLanes sum = {c[0]};
    for (int group = 0; group < groups; ++group) {
      sum += *(const PhLanes*)&c[1 + group * PH_LANES] * curve->terms[group][i];
    }
    curve->slopes[i] =
      fabs(fine[i]) < PH_LIMIT ? (sum[0] + sum[1]) + (sum[2] + sum[3]) : 0.0;
  }
}

PH_VECTORISED static void
decimate_terms(const PhLaneCurve* curve,
               const double* dry,
               int frames,
               PhGramRow* rows)
{
  const int reach = curve->reach;
  const int count = 2 * reach * curve->factor;
  const long factor = curve->factor;
  const double* const taps = curve->down_taps;
  for (int n = 0; n < frames; ++n) {
    const double clean =
      ph_dot(curve->clean_taps, dry + n - reach, 2 * (size_t)reach);
    *(PhLanes*)rows[n] = (PhLanes){1.0, clean, clean, 1.0};
  }

  for (int group = 0; group < ph_lane_groups(curve->degree); ++group) {
    for (int n = 0; n < frames; n += AT_ONCE) {
      const PhLanes* const terms = &curve->terms[group][n * factor];
      PhLanes sums[AT_ONCE] = {{0.0}};
      for (int i = 0; i < count; ++i) {
        for (int k = 0; k < AT_ONCE; ++k) {
          sums[k] += taps[i] * terms[k * factor + i];
        }
      }
      for (int k = 0; k < AT_ONCE; ++k) {
        *(PhLanes*)&rows[n + k][PH_LANES + group * PH_LANES] = sums[k];
      }
    }
  }
}

PH_VECTORISED static void
decimate_slopes(const PhLaneCurve* curve, int frames, double* slopes)
{
  const int count = 2 * curve->reach * curve->factor;
  for (long n = 0; n < frames; ++n) {
    slopes[n] = ph_dot(curve->down_taps, &curve->slopes[n * curve->factor],
                       (size_t)count);
  }
}

void
ph_lane_curve_run(PhLaneCurve* curve,
                  const double* fine,
                  const double* dry,
                  int frames,
                  PhGramRow* rows,
                  double* slopes)
{
  const double* const first = fine - (long)curve->reach * curve->factor;
  const int count = (frames + 2 * curve->reach) * curve->factor;
  find_terms(curve, first, count);
  decimate_terms(curve, dry, frames, rows);
  if (slopes) {
    find_slopes(curve, first, count);
    decimate_slopes(curve, frames, slopes);
  }
}
