#include "core/fit/fit_sine.h"

#include "core/dsp/dc_block.h"
#include "core/math/constants.h"
#include "core/math/least_squares.h"
#include "core/math/line_search.h"
#include "core/measure/component.h"
#include "core/measure/meter.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// Tₖ(cos θ) is cos kθ, so the meter's least-squares fit of harmonics is a fit
// in the Chebyshev basis. A device without memory leaves every harmonic real.

#define NOISE_PROBES 31

/// A harmonic counts when its power is this many times that of the noise.
#define SIGNIFICANT 12.0

/// Under this share of the window's top, a sample is left out of the plot.
#define PLOTTED_WEIGHT 0.01

/// Under this share of the tone's power, a harmonic is rounding.
#define ROUNDING_SHARE 1e-15

/// A DC block is sought up to this share of the tone's frequency, where it
/// barely changes the fundamental, or up to just above the engine's own.
#define HIGHEST_CORNER_SHARE 0.06
#define HIGHEST_CORNER_HZ (1.2 * PH_DC_BLOCK_HZ)

/// Harmonics are out of phase with this share of their power astray, which is
/// 3° on average, and with more than the rounding of a 16-bit file would give.
#define ASTRAY_SHARE 2.5e-3
#define ASTRAY_FLOOR 1e-10

/// Harmonics have died away once the last is 80 dB under all of them.
#define DIED_AWAY_SHARE 1e-8

/// A curve's aliases are in phase with it: their quadrature power is under this
/// share of the rest.
#define ALIAS_QUADRATURE_SHARE 0.1

/// The DC was blocked if it is under this share of what the even terms would
/// make.
#define BLOCKED_DC_SHARE 0.1

/// Holds at zero what the recording does not fix.
#define RIDGE 1e-9

typedef struct {
  const PhSineRecording* recording; ///< With any flutter taken out
  const PhMeasurement* measured;
  double* rest; ///< The recording less a tone; windowed, for the probes
  int known;    ///< Harmonics 1 to this are in `h`
  double noise; ///< The power that noise adds to one harmonic
  double total; ///< The power of all harmonics
  double complex h[PH_EXPANSION_TERMS]; ///< The fundamental's phase is zero
  PhCurveEstimate estimate;
} Work;

/// The fundamental's phase at a sample.
static double
angle_at(const Work* work, size_t frame)
{
  const double ratio =
    work->measured->spectrum.freq_hz / work->recording->rate_hz;
  return work->measured->phase_rad + PH_TAU * fmod((double)frame * ratio, 1.0);
}

/// Σ Re(h[k]·exp(ikθ)) for k = 1…count.
static double
synthesise(const double complex* h, int count, double angle)
{
  const double complex step = ph_cis(angle);
  double complex sum = 0.0;
  for (int k = count; k > 0; --k) {
    sum = (sum + h[k]) * step;
  }
  return creal(sum);
}

static double complex
probe_harmonic(const Work* work, double k)
{
  const PhSineRecording* const recording = work->recording;
  const double ratio = work->measured->spectrum.freq_hz / recording->rate_hz;
  return ph_component(work->rest, recording->frames, k * ratio) *
         ph_cis(-k * work->measured->phase_rad);
}

/// The least power of a harmonic that is neither noise nor rounding.
static double
threshold(const Work* work)
{
  return fmax(SIGNIFICANT * work->noise, ROUNDING_SHARE * work->total);
}

/// Leaves in `rest` the recording less its DC and these harmonics.
static void
subtract_tone(Work* work, const double complex* h, int count)
{
  for (size_t i = 0; i < work->recording->frames; ++i) {
    work->rest[i] = work->recording->samples[i] - work->measured->spectrum.dc -
                    synthesise(h, count, angle_at(work, i));
  }
}

