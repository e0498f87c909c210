#include "core/predict/output.h"

#include "core/dsp/auto_gain.h"
#include "core/math/constants.h"
#include "core/math/etap.h"

#include <math.h>

/// The work on a harmonic that is zero, and the rest on any other (see work.h).
#define SKIP_COST 10.0
#define HARMONIC_COST 900.0

static bool
needs_sums(const PhPath* path)
{
  return path->auto_gain || path->delta;
}

int
ph_output_needs(const PhLinearStages* stages, double freq_hz, int count)
{
  // The engine's averages take in what lies above the measuring band too.
  return needs_sums(stages->path)
           ? ph_band_count(freq_hz, 0.5 * stages->rate_hz)
           : count;
}

void
ph_output_start(PhOutputPass* pass,
                const PhLinearStages* stages,
                const PhSpectrum* input,
                const PhSpectrum* argument,
                PhSpectrum* spectrum,
                int count)
{
  *pass =
    (PhOutputPass){stages,          input, argument,
                   spectrum,        count, .summing = needs_sums(stages->path),
                   .auto_gain = 1.0};
  if (stages->path->auto_gain) {
    const PhEqSpec weighting = ph_k_weighting();
    pass->weighting = ph_eq_design(&weighting, stages->rate_hz);
  }
}

/// One harmonic at three points of the path, each after decimation.
typedef struct {
  double complex input;
  double complex argument;
  double complex shaped;
  double complex post; ///< The response of the stages after the clean share
} Harmonic;

static void
add_to_sums(PhOutputPass* pass, const Harmonic* h, double freq_hz)
{
  const PhLinearStages* const stages = pass->stages;
  const double weight =
    ph_norm(ph_eq_response(&pass->weighting, freq_hz / stages->rate_hz));
  pass->dry_power += weight * ph_norm(h->input);
  pass->wet_power +=
    weight * ph_norm(h->post * (h->shaped + stages->path->clean * h->input));
  pass->variance += ph_norm(h->argument);
  pass->covariance += creal(h->shaped * conj(h->argument));
}

static void
finish_sums(PhOutputPass* pass)
{
  const double most = ph_from_db(PH_MAX_AUTO_GAIN_DB);
  if (pass->stages->path->auto_gain && pass->wet_power > 0.0) {
    pass->auto_gain =
      ph_clamp(sqrt(pass->dry_power / pass->wet_power), 1.0 / most, most);
  }
  pass->slope = pass->variance > 0.0 ? pass->covariance / pass->variance : 0.0;
  pass->summing = false;
  pass->k = 0;
}

static double complex
output_of(const PhOutputPass* pass, const Harmonic* h, int k)
{
  const PhLinearStages* const stages = pass->stages;
  const double complex gain = h->post * pass->auto_gain * ph_stages_wet(stages);
  if (stages->path->delta) {
    return k == 0 ? 0.0 : gain * (h->shaped - pass->slope * h->argument);
  }

  // The wet and the dry harmonic join by the harmonic addition theorem.
  const double complex wet =
    gain * (h->shaped + stages->path->clean * h->input);
  const double complex dry = ph_stages_dry(stages) * h->input;
  const PhSinusoid parts[2] = {{cabs(wet), carg(wet)}, {cabs(dry), carg(dry)}};
  const PhSinusoid sum = ph_hat(parts, 2);
  return sum.amplitude * ph_cis(sum.phase_rad);
}

static void
finish(PhSpectrum* spectrum, int count)
{
  spectrum->count = count;
  if (spectrum->h[1] != 0.0) {
    ph_spectrum_rotate(spectrum, -carg(spectrum->h[1]));
    spectrum->h[1] = cabs(spectrum->h[1]);
  }
  ph_spectrum_update_thd(spectrum);
}

bool
ph_output_step(PhOutputPass* pass, double* budget)
{
  const int k = pass->k++;
  const double freq_hz = k * pass->spectrum->freq_hz;
  Harmonic h = {ph_spectrum_at(pass->input, k),
                ph_spectrum_at(pass->argument, k),
                ph_spectrum_at(pass->spectrum, k), 0.0};
  *budget -= SKIP_COST;
  if (h.input != 0.0 || h.argument != 0.0 || h.shaped != 0.0) {
    const double decimation = ph_stages_decimation(pass->stages, freq_hz);
    h.argument *= decimation;
    h.shaped *= decimation;
    h.post = ph_stages_post(pass->stages, freq_hz);
    if (!pass->summing) {
      ph_spectrum_set(pass->spectrum, k, output_of(pass, &h, k));
    } else if (k > 0) {
      add_to_sums(pass, &h, freq_hz);
    }
    *budget -= HARMONIC_COST + PH_WORK_SECTION * pass->stages->post.count;
  }

  if (pass->summing && k == pass->spectrum->count) {
    finish_sums(pass);
  } else if (!pass->summing && k == pass->count) {
    pass->phase_rad = carg(pass->spectrum->h[1]);
    finish(pass->spectrum, pass->count);
    return true;
  }
  return false;
}
