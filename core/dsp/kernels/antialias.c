// Replaces the shaped samples around each crossing of the limit with integrals
// in continuous time. core/dsp/antialias.h explains the method.
//
// Samples at the high rate are numbered from the start of the chunk. Interval k
// lies between samples k and k + 1.

#include "core/dsp/kernels/octet.h"

#include "core/dsp/kernels/estrin.h"
#include "core/dsp/kernels/stages.h"

#include <math.h>

/// An interval over which x moves further is cut, even if it has no corner.
#define MAX_STEP 0.75F

/// More than the crossings that one chunk can have in view.
#define MAX_CROSSINGS (PH_MAX_FACTOR * (PH_CHUNK + 4))

/// The two ends of an interval, and a cut at up to three levels in each step of
/// its search.
#define MAX_CUTS (2 + 3 * (PH_OCTET - 1))

typedef struct {
  const PhAntialias* tables;
  const float* x[PH_MAX_FACTOR]; ///< The phases before the limit
  float* y[PH_MAX_FACTOR];       ///< The phases after the curve
  float* sums;                   ///< The integrals, at sample 0
  int stages;
  int samples; ///< In the chunk

  const PhShaperCurve* curve;
  Floats terms[PH_MAX_DEGREE];
} Chunk;

INLINE int
phase_of(const Chunk* chunk, int sample)
{
  return sample & ((1 << chunk->stages) - 1);
}

INLINE float
x_at(const Chunk* chunk, int sample)
{
  return chunk->x[phase_of(chunk, sample)][sample >> chunk->stages];
}

/// Weighs the samples around interval `k` with the rows of a matrix.
INLINE Octet
interpolate(const Chunk* chunk, const PhOctet* rows, int k)
{
  const int reach = chunk->tables->reach;
  float window[2 * PH_MAX_REACH] = {0.0F};
  for (int j = 0; j < 2 * reach; ++j) {
    window[j] = x_at(chunk, k + 1 - reach + j);
  }
  return combine(rows, window, 2 * reach);
}

/// -1 or 1 where x is clipped, and otherwise 0.
INLINE int
side_of(float x)
{
  return (x > (float)PH_CLIP_LEVEL) - (x < -(float)PH_CLIP_LEVEL);
}

/**
   Cuts an interval where x(t) crosses the limit, and at zero, so that no piece
   covers more than half of the curve. Gives the times in order, with the two
   ends, and returns how many. `*clips` says whether it met the limit.

   An error in a cut moves the integral only by its square, so straight lines
   between eight points are enough. One point is put on the peak, if there is
   one, since a peak can graze the limit and come back.
*/
static int
find_cuts(const Octet* x, float cuts[MAX_CUTS], bool* clips)
{
  const float steps = PH_OCTET - 1;
  const float peak = -0.5F * x->lanes[1] / x->lanes[2];
  Octet times;
  for (int i = 0; i < PH_OCTET; ++i) {
    times.lanes[i] = (float)i / steps - 0.5F;
  }
  if (fabsf(peak) < 0.5F) {
    times.lanes[1 + (int)((peak + 0.5F) * (steps - 1.0F))] = peak;
  }
  Octet values;
  EACH_PART(part)
  {
    values.parts[part] = horner(x, times.parts[part]);
  }

  int count = 0;
  cuts[count++] = -0.5F;
  *clips = false;
  for (int i = 0; i + 1 < PH_OCTET; ++i) {
    const float from = values.lanes[i];
    const float to = values.lanes[i + 1];
    if (side_of(from) == side_of(to) && (from > 0.0F) == (to > 0.0F)) {
      continue;
    }
    for (int side = -1; side <= 1; ++side) {
      const float level =
        (float)(to > from ? side : -side) * (float)PH_CLIP_LEVEL;
      if ((from > level) != (to > level)) {
        const float step = times.lanes[i + 1] - times.lanes[i];
        cuts[count++] = times.lanes[i] + step * (level - from) / (to - from);
        *clips = *clips || side != 0;
      }
    }
  }
  cuts[count++] = 0.5F;
  return count;
}