static void
read_band(Work* work)
{
  const PhSpectrum* const spectrum = &work->measured->spectrum;
  const size_t frames = work->recording->frames;
  subtract_tone(work, spectrum->h, spectrum->count);
  ph_component_window(work->rest, work->rest, frames);

  work->known = spectrum->count < PH_EXPANSION_DEGREE ? spectrum->count
                                                      : PH_EXPANSION_DEGREE;
  for (int k = 1; k <= work->known; ++k) {
    work->h[k] = spectrum->h[k];
    work->total += ph_norm(spectrum->h[k]);
  }

  double powers[NOISE_PROBES];
  for (int i = 0; i < NOISE_PROBES; ++i) {
    const double k = 1.0 + (work->known - 1) * (i + 0.37) / NOISE_PROBES;
    powers[i] = ph_norm(probe_harmonic(work, k));
  }
  work->noise = ph_component_noise_power(powers, NOISE_PROBES);
}

/// Whether harmonic `k`, aliased or not, lies clear of every lower one.
static bool
stands_alone(const Work* work, int k)
{
  const double ratio =
    work->measured->spectrum.freq_hz / work->recording->rate_hz;
  const double lobe = PH_COMPONENT_LOBE / (double)work->recording->frames;
  bool alone = true;
  for (int other = -k; other < k; ++other) {
    alone = alone && fabs(remainder((k - other) * ratio, 1.0)) > lobe;
  }
  return alone;
}

/// A device that does not oversample shows its high harmonics as aliases.
static PhAliasing
read_aliases(Work* work)
{
  const double rate_hz = work->recording->rate_hz;
  const double first =
    (rate_hz - ph_band_top_hz(rate_hz)) / work->measured->spectrum.freq_hz;

  // An oversampler lets some through near half the rate, so those above the
  // band do not decide.
  int last = work->known;
  double real = 0.0;
  double imaginary = 0.0;
  while (last < PH_EXPANSION_DEGREE && stands_alone(work, last + 1)) {
    ++last;
    work->h[last] = probe_harmonic(work, last);
    if (last >= first && last < first + 4.0) {
      real += creal(work->h[last]) * creal(work->h[last]);
      imaginary += cimag(work->h[last]) * cimag(work->h[last]);
    }
  }

  if (real < 2.0 * threshold(work) ||
      imaginary > ALIAS_QUADRATURE_SHARE * real) {
    return PH_ALIASING_UNKNOWN;
  }
  work->known = last;
  return PH_ALIASING_PRESENT;
}

/// A first-order high-pass at harmonic `k`, with the fundamental's phase zero.
/// `corner` is its frequency over the fundamental's.
static double complex
high_pass(double corner, int k)
{
  return ph_cis(-k * atan(corner)) / ph_complex(1.0, -corner / k);
}

/// The power that is out of phase once a high-pass is undone.
static double
out_of_phase(void* context, double corner)
{
  const Work* const work = context;
  double sum = 0.0;
  for (int k = 2; k <= work->known && k <= PH_MAX_DEGREE; ++k) {
    if (k <= work->measured->spectrum.count) {
      const double part = cimag(work->h[k] / high_pass(corner, k));
      sum += part * part;
    }
  }
  return sum;
}

/// Finds a DC block like our own, or one that barely changes the fundamental.
static double
find_dc_block(Work* work)
{
  const double most = fmax(
    HIGHEST_CORNER_SHARE, HIGHEST_CORNER_HZ / work->measured->spectrum.freq_hz);
  const double corner =
    ph_line_search_scan(out_of_phase, work, 0.0, most, 64, 1e-10);
  const double with = out_of_phase(work, corner);
  const double without = out_of_phase(work, 0.0);
  return without - with > threshold(work) && with < 0.5 * without ? corner
                                                                  : 0.0;
}

