#include "core/measure/flutter.h"

#include "core/dsp/allocate.h"
#include "core/dsp/work.h"
#include "core/math/constants.h"
#include "core/math/sinc.h"
#include "core/math/sums.h"
#include "core/measure/cos4_window.h"

#include <math.h>
#include <stdlib.h>

/// A window is this many hops, and a hop is a whole number of periods, so that
/// the other harmonics fall on the window's nulls.
#define WINDOW_HOPS 4U

/// The hop that is aimed at. A short hop follows flutter at 10 Hz, and a long
/// one averages the noise. It is shorter for a high tone, which flutter moves
/// by more hertz.
#define HOP_PERIODS 6.0
#define MIN_HOP_SECONDS 0.001
#define MAX_HOP_SECONDS 0.0025

/// The readings are continued by this many at each end, to cover the frame.
#define PADDING 6U

/// A phase that varies by this many times more power than the amplitude does is
/// taken for flutter.
#define MIN_PHASE_TO_AMPLITUDE 3.0

/// The other harmonics leak up to this share of their power into a reading.
#define LEAKAGE 3e-9

/// A speed that varies by more than this RMS is vibrato or a sweep.
#define MAX_FLUTTER 0.0075

/// A phase that swings faster than this RMS rate is moved by aliases or hum.
/// A frame cannot resolve a rate within its window's main lobe, so for a short
/// frame that lobe is the limit.
#define MAX_RATE_HZ 25.0

/// The samples of a step, and the cost of resampling one (see work.h).
#define SLICE 512U
#define RESAMPLING_COST 70.0

struct PhFlutterCorrector {
  double rate_hz;
  PhFlutterTone tone;
  PhFlutterResult result;

  size_t hop;
  double* cosine; ///< The window times exp(-iωn), for the harmonic that is read
  double* sine;
  double complex dc_reading; ///< What the DC adds to each reading

  size_t count; ///< Of readings; 0 if the frame is too short for any
  size_t read;
  double complex last_reading;
  double energy;      ///< Of one hop from each reading
  double* amplitudes; ///< Of each reading
  double* phases;     ///< The same, with PADDING more at each end

  size_t resampled;
  double position; ///< Where the next sample is expected in the original
  double* output;
  PhSinc sinc;
};

PhFlutterCorrector*
ph_flutter_corrector_new(double rate_hz, size_t max_frames)
{
  // A window is at most half a frame, and a hop is at least two samples.
  const size_t half = max_frames / 2U + 1U;
  PhFlutterCorrector* const corrector = ph_allocate(sizeof *corrector);
  double* const memory =
    ph_allocate((max_frames + 4U * half + PADDING + PADDING) * sizeof(double));
  if (!corrector || !memory) {
    free(corrector);
    free(memory);
    return NULL;
  }

  corrector->rate_hz = rate_hz;
  corrector->output = memory;
  corrector->cosine = memory + max_frames;
  corrector->sine = corrector->cosine + half;
  corrector->amplitudes = corrector->sine + half;
  corrector->phases = corrector->amplitudes + half + PADDING;
  ph_sinc_init(&corrector->sinc);
  return corrector;
}

void
ph_flutter_corrector_free(PhFlutterCorrector* corrector)
{
  if (corrector) {
    free(corrector->output);
    free(corrector);
  }
}

static double
harmonic_omega(const PhFlutterCorrector* corrector)
{
  return corrector->tone.harmonic * corrector->tone.omega;
}

static void
make_window(PhFlutterCorrector* corrector, size_t length)
{
  ph_cos4_fill(corrector->sine, length, ph_kernels(0));
  const double complex step = ph_cis(-harmonic_omega(corrector));
  double complex turn = 2.0 / (PH_COS4_MEAN * (double)length);
  corrector->dc_reading = 0.0;
  for (size_t n = 0; n < length; ++n, turn *= step) {
    const double complex value = corrector->sine[n] * turn;
    corrector->cosine[n] = creal(value);
    corrector->sine[n] = cimag(value);
    corrector->dc_reading += corrector->tone.dc * value;
  }
}

