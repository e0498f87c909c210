#include "cli/report/notes.h"

#include "core/math/constants.h"
#include "core/math/limit.h"

#include <math.h>
#include <stdlib.h>

/// Two THD figures that differ by less than this share need no explanation.
#define SAME_SHARE 5e-4

/// Takes ownership of `text`.
static void
add_note(json_t* notes, char* text)
{
  json_array_append_new(notes, json_string(text));
  free(text);
}

/// The THD of the ideal harmonics up to `count`; NaN if not all are listed.
static double
ideal_thd_up_to(const PhSpectrum* ideal, int count)
{
  double power = 0.0;
  for (int k = 2; k <= count; ++k) {
    power += k <= ideal->count ? ph_norm(ideal->h[k]) : (double)NAN;
  }
  return ph_thd(cabs(ideal->h[1]), power);
}

static void
explain_thd(json_t* notes,
            const CliSetup* setup,
            const PhPrediction* prediction)
{
  const PhSpectrum* const ideal = &prediction->ideal;
  const PhSpectrum* const predicted = &prediction->predicted;
  const double top_khz = ph_band_top_hz(setup->rate_hz) / 1000.0;
  const double in_band = ideal_thd_up_to(ideal, predicted->count);
  if (predicted->count < 2) {
    add_note(notes, cli_format("No harmonic fits in the band, which ends at %g "
                               "kHz, so the THD there is undefined.",
                               top_khz));
    return;
  }
  if (isnan(predicted->thd)) {
    add_note(notes,
             cli_format("The output has no fundamental, so it has no THD."));
    return;
  }

  if (in_band < (1.0 - SAME_SHARE) * ideal->thd) {
    add_note(notes,
             cli_format("The ideal %.4g%% counts every harmonic, but the "
                        "measuring band ends at %g kHz, after harmonic %d. The "
                        "ideal harmonics inside it come to %.4g%%.",
                        100.0 * ideal->thd, top_khz, predicted->count,
                        100.0 * in_band));
  }
  if (setup->path.filter.type != PH_FILTER_OFF && !setup->path.delta &&
      fabs(predicted->thd - in_band) > SAME_SHARE * in_band) {
    add_note(notes,
             cli_format("The ideal figures use the analog filter. The "
                        "digital one falls faster toward half the rate."));
  }
  if (setup->tone.wave != PH_WAVE_SINE && !ph_eq_is_flat(&setup->path.pre)) {
    add_note(notes, cli_format("The ideal figures use the analog pre EQ. The "
                               "digital one has its gain but not its phase, "
                               "so the waveform at the curve differs."));
  }
}

static void
explain_clipping(json_t* notes,
                 const CliSetup* setup,
                 const PhPrediction* prediction)
{
  const bool driven_over =
    fmax(-prediction->ideal_low, prediction->ideal_high) > PH_LIMIT;
  add_note(
    notes,
    cli_format(
      "%s",
      driven_over
        ? "The tone is clipped: driven, it passes the limit of ±1, and the "
          "figures include that clipping."
        : "The tone is clipped: band-limiting gives it a ripple that passes "
          "the limit of ±1. The predicted figures include that clipping; 3 dB "
          "less level avoids it."));
  if (driven_over && setup->function) {
    add_note(notes,
             cli_format("The polynomial follows the function only "
                        "inside the limit. To drive the function itself, "
                        "scale x in it, as in tanh(4x)."));
  }
}

static void
explain_output(json_t* notes,
               const PhPath* path,
               const PhPrediction* prediction)
{
  if (path->mix < 1.0 || path->gain_db != 0.0) {
    add_note(notes,
             cli_format("The ideal figures leave out the mix and the gain."));
  }
  if (path->auto_gain) {
    add_note(notes, cli_format("Auto gain settles at %.2f dB, which the ideal "
                               "figures leave out.",
                               ph_to_db(prediction->auto_gain)));
  }
  if (path->delta) {
    add_note(notes, cli_format("The predicted figures are those of delta, and "
                               "the ideal ones those of the whole signal."));
  }
}

json_t*
cli_list_notes(const CliSetup* setup, const PhPrediction* prediction)
{
  json_t* const notes = json_array();
  if (setup->tone.wave == PH_WAVE_BURST) {
    add_note(notes, cli_format("A burst has no steady spectrum, so these "
                               "figures are for a sine at its peak level."));
  }
  if (prediction->over) {
    explain_clipping(notes, setup, prediction);
  }
  explain_thd(notes, setup, prediction);
  explain_output(notes, &setup->path, prediction);
  if (prediction->folded) {
    add_note(notes, cli_format("Aliases land on harmonics at this frequency "
                               "and rate, and are counted in them."));
  }
  return notes;
}