/// Each term keeps its harmonic's size, so that the THD is right even if the
/// phases are not.
static void
estimate_curve(Work* work, double corner)
{
  PhCurveEstimate* const estimate = &work->estimate;
  estimate->series.degree = work->known;
  estimate->mode_count = work->known;
  for (int k = 1; k <= work->known; ++k) {
    const double complex h = work->h[k] / high_pass(corner, k);
    estimate->series.c[k] =
      ph_norm(h) > threshold(work) ? copysign(cabs(h), creal(h)) : creal(h);
    estimate->modes[k - 1].degree = k;
    estimate->modes[k - 1].c[k] = sqrt(0.5 * work->noise);
  }
  for (int i = 0; i < ph_estimate_shorter_count(work->known); ++i) {
    estimate->shorter[i] = estimate->series;
    estimate->shorter[i].degree = work->known - 1 - i;
  }
}

static PhExpansion
choose_curve(PhFit* fit, const Work* work, int degree)
{
  PhExpansion curve = {0, {0.0}};
  fit->best_degree = 1;
  for (int k = 1; k <= work->known && k <= PH_MAX_DEGREE; ++k) {
    if (ph_norm(work->h[k]) > threshold(work)) {
      curve.c[k] =
        degree == 0 || k <= degree ? work->estimate.series.c[k] : 0.0;
      fit->best_degree = k;
    }
  }
  curve.degree = degree == 0 ? fit->best_degree : degree;

  // Where the DC was blocked or is nothing, silence in gives silence out.
  const double dc = work->measured->spectrum.dc;
  const double silent = 0.0 - ph_expansion_eval(&curve, 0.0);
  const bool blocked =
    fit->dc_block_hz > 0.0 || fabs(dc) < BLOCKED_DC_SHARE * fabs(silent);
  curve.c[0] = blocked || dc * dc < threshold(work) ? silent : dc;
  return curve;
}

static void
find_limits(PhFit* fit, Work* work, double corner)
{
  const PhSpectrum* const spectrum = &work->measured->spectrum;
  double distortion = 0.0;
  double beyond = 0.0;
  for (int k = 2; k <= work->known || k <= spectrum->count; ++k) {
    const double power =
      ph_norm(k <= work->known ? work->h[k] : spectrum->h[k]);
    if (power > threshold(work)) {
      distortion += power;
      beyond += k > PH_MAX_DEGREE ? power : 0.0;
    }
  }
  ph_fit_find_corner(fit, beyond, distortion, work->total);

  const double last =
    fmax(ph_norm(work->h[work->known]),
         work->known > 2 ? ph_norm(work->h[work->known - 1]) : 0.0);
  fit->cut_short = work->known <= PH_MAX_DEGREE && last > threshold(work) &&
                   last > DIED_AWAY_SHARE * distortion;

  // When the tone divides the rate, the aliases of a corner land on harmonics
  // at any phase. Together they are about as strong as the last harmonics seen.
  const double period = work->recording->rate_hz / spectrum->freq_hz;
  const double cycles = (double)work->recording->frames / period;
  fit->folded = fit->corner && fabs(remainder(period, 1.0)) * cycles < 3.0;
  const double aliases = fit->folded ? 8.0 * last : 0.0;

  const double astray = out_of_phase(work, corner) - aliases;
  if (astray > ASTRAY_SHARE * distortion && astray > 2.0 * threshold(work) &&
      astray > ASTRAY_FLOOR * work->total) {
    fit->memory = PH_MEMORY_PHASE;
  }
}

/// The root of a sample's weight in the residual, which hides the ends.
static double
taper(size_t frame, size_t frames)
{
  return pow(sin(PH_PI * ((double)frame + 0.5) / (double)frames), 2.0);
}

