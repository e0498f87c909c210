#include "core/dsp/oscillator.h"

#include "core/dsp/cascade.h"
#include "core/math/constants.h"

#include <math.h>

#define POLES PH_BAND_LIMIT_POLES

static uint64_t
to_position(double periods)
{
  const double fraction = periods - floor(periods);
  return fraction < 1.0 ? (uint64_t)(fraction * 0x1p64) : 0U;
}

/// exp(z), or zero where that is far too small to matter.
static double complex
decayed(double complex z)
{
  return creal(z) > -80.0 ? exp(creal(z)) * ph_cis(cimag(z)) : 0.0;
}

/// A piece's derivatives, by the frame, at its two ends.
typedef struct {
  double start[PH_TERMS];
  double end[PH_TERMS];
} Ends;

/**
   Filters a piece as if it went on for ever, which gives Σ μₘ·p⁽ᵐ⁾ for
   H(s) = Σ μₘ·sᵐ. Returns the derivatives of the unfiltered piece.
*/
static Ends
filter_piece(PhOscillatorPiece* piece, const double moments[PH_TERMS])
{
  Ends ends;
  PhPoly derivative = piece->poly;
  piece->poly = (PhPoly){PH_BASIS_POWER, {0.0}};
  for (int m = 0; m < PH_TERMS; ++m) {
    ends.start[m] = ph_poly_eval(&derivative, -1.0);
    ends.end[m] = ph_poly_eval(&derivative, 1.0);
    for (int n = 0; n < PH_TERMS; ++n) {
      piece->poly.c[n] += moments[m] * derivative.c[n];
    }
    derivative = ph_poly_derivative(&derivative);
    derivative = ph_poly_scale_output(&derivative, 2.0 / piece->frames);
  }
  return ends;
}

/// The step that a corner would put in the output of 1/(1 - s/pole).
static double complex
corner_step(const Ends* before, const Ends* after, double complex pole)
{
  const double complex inverse = conj(pole) / ph_norm(pole);
  double complex sum = 0.0;
  for (int m = PH_MAX_DEGREE; m >= 0; --m) {
    sum = sum * inverse + (after->start[m] - before->end[m]);
  }
  return sum;
}

/// Each pole rings to cancel its steps. All periods add as a geometric series.
static void
round_corners(PhOscillator* oscillator, double period, double edge)
{
  PhBandLimit limit;
  ph_band_limit_init(&limit);

  double moments[PH_TERMS] = {0.0};
  for (int j = 0; j < POLES; ++j) {
    oscillator->pole[j] = PH_TAU * edge * limit.pole[j];
    oscillator->decay[j] = decayed(oscillator->pole[j]);
    const double complex inverse = 1.0 / oscillator->pole[j];
    double complex term = 4.0 * limit.weight[j];
    for (int m = 0; m < PH_TERMS; m += 2) {
      moments[m] += creal(term);
      term *= inverse * inverse;
    }
  }

  Ends ends[PH_MAX_WAVE_PIECES];
  for (int i = 0; i < oscillator->count; ++i) {
    ends[i] = filter_piece(&oscillator->pieces[i], moments);
  }

  for (int i = 0; i < oscillator->count; ++i) {
    const int other = oscillator->count - 1 - i;
    PhOscillatorPiece* const piece = &oscillator->pieces[i];
    for (int j = 0; j < POLES; ++j) {
      const double complex pole = oscillator->pole[j];
      const double complex scale =
        2.0 * limit.weight[j] / (1.0 - decayed(pole * period));
      const double complex far =
        other == i ? 0.0 : decayed(pole * oscillator->pieces[other].frames);
      piece->after_start[j] =
        -scale * (corner_step(&ends[other], &ends[i], pole) +
                  far * corner_step(&ends[i], &ends[other], pole));
      piece->before_end[j] =
        scale * (corner_step(&ends[i], &ends[other], -pole) +
                 far * corner_step(&ends[other], &ends[i], -pole));
    }
  }
}

