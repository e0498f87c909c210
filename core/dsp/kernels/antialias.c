// Replaces the shaped samples around each crossing of the limit with integrals
// in continuous time. core/dsp/antialias.h explains the method.

#include "core/dsp/kernels/crossings.h"

#include "core/dsp/kernels/estrin.h"
#include "core/dsp/kernels/stages.h"

#include <math.h>

/// An interval over which x moves further is cut, even if it has no corner.
/// One Gauss rule could not follow a curve of degree 16 over much more.
#define MAX_STEP 0.75F

/// The intervals that are evaluated together, so that their work overlaps.
#define BATCH 32

typedef struct {
  Upsampled x;
  float* y[PH_MAX_FACTOR]; ///< The phases after the curve
  float* sums;             ///< The integrals, from sample 0
  const PhShaperCurve* curve;
  Floats terms[PH_MAX_DEGREE]; ///< The curve's, at the present frame
} Chunk;

/// The samples from `from` to `to`, and the intervals between them.
typedef struct {
  int from;
  int to;
  const int16_t* crossing; ///< The next of its crossings, or else the last
  const int16_t* last_crossing;
} Run;

/// One interval's integrals against the B-spline, as a vector and a matrix.
typedef struct {
  Octet values;
  const PhOctet* matrix;
} Integrals;

static void
load_terms(Chunk* chunk, int frame)
{
  for (int n = 0; n < PH_MAX_DEGREE; ++n) {
    chunk->terms[n] =
      splat(*ph_ramp_values(&chunk->curve->terms[n], (size_t)frame));
  }
}

/// Integrates an interval in which y(t) is smooth, from its values at nodes.
INLINE void
integrate_whole(const Chunk* chunk,
                const PhQuadrature* rule,
                const float* window,
                Integrals* result)
{
  const Octet x =
    combine(rule->interpolate, window, 2 * chunk->x.tables->reach);
  EACH_PART (part) {
    result->values.parts[part] =
      evaluate(chunk->terms, PH_MAX_DEGREE, false, x.parts[part]);
  }
  result->matrix = rule->spread;
}

/// Integrates any interval, from the moments ∫ tⁿ·y(t) dt of its pieces.
static void
integrate_pieces(const Chunk* chunk, const float* window, Integrals* result)
{
  const PhAntialias* const tables = chunk->x.tables;
  const Octet x = combine(tables->polynomial, window, 2 * tables->reach);
  Cuts cuts;
  KERNEL(find_cuts)(&x, &cuts);

  Floats moments[PH_OCTET] = {{0.0F}};
  for (int i = 0; i + 1 < cuts.count; ++i) {
    const float width = cuts.times[i + 1] - cuts.times[i];
    EACH_PART (part) {
      const Floats t = cuts.times[i] + width * load_part(&tables->nodes, part);
      const Floats y =
        evaluate(chunk->terms, PH_MAX_DEGREE, false, polynomial_at(&x, t));
      Floats weight = width * load_part(&tables->weights, part);
      UNROLL
      for (int n = 0; n < PH_OCTET; ++n) {
        moments[n] += weight * y;
        weight *= t;
      }
    }
  }

  UNROLL
  for (int n = 0; n < PH_OCTET; ++n) {
    result->values.lanes[n] = add_lanes(moments[n]);
  }
  result->matrix = tables->spline;
}

/// Integrates interval `k` of a run, by whichever rule it needs.
INLINE void
integrate(Chunk* chunk, Run* run, int k, const float* window, Integrals* result)
{
  if (chunk->curve->moving) {
    load_terms(chunk, k >> chunk->x.stages);
  }
  while (run->crossing < run->last_crossing && *run->crossing < k) {
    ++run->crossing;
  }

  const PhAntialias* const tables = chunk->x.tables;
  const float step = window[tables->reach] - window[tables->reach - 1];
  if (k == run->from) {
    integrate_whole(chunk, &tables->first, window, result);
  } else if (k + 1 == run->to) {
    integrate_whole(chunk, &tables->last, window, result);
  } else if (k == *run->crossing || fabsf(step) > MAX_STEP) {
    integrate_pieces(chunk, window, result);
  } else {
    integrate_whole(chunk, &tables->inner, window, result);
  }
}

/// Adds the integrals of interval i to the eight samples from `sums[i]`.
static void
spread(float* sums, const Integrals* integrals, int count)
{
  // Adding them in place would make each load wait for the store before it. So
  // they are stored between octets of zeros, and loaded again at a shift.
  alignas(PH_ALIGN) float padded[(2 * BATCH + 1) * PH_OCTET];
  memset(padded, 0, sizeof(Octet));
  for (ptrdiff_t i = 0; i < count; ++i) {
    const Octet shares =
      combine(integrals[i].matrix, integrals[i].values.lanes, PH_OCTET);
    EACH_PART (part) {
      store(padded + (2 * i + 1) * PH_OCTET + part * LANES, shares.parts[part]);
      store(padded + (2 * i + 2) * PH_OCTET + part * LANES, splat(0.0F));
    }
  }

  for (int n = 0; n < count + PH_OCTET - 1; n += (int)LANES) {
    const int end = n + (int)LANES < count ? n + (int)LANES : count;
    Floats sum = load(sums + n);
    for (ptrdiff_t i = n >= PH_OCTET ? n + 1 - PH_OCTET : 0; i < end; ++i) {
      sum += load(padded + (2 * i + 1) * PH_OCTET + n - i);
    }
    store(sums + n, sum);
  }
}

