// The linear stages of a path at one sample rate. Each stage supplies its own
// response, and these multiply them, with the latency removed.
// Everything here is real-time safe.

#ifndef PH_PREDICT_STAGES_H
#define PH_PREDICT_STAGES_H

#include "core/dsp/eq_design.h"
#include "core/dsp/oversampling.h"
#include "core/dsp/path.h"

#include <complex.h>

/// The work of one EQ section's response (see work.h).
#define PH_WORK_SECTION 20.0

typedef struct {
  const PhPath* path;
  const PhOversampling* oversampling;
  double rate_hz;
  PhEqDesign pre;
  PhEqDesign post;
} PhLinearStages;

/// `path` and `oversampling` are not copied, and must last.
PhLinearStages
ph_stages_design(const PhPath* path,
                 const PhOversampling* oversampling,
                 double rate_hz);

/// The pre EQ and the drive.
double complex
ph_stages_drive(const PhLinearStages* stages, double freq_hz);

double
ph_stages_upsampling(const PhLinearStages* stages, double freq_hz);

/// It is zero from half the rate up.
double
ph_stages_decimation(const PhLinearStages* stages, double freq_hz);

/// The post EQ, the filter and the DC block. It is zero from half the rate up.
double complex
ph_stages_post(const PhLinearStages* stages, double freq_hz);

/// The wet gain, the mix and the gain. Auto gain is not counted.
double
ph_stages_wet(const PhLinearStages* stages);

/// The mix and the gain, for the dry signal.
double
ph_stages_dry(const PhLinearStages* stages);

#endif