/// Whether x(t) crosses the limit in interval `k`.
static bool
crosses(const Chunk* chunk, int k)
{
  bool clips = side_of(x_at(chunk, k)) != side_of(x_at(chunk, k + 1));
  if (!clips) {
    const Octet x = interpolate(chunk, chunk->tables->polynomial, k);
    float cuts[MAX_CUTS];
    find_cuts(&x, cuts, &clips);
  }
  return clips;
}

/**
   For a vector of frames, a bit for each interval in which x(t) may cross the
   limit. Between two samples it strays from a straight line by about an eighth
   of their second difference, and twice that is allowed for.
*/
INLINE Mask
flag_intervals(const Chunk* chunk, int frame)
{
  Floats x[4];
  UNROLL
  for (int i = 1; i < 4; ++i) {
    x[i] = load(chunk->x[phase_of(chunk, i - 2)] + frame +
                ((i - 2) >> chunk->stages));
  }

  Mask flags = {0};
  for (int p = 0; p < 1 << chunk->stages; ++p) {
    x[0] = x[1];
    x[1] = x[2];
    x[2] = x[3];
    x[3] = load(chunk->x[phase_of(chunk, p + 2)] + frame +
                ((p + 2) >> chunk->stages));

    // All three are twice their true size.
    const Floats middle = x[1] + x[2];
    const Floats range =
      magnitude(x[1] - x[2]) + 0.25F * magnitude(x[0] + x[3] - middle);
    const Floats gap =
      magnitude(magnitude(middle) - 2.0F * (float)PH_CLIP_LEVEL);
    flags |= (gap <= range) & (1 << p);
  }
  return flags;
}

/// Lists the intervals with a crossing whose run could touch the chunk.
static int
find_crossings(const Chunk* chunk, int crossings[MAX_CROSSINGS])
{
  const int factor = 1 << chunk->stages;
  const int last = chunk->samples + PH_RUN_MARGIN;
  int count = 0;
  for (int frame = (-PH_RUN_MARGIN - 1) >> chunk->stages;
       frame * factor <= last; frame += (int)LANES) {
    const Mask flags = flag_intervals(chunk, frame);
    if (!any(flags)) {
      continue;
    }
    for (int lane = 0; lane < (int)LANES; ++lane) {
      for (int bits = flags[lane]; bits != 0; bits &= bits - 1) {
        const int k = (frame + lane) * factor + __builtin_ctz((unsigned)bits);
        if (k <= last && crosses(chunk, k)) {
          crossings[count++] = k;
        }
      }
    }
  }
  return count;
}

/// Integrates an interval in which y(t) is smooth.
INLINE Octet
integrate_whole(const Chunk* chunk, const PhQuadrature* rule, int k)
{
  Octet y = interpolate(chunk, rule->interpolate, k);
  EACH_PART(part)
  {
    y.parts[part] = evaluate(chunk->terms, PH_MAX_DEGREE, y.parts[part]);
  }
  return combine(rule->spread, y.lanes, PH_OCTET);
}

/// Integrates any interval, through the moments ∫ tⁿ·y(t) dt of its pieces.
static Octet
integrate_pieces(const Chunk* chunk, int k)
{
  const PhAntialias* const tables = chunk->tables;
  const Octet x = interpolate(chunk, tables->polynomial, k);
  float cuts[MAX_CUTS];
  bool clips = false;
  const int count = find_cuts(&x, cuts, &clips);

  Floats sums[PH_OCTET] = {{0.0F}};
  for (int i = 0; i + 1 < count; ++i) {
    const float width = cuts[i + 1] - cuts[i];
    EACH_PART(part)
    {
      const Floats time = cuts[i] + width * load_part(&tables->nodes, part);
      Floats term = width * load_part(&tables->weights, part) *
                    evaluate(chunk->terms, PH_MAX_DEGREE, horner(&x, time));
      UNROLL
      for (int n = 0; n < PH_OCTET; ++n) {
        sums[n] += term;
        term *= time;
      }
    }
  }

  float moments[PH_OCTET] = {0.0F};
  UNROLL
  for (size_t lane = 0; lane < LANES; ++lane) {
    UNROLL
    for (int n = 0; n < PH_OCTET; ++n) {
      moments[n] += sums[n][lane];
    }
  }
  return combine(tables->spline, moments, PH_OCTET);
}

static void
load_terms(Chunk* chunk, int frame)
{
  for (int n = 0; n < PH_MAX_DEGREE; ++n) {
    chunk->terms[n] =
      splat(*ph_ramp_values(&chunk->curve->terms[n], (size_t)frame));
  }
}

