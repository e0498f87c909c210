#include "core/dsp/oversampling.h"

#include "core/dsp/fir.h"
#include "core/math/constants.h"
#include "core/math/kaiser.h"

#include <math.h>

/// The stopbands of the long filters, in dB below the passband.
#define IMAGE_DB 156.0
#define ALIAS_DB 129.0

/// A Kaiser-windowed sinc. Time is in frames, and frequency in cycles a frame.
typedef struct {
  double cutoff;
  double beta;
  int reach;
} Sinc;

static Sinc
design_sinc(double pass, double stop, double stop_db)
{
  // Kaiser's formula for beta runs a little low this far down. The window's
  // main lobe, about beta/(π·reach) wide, must fit in the transition.
  const double beta = 0.1102 * (stop_db - 8.7) + 0.25;
  return (Sinc){0.5 * (pass + stop), beta,
                (int)ceil(beta / (PH_PI * (stop - pass)))};
}

static double
sinc_at(const Sinc* sinc, double time)
{
  const double window = ph_kaiser(time / sinc->reach, sinc->beta);
  return window * (time == 0.0
                     ? 2.0 * sinc->cutoff
                     : sin(PH_TAU * sinc->cutoff * time) / (PH_PI * time));
}

/// Samples `sinc` at first, first + 1, …
static void
sample_sinc(PhTaps* taps, const Sinc* sinc, double first, double scale)
{
  taps->pairs = sinc->reach;
  for (int m = 0; m < taps->pairs; ++m) {
    taps->wide[m] = scale * sinc_at(sinc, first + m);
    taps->taps[m] = (float)taps->wide[m];
  }
}

/// A short half-band filter, which passes up to half the base rate.
static void
design_short(PhTaps* taps, int pairs, int stage)
{
  double both_sides[2 * PH_MAX_SHORT_PAIRS];
  ph_fir_interpolator(both_sides, pairs, PH_PI / (1 << stage), 0.0, NULL);
  taps->pairs = pairs;
  for (int m = 0; m < pairs; ++m) {
    taps->wide[m] = both_sides[pairs + m];
    taps->taps[m] = (float)taps->wide[m];
  }
}

void
ph_oversampling_init(PhOversampling* design, double rate_hz)
{
  // Flat to 20 kHz. Other rates use the design of 44.1 or 48 kHz, scaled.
  const double pass = 20000.0 / ph_clamp(rate_hz, 44100.0, 48000.0);

  const Sinc up = design_sinc(pass, 1.0 - pass, IMAGE_DB);
  sample_sinc(&design->up[0], &up, 0.5, 1.0);
  design->wide_up[0] = design->up[0];

  const Sinc down = design_sinc(pass, 0.5, ALIAS_DB);
  sample_sinc(&design->down[0], &down, 0.5, 0.5);
  sample_sinc(&design->down_whole, &down, 0.0, 0.5);
  design->down_whole.taps[0] *= 0.5F;
  design->down_whole.wide[0] *= 0.5;

  for (int stage = 1; stage < PH_MAX_STAGES; ++stage) {
    design_short(&design->up[stage], ph_up_pairs(stage, false), stage);
    design_short(&design->wide_up[stage], ph_up_pairs(stage, true), stage);
    design_short(&design->down[stage], ph_down_pairs(stage), stage);
  }

  for (int stages = 1; stages <= PH_MAX_STAGES; ++stages) {
    ph_antialias_init(&design->antialias[stages - 1], stages);
  }
  design->latency = ph_oversampling_delay(design, PH_MAX_STAGES);
}

int
ph_oversampling_stages(int factor)
{
  int stages = 0;
  while (stages < PH_MAX_STAGES && (2 << stages) <= factor) {
    ++stages;
  }
  return stages;
}

size_t
ph_oversampling_delay(const PhOversampling* design, int stages)
{
  if (stages == 0) {
    return 0U;
  }

  const PhAntialias* const antialias = &design->antialias[stages - 1];
  int delay = antialias->lookahead + antialias->lag;
  for (int stage = 0; stage < stages; ++stage) {
    delay += ph_up_delay(stage, design->up[stage].pairs) +
             ph_down_delay(stage, design->down[stage].pairs);
  }
  return (size_t)delay;
}

/// 2·Σ tap·cos((first + m)·angle)
static double
taps_gain(const PhTaps* taps, double first, double angle)
{
  const double twice = 2.0 * cos(angle);
  double older = cos((first - 1.0) * angle);
  double newer = cos(first * angle);
  double sum = 0.0;
  for (int m = 0; m < taps->pairs; ++m) {
    const double next = twice * newer - older;
    sum += taps->wide[m] * newer;
    older = newer;
    newer = next;
  }
  return 2.0 * sum;
}

/// The gain of the half-band stages from `first` on.
static double
halfband_gain(const PhTaps* stages, int first, int factor, double freq)
{
  double gain = 1.0;
  for (int stage = first; stage < ph_oversampling_stages(factor); ++stage) {
    const double angle = PH_TAU * freq / (1 << stage);
    gain *= 0.5 + 0.5 * taps_gain(&stages[stage], 0.5, angle);
  }
  return gain;
}

double
ph_oversampling_up_gain(const PhOversampling* design, int factor, double freq)
{
  return halfband_gain(design->wide_up, 0, factor, freq);
}

double
ph_oversampling_down_gain(const PhOversampling* design, int factor, double freq)
{
  return factor < 2 ? 1.0
                    : halfband_gain(design->down, 1, factor, freq) *
                        (taps_gain(&design->down_whole, 0.0, PH_TAU * freq) +
                         taps_gain(&design->down[0], 0.5, PH_TAU * freq));
}
