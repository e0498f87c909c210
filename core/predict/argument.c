#include "core/predict/argument.h"

#include "core/dsp/bias.h"
#include "core/dsp/work.h"
#include "core/math/constants.h"

#include <math.h>

/// A square root has no highest harmonic, and a peak can fall between points.
/// Both errors are negligible with this many points to a cycle of the highest
/// harmonic.
#define POINTS_A_CYCLE 16U

/// A high tone has few harmonics, and still gets this many points.
#define LEAST_POINTS 512U

/// The work on a harmonic that is zero, and on any other (see work.h).
#define SKIP_COST 100.0
#define HARMONIC_COST 300.0

void
ph_argument_start(PhArgument* argument,
                  const PhLinearStages* stages,
                  const PhSpectrum* input,
                  PhPeriod* period)
{
  argument->stages = stages;
  argument->input = input;
  argument->period = period;
  argument->stage = PH_ARGUMENT_DRIVE;
  argument->k = 0;
  argument->spectrum.freq_hz = input->freq_hz;
  argument->spectrum.count = input->count;
  argument->level.dc = 0.0;
  argument->level.count = 0;
}

static double
square(const void* unused, double x)
{
  (void)unused;
  return x * x;
}

static double
root(const void* unused, double x)
{
  (void)unused;
  return sqrt(fmax(x, 0.0));
}

static size_t
points_for(int count)
{
  return LEAST_POINTS + POINTS_A_CYCLE * (size_t)count;
}

/// Takes one harmonic through a stage. Returns whether it was the last.
static bool
take_harmonic(PhArgument* argument, int k, double* budget)
{
  const PhLinearStages* const stages = argument->stages;
  const PhBiasSpec* const bias = &stages->path->bias;
  PhSpectrum* const spectrum = &argument->spectrum;
  PhSpectrum* const level = &argument->level;
  const double freq_hz = k * spectrum->freq_hz;

  PhSpectrum* to = spectrum;
  double complex value = 0.0;
  int last = spectrum->count;
  if (argument->stage == PH_ARGUMENT_DRIVE) {
    value =
      ph_spectrum_at(argument->input, k) * ph_stages_drive(stages, freq_hz);
  } else if (argument->stage == PH_ARGUMENT_AVERAGE) {
    value = ph_spectrum_at(level, k) *
            ph_bias_power_response(bias, stages->rate_hz, freq_hz);
    to = level;
    last = level->count;
  } else {
    value = ph_spectrum_at(spectrum, k) + (k == 0 ? bias->fixed : 0.0) +
            bias->follow * ph_spectrum_at(level, k);
    value *= value != 0.0 ? ph_stages_upsampling(stages, freq_hz) : 0.0;
    last = level->count > last ? level->count : last;
  }
  ph_spectrum_set(to, k, value);
  *budget -= value != 0.0 ? HARMONIC_COST + PH_WORK_SECTION * stages->pre.count
                          : SKIP_COST;

  if (k == last) {
    while (last > 1 && to->h[last] == 0.0) {
      --last;
    }
    to->count = last;
  }
  return k >= last;
}

static void
enter(PhArgument* argument, PhArgumentStage stage)
{
  const PhLinearStages* const stages = argument->stages;
  PhSpectrum* const spectrum = &argument->spectrum;
  PhPeriodJob job = {.tone = spectrum,
                     .function = square,
                     .points = points_for(spectrum->count)};
  if (stage == PH_ARGUMENT_SQUARE && stages->path->bias.follow == 0.0) {
    stage = PH_ARGUMENT_BIAS;
  } else if (stage == PH_ARGUMENT_SQUARE) {
    job.result = &argument->level;
    job.count = (int)fmin(2 * spectrum->count, PH_MAX_HARMONICS);
    job.points = 4U * (size_t)spectrum->count + 2U; // Exact for a square
  } else if (stage == PH_ARGUMENT_ROOT) {
    // Ripple above half the rate aliases, and lands on no harmonic.
    const int count = ph_band_count(spectrum->freq_hz, 0.5 * stages->rate_hz);
    job = (PhPeriodJob){&argument->level, root,  NULL, points_for(count),
                        &argument->level, count, 0};
  } else if (stage == PH_ARGUMENT_PEAK && spectrum->count == 1) {
    argument->peak = fabs(spectrum->dc) + cabs(spectrum->h[1]);
    stage = PH_ARGUMENT_DONE;
  }

  ph_period_start(argument->period, &job);
  argument->stage = stage;
  argument->k = 0;
}

bool
ph_argument_step(PhArgument* argument, double* budget)
{
  const PhArgumentStage stage = argument->stage;
  const bool by_points = stage == PH_ARGUMENT_SQUARE ||
                         stage == PH_ARGUMENT_ROOT || stage == PH_ARGUMENT_PEAK;
  if (by_points ? ph_period_step(argument->period, budget)
                : take_harmonic(argument, argument->k++, budget)) {
    argument->peak = argument->period->peak_in;
    enter(argument, (PhArgumentStage)(stage + 1));
  }
  return argument->stage == PH_ARGUMENT_DONE;
}