/// Drops the samples of a run and integrates it, as far as it is in the chunk.
static void
replace_run(Chunk* chunk, Run* run)
{
  const Upsampled* const x = &chunk->x;
  const int first = run->from > 0 ? run->from : 0;
  for (int k = first; k <= run->to && k < x->samples; ++k) {
    chunk->y[phase_of(x, k)][k >> x->stages] = 0.0F;
  }

  const int end = run->to < x->samples ? run->to : x->samples;
  for (int k = first; k < end; k += BATCH) {
    const int count = end - k < BATCH ? end - k : BATCH;
    float windows[BATCH + 2 * PH_MAX_REACH];
    gather_windows(x, windows, k, count);
    Integrals integrals[BATCH];
    for (int i = 0; i < count; ++i) {
      integrate(chunk, run, k + i, windows + i, &integrals[i]);
    }
    spread(chunk->sums + k + 1 - PH_OCTET / 2, integrals, count);
  }
}

/// How far a run goes on from a crossing, on the side where sample `k` is.
static int
margin_at(const Chunk* chunk, int k)
{
  return side_of(sample_at(&chunk->x, k)) == 0 ? PH_RUN_MARGIN : 1;
}

/// Joins crossings whose margins meet into runs, and replaces each run.
static void
replace_runs(Chunk* chunk, const int16_t* crossings, int count)
{
  for (int i = 0; i < count;) {
    const int from = crossings[i] - margin_at(chunk, crossings[i]);
    Run run = {from, from, &crossings[i], &crossings[i]};
    for (; i < count && crossings[i] - margin_at(chunk, crossings[i]) <= run.to;
         ++i) {
      run.to = crossings[i] + 1 + margin_at(chunk, crossings[i] + 1);
      run.last_crossing = &crossings[i];
    }
    replace_run(chunk, &run);
  }
}

/// Equalises the integrals that are now complete, and adds them to the samples.
static void
add_sums(const Chunk* chunk, size_t frames)
{
  const PhAntialias* const tables = chunk->x.tables;
  const size_t factor = (size_t)1 << chunk->x.stages;
  const float* const sums =
    chunk->sums - (size_t)tables->lag * factor - tables->reach;
  alignas(PH_ALIGN) float flat[PH_MAX_FACTOR * (PH_CHUNK + LANES)];
  for (size_t n = 0; n < frames * factor; n += TILE) {
    Floats tile[VECTORS] = {{0.0F}};
    for (int j = 0; j <= 2 * tables->reach; ++j) {
      UNROLL
      for (size_t v = 0; v < VECTORS; ++v) {
        tile[v] += tables->equaliser[j] * load(sums + n + v * LANES + j);
      }
    }
    UNROLL
    for (size_t v = 0; v < VECTORS; ++v) {
      store(flat + n + v * LANES, tile[v]);
    }
  }

  // The last vector may pass the chunk's end, where the sums are not complete.
  memset(flat + frames * factor, 0, factor * sizeof(Floats));
  for (size_t p = 0; p < factor; ++p) {
    float* const y = chunk->y[p] - tables->lag;
    for (size_t n = 0; n < frames; n += LANES) {
      Floats phase;
      UNROLL
      for (size_t lane = 0; lane < LANES; ++lane) {
        phase[lane] = flat[(n + lane) * factor + p];
      }
      store(y + n, load(y + n) + phase);
    }
  }
}

size_t
KERNEL(antialias)(PhShaper* shaper, const PhShaperCurve* curve, size_t frames)
{
  const int factor = 1 << shaper->stages;
  const int samples = (int)frames * factor;
  Chunk chunk;
  chunk.x.tables = shaper->antialias;
  chunk.x.stages = shaper->stages;
  chunk.x.samples = samples;
  chunk.sums = shaper->sums + PH_SUMS_MARGIN;
  chunk.curve = curve;
  for (int p = 0; p < factor; ++p) {
    chunk.x.phases[p] = up_phase(shaper, shaper->curve_phases[p]);
    chunk.y[p] = ph_stream_now(&shaper->down[factor + p]);
  }

  int16_t crossings[MAX_CROSSINGS];
  size_t over = 0U;
  const int count = KERNEL(find_crossings)(&chunk.x, crossings, &over);
  if (count == 0 && shaper->pending <= 0) {
    return over;
  }

  // The sums begin with the two margins that the last chunk left.
  const int kept = 2 * PH_SUMS_MARGIN;
  memset(shaper->sums + kept, 0, (size_t)samples * sizeof(float));
  load_terms(&chunk, 0);
  replace_runs(&chunk, crossings, count);
  add_sums(&chunk, frames);
  memmove(shaper->sums, shaper->sums + samples, (size_t)kept * sizeof(float));
  shaper->pending = count > 0 ? kept : shaper->pending - samples;
  return over;
}
