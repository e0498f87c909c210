#include "core/dsp/eq.h"

#include "core/dsp/ramp.h"

#include <math.h>
#include <string.h>

/// A moving band is designed again after this many frames.
#define STEP_FRAMES 32

static const PhEqSection unused = {.in = 1.0};

static PhEqSection
section_of(const PhBiquad* biquad)
{
  const double* const n = biquad->n;
  const double* const d = biquad->d;
  const double gain = sqrt(d[0] / d[2]);
  const double damping = d[1] * gain / d[0];

  // The high-pass output is x - damping·band - low.
  const double high = n[2] / d[2];
  return (PhEqSection){gain, damping, high, n[1] * gain / d[0] - high * damping,
                       n[0] / d[0] - high};
}

static void
design_band(PhEq* eq, PhEqBandId id)
{
  const PhEqBand* const band = &eq->reached.bands[id];
  const bool flat = ph_eq_band_is_flat(band);
  PhBiquad biquads[PH_EQ_BAND_SECTIONS];
  if (!flat) {
    ph_eq_band_digital(id, band, eq->rate_hz, biquads);
  }
  for (unsigned i = 0; i < PH_EQ_BAND_SECTIONS; ++i) {
    eq->sections[id * PH_EQ_BAND_SECTIONS + i] =
      flat ? unused : section_of(&biquads[i]);
  }
}

void
ph_eq_reset(PhEq* eq, const PhEqSpec* spec, double rate_hz)
{
  *eq = (PhEq){.rate_hz = rate_hz, .target = *spec, .reached = *spec};
  for (int i = 0; i < PH_EQ_SECTIONS; ++i) {
    eq->sections[i] = unused;
  }
  for (PhEqBandId id = 0; id < PH_EQ_BANDS; ++id) {
    design_band(eq, id);
  }
}

static bool
sound_alike(const PhEqBand* a, const PhEqBand* b)
{
  return a->gain_db == b->gain_db &&
         (ph_eq_band_is_flat(a) || (a->freq_hz == b->freq_hz && a->q == b->q));
}

void
ph_eq_set(PhEq* eq, const PhEqSpec* spec)
{
  for (int b = 0; b < PH_EQ_BANDS; ++b) {
    if (!sound_alike(&eq->target.bands[b], &spec->bands[b])) {
      eq->steps_left = (int)ceil(PH_RAMP_SECONDS * eq->rate_hz / STEP_FRAMES);
    }
  }
  eq->target = *spec;
}

/// Moves a band by `share` of the way: its gain in dB, the rest in octaves.
static void
move_band(PhEqBand* band, const PhEqBand* target, double share)
{
  const double gain_db =
    band->gain_db + share * (target->gain_db - band->gain_db);
  if (ph_eq_band_is_flat(band)) {
    *band = *target;
  } else if (!ph_eq_band_is_flat(target)) {
    band->freq_hz *= pow(target->freq_hz / band->freq_hz, share);
    band->q *= pow(target->q / band->q, share);
  }
  band->gain_db = gain_db;
}

static void
begin_step(PhEq* eq)
{
  memcpy(eq->before, eq->sections, sizeof eq->before);
  for (int i = 0; i < PH_EQ_SECTIONS; ++i) {
    if (eq->before[i].gain == 0.0) {
      eq->states[i] = (PhSvf){0.0, 0.0};
    }
  }

  for (PhEqBandId id = 0; id < PH_EQ_BANDS; ++id) {
    PhEqBand* const band = &eq->reached.bands[id];
    const PhEqBand* const target = &eq->target.bands[id];
    if (!sound_alike(band, target)) {
      move_band(band, target, 1.0 / eq->steps_left);
      *band = eq->steps_left > 1 ? *band : *target;
      design_band(eq, id);
    }
  }
  --eq->steps_left;
  eq->frames_left = STEP_FRAMES;
}

static double
run_moving(PhEq* eq, double x)
{
  const double s = (double)--eq->frames_left / STEP_FRAMES;
  for (int i = 0; i < PH_EQ_SECTIONS; ++i) {
    const PhEqSection* const from = &eq->before[i];
    const PhEqSection* const to = &eq->sections[i];
    if (from->gain == 0.0 && to->gain == 0.0) {
      continue;
    }
    const double gain = to->gain + s * (from->gain - to->gain);
    const double damping = to->damping + s * (from->damping - to->damping);
    const PhSvf out =
      ph_svf_step(&eq->states[i], gain, ph_svf_scale(gain, damping), x);
    x = (to->in + s * (from->in - to->in)) * x +
        (to->band + s * (from->band - to->band)) * out.band +
        (to->low + s * (from->low - to->low)) * out.low;
  }
  return x;
}

void
ph_eq_run(PhEq* eq, PhEqKernel kernel, double* samples, size_t frames)
{
  size_t n = 0;
  for (; n < frames && (eq->frames_left > 0 || eq->steps_left > 0); ++n) {
    if (eq->frames_left == 0) {
      begin_step(eq);
    }
    samples[n] = run_moving(eq, samples[n]);
  }
  if (n < frames && !ph_eq_is_flat(&eq->reached)) {
    kernel(eq->sections, eq->states, samples + n, frames - n);
  }
}

void
ph_eq_flush(PhEq* eq)
{
  for (int i = 0; i < PH_EQ_SECTIONS; ++i) {
    ph_svf_flush(&eq->states[i]);
  }
}
