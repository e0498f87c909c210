#include "core/predict/integration.h"

#include "core/dsp/work.h"
#include "core/math/constants.h"

#include <math.h>

/// A step works on this many cells, and each piece has a whole number of these.
#define SLICE 64U

/// A harmonic under this share of the rest is only rounding error.
#define ROUNDING 1e-13

/// The work on one cell, in the pass for the curve and in the others (see
/// work.h).
#define CURVE_COST 50.0
#define CELL_COST 15.0

/// The cells of one step, which lie in one piece of the wave.
typedef struct {
  int piece;
  size_t first;
  double* cells;
  double width; ///< Of a cell, in periods
} Slice;

/// Multiplies a first-order filter by d(s)/d(s), so that all have two states.
static PhBiquad
as_second_order(PhBiquad filter)
{
  const double* const n = filter.n;
  const double* const d = filter.d;
  return d[2] != 0.0
           ? filter
           : (PhBiquad){{n[0] * d[0], n[0] * d[1] + n[1] * d[0], n[1] * d[1]},
                        {d[0] * d[0], 2.0 * d[0] * d[1], d[1] * d[1]}};
}

void
ph_integration_start(PhIntegration* integration,
                     const PhTone* tone,
                     const PhPath* path,
                     const PhPiecewise* curve,
                     double* cells,
                     size_t count)
{
  *integration = (PhIntegration){.kernels = ph_kernels(0),
                                 .tone = tone,
                                 .path = path,
                                 .curve = curve,
                                 .waveform = ph_waveform(tone),
                                 .count = count,
                                 .low = HUGE_VAL,
                                 .high = -HUGE_VAL};
  integration->cells = cells;

  const double share = integration->waveform.pieces[0].width;
  integration->edges[1] = SLICE * (size_t)round(share * (double)count / SLICE);
  integration->edges[2] = count;

  const bool sine = tone->wave == PH_WAVE_SINE;
  integration->clean = sine ? 0.0 : path->clean / ph_from_db(path->drive_db);
  for (int b = 0; b < PH_EQ_BANDS && !sine; ++b) {
    if (!ph_eq_band_is_flat(&path->pre.bands[b])) {
      integration->filters[integration->filter_count++] =
        as_second_order(ph_eq_band_analog((PhEqBandId)b, &path->pre.bands[b]));
    }
  }
  if (path->bias.follow != 0.0) {
    const double time = PH_TAU * path->bias.time_ms / 1000.0;
    const double fast = PH_BIAS_FAST_SHARE * time;
    integration->filters[integration->filter_count++] =
      (PhBiquad){{1.0}, {1.0, time, fast * (time - fast)}};
  }
}

static double
cell_width(const PhIntegration* integration, int piece)
{
  return integration->waveform.pieces[piece].width /
         (double)(integration->edges[piece + 1] - integration->edges[piece]);
}

static double
input_at(const PhIntegration* integration, const Slice* slice, size_t i)
{
  const PhWavePiece* const piece = &integration->waveform.pieces[slice->piece];
  const size_t cell = slice->first + i - integration->edges[slice->piece];
  const double x = (2.0 * (double)cell + 1.0) * slice->width / piece->width;
  return integration->tone->amplitude * ph_poly_eval(&piece->poly, x - 1.0);
}

/// Takes `state` across a cell, and returns the output at the cell's middle.
static double
advance(const PhBiquad* filter, double half, PhFilterState* state, double in)
{
  const double* const d = filter->d;
  const double curvature =
    (in - d[1] * state->slope - d[0] * (state->value + half * state->slope)) /
    (d[2] + half * (d[1] + half * d[0]));
  const double slope = state->slope + half * curvature;
  const double value = state->value + half * slope;
  *state =
    (PhFilterState){2.0 * value - state->value, 2.0 * slope - state->slope};
  return filter->n[0] * value + filter->n[1] * slope + filter->n[2] * curvature;
}

/// Half a cell in the filters' unit of time, which is 1/2π seconds.
static double
half_step(const PhIntegration* integration, const Slice* slice)
{
  return PH_PI * slice->width / integration->tone->freq_hz;
}

static bool
is_bias_average(const PhIntegration* integration, int index)
{
  return integration->path->bias.follow != 0.0 &&
         index == integration->filter_count - 1;
}

/**
   Runs a filter three times at once: from rest with its input, and with no
   input from a unit value and from a unit slope. At the end of the period these
   give the state that repeats.
*/
static void
find_response(PhIntegration* integration, const Slice* slice, int index)
{
  PhFilterState* const s = integration->states;
  if (slice->first == 0U) {
    s[0] = (PhFilterState){0.0, 0.0};
    s[1] = (PhFilterState){1.0, 0.0};
    s[2] = (PhFilterState){0.0, 1.0};
  }

  const PhBiquad filter = integration->filters[index];
  const double half = half_step(integration, slice);
  const bool squares = is_bias_average(integration, index);
  for (size_t i = 0; i < SLICE; ++i) {
    const double x = slice->cells[i];
    advance(&filter, half, &s[0], squares ? x * x : x);
    advance(&filter, half, &s[1], 0.0);
    advance(&filter, half, &s[2], 0.0);
  }
}