/// Replaces the chunk's part of a run, from sample `from` to sample `to`.
/// `crossing` points to the run's crossings, and `end` past them.
static void
replace_run(Chunk* chunk, int from, int to, const int* crossing, const int* end)
{
  const PhAntialias* const tables = chunk->tables;
  for (int k = from > 0 ? from : 0; k <= to && k < chunk->samples; ++k) {
    chunk->y[phase_of(chunk, k)][k >> chunk->stages] = 0.0F;
    if (k == to) {
      break;
    }
    if (chunk->curve->moving) {
      load_terms(chunk, k >> chunk->stages);
    }
    while (crossing + 1 < end && *crossing < k) {
      ++crossing;
    }

    const PhQuadrature* const rule = k == from     ? &tables->first
                                     : k + 1 == to ? &tables->last
                                                   : &tables->inner;
    const bool rough =
      rule == &tables->inner &&
      (k == *crossing || fabsf(x_at(chunk, k + 1) - x_at(chunk, k)) > MAX_STEP);
    const Octet shares =
      rough ? integrate_pieces(chunk, k) : integrate_whole(chunk, rule, k);
    float* const sums = chunk->sums + k + 1 - PH_OCTET / 2;
    EACH_PART(part)
    {
      store(sums + part * LANES,
            load(sums + part * LANES) + shares.parts[part]);
    }
  }
}

/// How far a run goes on from a crossing, on the side of this sample.
static int
margin_at(const Chunk* chunk, int sample)
{
  return side_of(x_at(chunk, sample)) == 0 ? PH_RUN_MARGIN : 1;
}

/// Joins crossings whose margins meet into runs, and replaces each.
static void
replace_runs(Chunk* chunk, const int* crossing, const int* end)
{
  while (crossing < end) {
    const int* const first = crossing;
    const int from = *first - margin_at(chunk, *first);
    int to = from;
    for (; crossing < end && *crossing - margin_at(chunk, *crossing) <= to;
         ++crossing) {
      to = *crossing + 1 + margin_at(chunk, *crossing + 1);
    }
    replace_run(chunk, from, to, first, crossing);
  }
}

/// Equalises the integrals that are now complete, and adds them to the samples.
static void
add_sums(const Chunk* chunk, size_t frames)
{
  const PhAntialias* const tables = chunk->tables;
  const size_t factor = (size_t)1 << chunk->stages;
  const float* const sums =
    chunk->sums - tables->lag * (int)factor - tables->reach;
  alignas(PH_ALIGN) float flat[PH_MAX_FACTOR * PH_CHUNK];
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

  for (size_t p = 0; p < factor; ++p) {
    float* const y = chunk->y[p] - tables->lag;
    for (size_t n = 0; n < frames; ++n) {
      y[n] += flat[n * factor + p];
    }
  }
}

void
KERNEL(antialias)(PhShaper* shaper, const PhShaperCurve* curve, size_t frames)
{
  const int factor = 1 << shaper->stages;
  Chunk chunk;
  chunk.tables = shaper->antialias;
  chunk.sums = shaper->sums + PH_SUMS_MARGIN;
  chunk.stages = shaper->stages;
  chunk.samples = (int)frames * factor;
  chunk.curve = curve;
  for (int p = 0; p < factor; ++p) {
    chunk.x[p] = up_phase(shaper, shaper->curve_phases[p]);
    chunk.y[p] = ph_stream_now(&shaper->down[factor + p]);
  }

  int crossings[MAX_CROSSINGS];
  const int count = find_crossings(&chunk, crossings);
  if (count == 0 && shaper->pending <= 0) {
    return;
  }

  memset(chunk.sums + PH_SUMS_MARGIN, 0, (size_t)chunk.samples * sizeof(float));
  load_terms(&chunk, 0);
  replace_runs(&chunk, crossings, crossings + count);
  add_sums(&chunk, frames);
  memmove(shaper->sums, shaper->sums + chunk.samples,
          sizeof(float) * 2 * PH_SUMS_MARGIN);
  shaper->pending =
    count > 0 ? 2 * PH_SUMS_MARGIN : shaper->pending - chunk.samples;
}
