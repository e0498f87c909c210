// Runs a device model over the excerpts, and gathers the least-squares problem
// of its weights and parameters.
//
// One low-pass weighs both the model and the recording. It keeps the comparison
// inside the measuring band, where a fraction of a frame is well defined.

#ifndef PH_FIT_SIMULATOR_H
#define PH_FIT_SIMULATOR_H

#include "core/fit/device_model.h"
#include "core/fit/gram.h"

/// With this many variants, a curve of degree 16 fills the columns.
#define PH_MAX_VARIANTS (PH_GRAM_COLUMNS - PH_WEIGHT_T0 - PH_TERMS - 1)

/// How much audio a run takes, and how exactly. Lengths are for 48 kHz.
typedef struct {
  int excerpts; ///< At most this many of the fitted ones
  long frames;  ///< At most this many in all, shared between them
  long lead_in; ///< Frames before those, in which the filters settle
  int stride;   ///< One frame in this many is compared
  int factor;   ///< The oversampling of a continuous device
  int reach;    ///< Of the interpolation filters: a multiple of 4
  double beta;  ///< Of their Kaiser window
} PhEffort;

/// One compared frame.
typedef struct {
  double input;    ///< The curve's argument
  double output;   ///< The model's, less the recording's mean
  double residual; ///< The recording less the model
} PhTracePoint;

/**
   What a run found. The columns are the weights' terms up to the model's
   degree, then the residual at the model's own weights, then for each variant
   how far its output is from the model's.
*/
typedef struct {
  PhGram gram;
  int residual_column;
  long rows;
  double wet_power; ///< The sum of squares about the mean
  double lowest;    ///< Of the curve's argument
  double highest;
  double input_rms;
} PhRun;

typedef struct PhSimulator PhSimulator;

/// The excerpts must last. Returns NULL if memory is short.
PhSimulator*
ph_simulator_new(const PhExcerpts* excerpts);

void
ph_simulator_free(PhSimulator* simulator);

void
ph_simulator_set_effort(PhSimulator* simulator, const PhEffort* effort);

/**
   Variants differ from the model by small steps of their parameters. `trace` is
   NULL, or for a single excerpt has room for each compared frame. The result
   lasts until the next run.
*/
PhRun*
ph_simulator_run(PhSimulator* simulator,
                 const PhDeviceModel* model,
                 const PhDeviceModel* variants,
                 int variant_count,
                 PhTracePoint* trace);

/// What the last run found.
const PhRun*
ph_simulator_last_run(const PhSimulator* simulator);

/// The work done so far, in frames times columns. It stands in for time, which
/// would make the result depend on the machine.
double
ph_simulator_work(const PhSimulator* simulator);

#endif