void
ph_oscillator_start(PhOscillator* oscillator,
                    const PhWaveform* waveform,
                    double freq,
                    double phase,
                    double edge)
{
  oscillator->origin = waveform->pieces[0].start;
  oscillator->position = to_position(phase - oscillator->origin);
  oscillator->step = to_position(freq);
  oscillator->count = waveform->count;
  oscillator->rings = edge > 0.0;
  oscillator->run_frames = oscillator->run_used = 0;

  for (int i = 0; i < waveform->count; ++i) {
    const PhWavePiece* const from = &waveform->pieces[i];
    PhOscillatorPiece* const piece = &oscillator->pieces[i];
    piece->poly = from->poly;
    piece->start = i > 0 ? to_position(waveform->pieces[0].width) : 0U;
    piece->frames = from->width / freq;

    // A user's polynomial of high degree may only be followed a short way.
    const bool wild = oscillator->rings && ph_poly_degree(&from->poly) > 8;
    piece->max_run =
      wild ? (size_t)ph_clamp(piece->frames / 8.0, 1.0, PH_OSCILLATOR_RUN)
           : PH_OSCILLATOR_RUN;
  }

  if (oscillator->rings) {
    round_corners(oscillator, 1.0 / freq, edge);
  }
}

/// Adds a corner's ringing from `distance` frames away from it, moving away.
static void
add_ringing(const PhOscillator* oscillator,
            const double complex amplitude[POLES],
            double distance,
            double* samples,
            ptrdiff_t direction)
{
  double re[POLES];
  double im[POLES];
  double decay_re[POLES];
  double decay_im[POLES];
  for (int j = 0; j < POLES; ++j) {
    const double complex z =
      amplitude[j] * decayed(oscillator->pole[j] * distance);
    re[j] = creal(z);
    im[j] = cimag(z);
    decay_re[j] = creal(oscillator->decay[j]);
    decay_im[j] = cimag(oscillator->decay[j]);
  }

  for (ptrdiff_t i = 0; i < (ptrdiff_t)oscillator->run_frames; ++i) {
    double sum = 0.0;
    for (int j = 0; j < POLES; ++j) {
      const double next = re[j] * decay_re[j] - im[j] * decay_im[j];
      sum += re[j];
      im[j] = re[j] * decay_im[j] + im[j] * decay_re[j];
      re[j] = next;
    }
    samples[i * direction] += sum;
  }
}

/// Seeds the cascade from the fractional phase, and runs it within one piece.
static void
make_run(PhOscillator* oscillator)
{
  const int index = oscillator->count > 1 &&
                    oscillator->position >= oscillator->pieces[1].start;
  const PhOscillatorPiece* const piece = &oscillator->pieces[index];
  const uint64_t end =
    oscillator->pieces[(index + 1) % oscillator->count].start;
  const uint64_t more = (end - oscillator->position - 1U) / oscillator->step;
  const size_t frames =
    more < piece->max_run ? (size_t)more + 1U : piece->max_run;
  const double elapsed =
    (double)(oscillator->position - piece->start) / (double)oscillator->step;

  PhCascade cascade;
  const double x_step = 2.0 / piece->frames;
  ph_cascade_seed(&cascade, &piece->poly, elapsed * x_step - 1.0, x_step);
  ph_cascade_run(&cascade, oscillator->run, frames);

  oscillator->run_frames = frames;
  oscillator->run_used = 0;
  oscillator->position += frames * oscillator->step;
  if (oscillator->rings) {
    const double left = piece->frames - elapsed - (double)(frames - 1U);
    add_ringing(oscillator, piece->after_start, elapsed, oscillator->run, 1);
    add_ringing(oscillator, piece->before_end, left,
                oscillator->run + frames - 1U, -1);
  }
}

void
ph_oscillator_apply(PhOscillator* oscillator, double* samples, size_t frames)
{
  for (size_t i = 0; i < frames; ++i) {
    if (oscillator->run_used == oscillator->run_frames) {
      make_run(oscillator);
    }
    samples[i] *= oscillator->run[oscillator->run_used++];
  }
}

double
ph_oscillator_phase(const PhOscillator* oscillator)
{
  const uint64_t unread = oscillator->run_frames - oscillator->run_used;
  return oscillator->origin +
         (double)(oscillator->position - unread * oscillator->step) * 0x1p-64;
}
