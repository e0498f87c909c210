// All that `probe` found in a device, and what a model predicts of it.

#ifndef PH_CLI_ANALYSIS_PROBE_H
#define PH_CLI_ANALYSIS_PROBE_H

#include "cli/analysis/probe_reply.h"
#include "cli/options/setup.h"
#include "core/measure/probe.h"

#include <complex.h>
#include <stdbool.h>

/// Each entry belongs to the one in the same place of a PhProbe.
typedef struct {
  double complex response[PH_PROBE_MAX_RESPONSE];
  PhSpectrum by_level[PH_PROBE_MAX_STEPS];
  PhSpectrum by_freq[PH_PROBE_MAX_STEPS];
  PhImd smpte;
  PhImd ccif;
} CliProbePrediction;

/// It is over 4 MB: get one from cli_alloc().
typedef struct {
  CliProbeReply reply;
  PhMeterOptions band;
  const CliSetup* model; ///< NULL if there is nothing to predict
  const char* preset;    ///< The name that the model came from, or NULL
  PhProbe measured;
  CliProbePrediction predicted;
} CliProbe;

/// A row of tones, against level or against frequency.
typedef struct {
  bool over_freq;
  int count;
  const PhProbeTone* tones;
  const PhSpectrum* predicted; ///< NULL without a model
} CliProbeSteps;

/// Sets the last two fields from the others, and warns of what a reader
/// could mistake. Fails if the reply holds none of the tones.
bool
cli_probe_analyse(CliProbe* probe);

CliProbeSteps
cli_probe_steps(const CliProbe* probe, bool over_freq);

/// The tone at PH_PROBE_REFERENCE_HZ and the highest level.
const PhProbeTone*
cli_probe_main_tone(const CliProbe* probe);

/// The point of the response that is nearest to that frequency.
const PhProbeGain*
cli_probe_main_gain(const CliProbe* probe);

/// Whether the reply has wow or flutter, which blurs every phase.
bool
cli_probe_flutters(const CliProbe* probe);

/// "inverted", "not inverted" or "polarity unknown".
const char*
cli_probe_polarity_label(const CliProbe* probe);

/// The level of the tones that give the response.
double
cli_probe_response_level_db(const CliProbe* probe);

/// The noise in the silence, in dBFS.
double
cli_probe_noise_db(const CliProbe* probe, PhWeighting weighting);

/// A tone's figures as ratios; NaN unless it was steady.
typedef struct {
  double thd;
  double thd_floor;
  double thdn;
  double thdn_floor;
} CliProbeFigures;

CliProbeFigures
cli_probe_figures(const PhProbeTone* tone);

#endif