static void
apply_filter(PhIntegration* integration, const Slice* slice, int index)
{
  PhFilterState* const s = integration->states;
  if (slice->first == 0U) { // Solves state = s[0] + value·s[1] + slope·s[2]
    const double a = 1.0 - s[1].value;
    const double d = 1.0 - s[2].slope;
    const double determinant = a * d - s[2].value * s[1].slope;
    s[0] =
      (PhFilterState){(d * s[0].value + s[2].value * s[0].slope) / determinant,
                      (a * s[0].slope + s[1].slope * s[0].value) / determinant};
  }

  const PhBiquad filter = integration->filters[index];
  const double half = half_step(integration, slice);
  const bool squares = is_bias_average(integration, index);
  for (size_t i = 0; i < SLICE; ++i) {
    const double x = slice->cells[i];
    const double y = advance(&filter, half, s, squares ? x * x : x);
    slice->cells[i] =
      squares ? x + integration->path->bias.follow * sqrt(fmax(y, 0.0)) : y;
  }
}

static void
apply_curve(PhIntegration* integration, const Slice* slice)
{
  const PhPath* const path = integration->path;
  for (size_t i = 0; i < SLICE; ++i) {
    const double x = slice->cells[i] + path->bias.fixed;
    integration->low = fmin(integration->low, x);
    integration->high = fmax(integration->high, x);
    slice->cells[i] =
      ph_piece_eval(ph_piecewise_find(integration->curve, x), x) +
      (integration->clean != 0.0
         ? integration->clean * input_at(integration, slice, i)
         : 0.0);
  }
}

/// exp(ikθ) at the middle of a piece's first cell.
static double complex
first_phasor(const PhIntegration* integration, int piece, int k)
{
  return ph_cis(PH_TAU * k *
                (integration->waveform.pieces[piece].start +
                 0.5 * cell_width(integration, piece)));
}

static double complex
project(const PhIntegration* integration, int k)
{
  const size_t* const edges = integration->edges;
  double complex sum = 0.0;
  for (int p = 0; p < integration->waveform.count; ++p) {
    const double width = cell_width(integration, p);
    sum += width * conj(first_phasor(integration, p, k)) *
           integration->kernels->project(integration->cells + edges[p],
                                         edges[p + 1] - edges[p],
                                         PH_TAU * k * width);
  }
  return k == 0 ? creal(sum) : 2.0 * sum;
}

/// Takes the DC or the fundamental out, so that no low THD is lost beside it.
static void
remove_harmonic(PhIntegration* integration, int k)
{
  const size_t* const edges = integration->edges;
  integration->first[k] = project(integration, k);
  for (int p = 0; p < integration->waveform.count; ++p) {
    integration->kernels->add_sinusoid(
      integration->cells + edges[p], edges[p + 1] - edges[p],
      PH_TAU * k * cell_width(integration, p),
      -integration->first[k] * first_phasor(integration, p, k));
  }
}

// The passes over the cells are the wave, two for each filter, the curve, and
// the power of the distortion.
bool
ph_integration_step(PhIntegration* integration, double* budget)
{
  const int pass = integration->pass;
  const int curve_pass = 2 * integration->filter_count + 1;
  const int piece = integration->cell >= integration->edges[1];
  const Slice slice = {piece, integration->cell,
                       integration->cells + integration->cell,
                       cell_width(integration, piece)};

  if (pass == 0) {
    for (size_t i = 0; i < SLICE; ++i) {
      slice.cells[i] = input_at(integration, &slice, i);
    }
  } else if (pass < curve_pass) {
    (pass % 2 ? find_response : apply_filter)(integration, &slice,
                                              (pass - 1) / 2);
  } else if (pass == curve_pass) {
    apply_curve(integration, &slice);
  } else {
    if (slice.first == 0U) {
      remove_harmonic(integration, 0);
      remove_harmonic(integration, 1);
      *budget -= 4.0 * ph_work_sinusoid(integration->count);
    }
    for (size_t i = 0; i < SLICE; ++i) {
      integration->distortion +=
        2.0 * slice.width * slice.cells[i] * slice.cells[i];
    }
  }

  *budget -= SLICE * (pass == curve_pass ? CURVE_COST : CELL_COST);
  integration->cell = (integration->cell + SLICE) % integration->count;
  integration->pass += integration->cell == 0U;
  return integration->pass > curve_pass + 1;
}

double complex
ph_integration_harmonic(const PhIntegration* integration, int k)
{
  const double complex harmonic =
    k < 2 ? integration->first[k] : project(integration, k);
  const double rest =
    cabs(integration->first[1]) + sqrt(integration->distortion);
  return cabs(harmonic) > ROUNDING * rest ? harmonic : 0.0;
}