/// A DC block that starts with the tone leaves an offset that dies away. That
/// is no fault of the curve, so its best fit is taken out of `rest`.
static void
subtract_settling(Work* work, double corner_hz)
{
  enum { OFFSET, DECAY, COLUMNS };
  const size_t frames = work->recording->frames;
  const double per_frame = PH_TAU * corner_hz / work->recording->rate_hz;
  PhLeastSquares system;
  ph_least_squares_start(&system, COLUMNS, RIDGE);
  for (size_t i = 0; i < frames; ++i) {
    const double root = taper(i, frames);
    double row[] = {root, root * exp(-per_frame * (double)i),
                    root * work->rest[i]};
    ph_least_squares_add(&system, row);
  }

  double sizes[COLUMNS];
  ph_least_squares_solve(&system, COLUMNS, sizes);
  for (size_t i = 0; i < frames; ++i) {
    work->rest[i] -= sizes[OFFSET] + sizes[DECAY] * exp(-per_frame * (double)i);
  }
}

static void
find_residual(PhFit* fit, Work* work, const PhExpansion* curve, double corner)
{
  // Harmonics that were not seen are zero in the curve.
  double complex model[PH_TERMS] = {0.0};
  for (int k = 1; k <= curve->degree; ++k) {
    model[k] = curve->c[k] * high_pass(corner, k);
  }
  subtract_tone(work, model, curve->degree);
  if (corner > 0.0) {
    subtract_settling(work, fit->dc_block_hz);
  }

  double left = 0.0;
  double all = 0.0;
  for (size_t i = 0; i < work->recording->frames; ++i) {
    const double sample =
      work->recording->samples[i] - work->measured->spectrum.dc;
    const double weight = pow(taper(i, work->recording->frames), 2.0);
    left += weight * work->rest[i] * work->rest[i];
    all += weight * sample * sample;
    if (weight > PLOTTED_WEIGHT) {
      ph_fit_add_point(fit, fit->peak * cos(angle_at(work, i) - atan(corner)),
                       work->rest[i]);
    }
  }
  fit->residual = sqrt(left / all);
}

static PhFitStatus
fit_measured(PhFit* fit, Work* work, int degree)
{
  const PhMeasurement* const measured = work->measured;
  if (measured->state != PH_TONE_STEADY) {
    return measured->state == PH_TONE_TOO_SHORT ? PH_FIT_TOO_SHORT
                                                : PH_FIT_NO_TONE;
  }
  fit->freq_hz = measured->spectrum.freq_hz;
  if (isnan(measured->spectrum.thd)) {
    return measured->spectrum.count < 2 ? PH_FIT_NO_HARMONICS : PH_FIT_NO_TONE;
  }

  read_band(work);
  fit->aliasing = read_aliases(work);
  fit->harmonics = work->known;
  const double corner = find_dc_block(work);
  fit->dc_block_hz = corner * fit->freq_hz;
  estimate_curve(work, corner);

  const PhExpansion curve = choose_curve(fit, work, degree);
  find_limits(fit, work, corner);
  find_residual(fit, work, &curve, corner);
  ph_fit_finish(fit, &curve, &work->estimate);
  return PH_FIT_DONE;
}

PhFitStatus
ph_fit_sine(PhFit* fit, const PhSineRecording* recording, int degree)
{
  ph_fit_start(fit);
  fit->peak = recording->amplitude;
  if (!ph_fit_reaches(fit->peak)) {
    return PH_FIT_BAD_PEAK;
  }
  if (recording->frames < PH_METER_MIN_FRAMES) {
    return PH_FIT_TOO_SHORT;
  }

  PhMeter* const meter = ph_meter_new(recording->rate_hz, recording->frames);
  Work* const work = calloc(1, sizeof *work);
  double* const rest = calloc(recording->frames, sizeof *rest);
  PhFitStatus status = PH_FIT_OUT_OF_MEMORY;
  if (meter && work && rest) {
    const PhMeterOptions options = {.freq_hz = recording->freq_hz};
    work->measured =
      ph_meter_run(meter, recording->samples, recording->frames, &options);
    PhSineRecording steady = *recording;
    steady.samples = ph_meter_samples(meter);
    work->recording = &steady;
    work->rest = rest;
    fit->frames = (double)recording->frames;
    status = fit_measured(fit, work, degree);
  }
  free(rest);
  free(work);
  ph_meter_free(meter);
  return status;
}