void
ph_flutter_corrector_start(PhFlutterCorrector* corrector,
                           const PhFlutterTone* tone)
{
  const double period = PH_TAU / tone->omega;
  const double wanted = ph_clamp(HOP_PERIODS * period / tone->harmonic,
                                 MIN_HOP_SECONDS * corrector->rate_hz,
                                 MAX_HOP_SECONDS * corrector->rate_hz);
  const size_t hop = (size_t)lround(period * fmax(round(wanted / period), 1.0));
  const size_t length = WINDOW_HOPS * hop;

  corrector->tone = *tone;
  corrector->result =
    (PhFlutterResult){tone->samples, tone->omega, 0.0, 0.0, true};
  corrector->hop = hop;
  corrector->count = corrector->read = corrector->resampled = 0U;
  corrector->energy = corrector->position = 0.0;
  if (hop >= 2U && 2U * length <= tone->frames) {
    corrector->count = (tone->frames - length) / hop + 1U;
    corrector->result.too_short = false;
    make_window(corrector, length);
  }
}

/// Reads the amplitude, and the phase less that of a steady tone.
static void
take_reading(PhFlutterCorrector* corrector)
{
  const size_t i = corrector->read++;
  const size_t hop = corrector->hop;
  const double* const x = corrector->tone.samples + i * hop;
  const double complex reading =
    ph_complex(ph_dot(corrector->cosine, x, WINDOW_HOPS * hop),
               ph_dot(corrector->sine, x, WINDOW_HOPS * hop)) -
    corrector->dc_reading;
  const double advance = carg(reading * conj(corrector->last_reading)) -
                         harmonic_omega(corrector) * (double)hop;

  corrector->amplitudes[i] = sqrt(ph_norm(reading));
  corrector->phases[i] = i == 0U ? 0.0
                                 : corrector->phases[i - 1U] + advance -
                                     PH_TAU * rint(advance / PH_TAU);
  corrector->energy += ph_dot(x, x, hop);
  corrector->last_reading = reading;
}

/// The meter's window at a reading, which may lie between two.
static double
weight_at(const PhFlutterCorrector* corrector, double index)
{
  const double time = (index + 0.5 * WINDOW_HOPS) * (double)corrector->hop;
  const double root = sin(PH_PI * time / (double)corrector->tone.frames);
  return root * root * root * root;
}

/// The weighted mean and variance of some values.
typedef struct {
  double weight;
  double mean;
  double variance;
} Moments;

static void
add_value(Moments* moments, double value, double weight)
{
  moments->weight += weight;
  const double share = moments->weight > 0.0 ? weight / moments->weight : 0.0;
  const double change = value - moments->mean;
  moments->mean += share * change;
  moments->variance =
    (1.0 - share) * (moments->variance + share * change * change);
}

/**
   Turns the phases into the control points of a cubic B-spline, in samples of
   displacement. The window and the spline both smooth the phase, so that is
   undone to second order: a kernel of variance σ² adds σ²/2 times the
   curvature.
*/
static void
make_spline(PhFlutterCorrector* corrector, double mean_phase, double omega)
{
  const double variance =
    PH_COS4_VARIANCE * WINDOW_HOPS * WINDOW_HOPS + 1.0 / 3.0;
  double* const points = corrector->phases;
  const ptrdiff_t last = (ptrdiff_t)corrector->count - 1;
  for (ptrdiff_t i = 1; i <= (ptrdiff_t)PADDING; ++i) {
    points[-i] = 2.0 * points[1 - i] - points[2 - i];
    points[last + i] = 2.0 * points[last + i - 1] - points[last + i - 2];
  }

  double before = points[-(ptrdiff_t)PADDING];
  for (ptrdiff_t i = 1 - (ptrdiff_t)PADDING; i < last + (ptrdiff_t)PADDING;
       ++i) {
    const double curvature = before - 2.0 * points[i] + points[i + 1];
    before = points[i];
    points[i] = (points[i] - 0.5 * variance * curvature - mean_phase) / omega;
  }
}

/// Decides from the readings whether there is flutter to take out.
static void
find_flutter(PhFlutterCorrector* corrector)
{
  double* const phases = corrector->phases;
  const double* const amplitudes = corrector->amplitudes;
  Moments advance = {0};
  for (size_t i = 1; i < corrector->count; ++i) {
    add_value(&advance, phases[i] - phases[i - 1U],
              weight_at(corrector, (double)i - 0.5) * amplitudes[i] *
                amplitudes[i - 1U]);
  }

  // Where there is no tone, the phase is random and must not count.
  Moments phase = {0};
  Moments amplitude = {0};
  for (size_t i = 0; i < corrector->count; ++i) {
    const double weight = weight_at(corrector, (double)i);
    phases[i] -= advance.mean * (double)i;
    add_value(&phase, phases[i], weight * amplitudes[i] * amplitudes[i]);
    add_value(&amplitude, amplitudes[i], weight);
  }

  const double hop = (double)corrector->hop;
  const double omega = harmonic_omega(corrector) + advance.mean / hop;
  const double flutter = sqrt(advance.variance) / (omega * hop);
  const double power =
    2.0 * corrector->energy / (hop * (double)corrector->count);
  const double max_step =
    PH_TAU * hop *
    fmax(MAX_RATE_HZ / corrector->rate_hz,
         PH_COS4_LOBE_CYCLES / (double)corrector->tone.frames);
  if (flutter < MAX_FLUTTER &&
      advance.variance < max_step * max_step * phase.variance &&
      phase.variance * amplitude.mean * amplitude.mean >
        MIN_PHASE_TO_AMPLITUDE * amplitude.variance + LEAKAGE * power) {
    corrector->result =
      (PhFlutterResult){corrector->output, omega / corrector->tone.harmonic,
                        flutter, phase.variance, false};
    make_spline(corrector, phase.mean, omega);
  }
}

/// How many samples ahead of a steady tone the original is at `position`.
static double
displacement_at(const PhFlutterCorrector* corrector, double position)
{
  const double hop = (double)corrector->hop;
  const double index =
    ph_clamp((position + 0.5) / hop - 0.5 * WINDOW_HOPS, 2.0 - PADDING,
             (double)(corrector->count + PADDING) - 5.0);
  const double whole = floor(index);
  const double* const p = corrector->phases + (ptrdiff_t)whole;
  const double t = index - whole;
  const double u = 1.0 - t;
  return (u * u * u * p[-1] + (4.0 + 3.0 * t * t * (t - 2.0)) * p[0] +
          (4.0 + 3.0 * u * u * (u - 2.0)) * p[1] + t * t * t * p[2]) /
         6.0;
}

static void
resample(PhFlutterCorrector* corrector, size_t end)
{
  const PhFlutterTone* const tone = &corrector->tone;
  for (size_t n = corrector->resampled; n < end; ++n) {
    // The displacement changes so slowly that one iteration finds the position.
    const double position =
      (double)n - displacement_at(corrector, corrector->position);
    corrector->output[n] =
      ph_sinc_read(&corrector->sinc, tone->samples, tone->frames, position);
    corrector->position = position + 1.0;
  }
  corrector->resampled = end;
}

const PhFlutterResult*
ph_flutter_corrector_step(PhFlutterCorrector* corrector, double* budget)
{
  const size_t frames = corrector->tone.frames;
  if (corrector->read < corrector->count) {
    take_reading(corrector);
    *budget -= 2.0 * PH_WORK_TRIG + 0.75 * WINDOW_HOPS * (double)corrector->hop;
    if (corrector->read == corrector->count) {
      find_flutter(corrector);
      *budget -= 2.0 * PH_WORK_TRIG * (double)corrector->count;
    }
    return NULL;
  }
  if (corrector->result.flutter > 0.0 && corrector->resampled < frames) {
    resample(corrector, ph_work_slice_end(corrector->resampled, frames, SLICE));
    *budget -= RESAMPLING_COST * SLICE;
    return NULL;
  }
  return &corrector->result;
}
