// Settings from a wanted result: a curve from harmonics, a drive from a THD.

#ifndef PH_FIT_DESIGN_H
#define PH_FIT_DESIGN_H

#include "core/predict/predictor.h"

#include <stdbool.h>

/// Whether a path's curve, drive and gain are inside their controls' ranges.
bool
ph_path_fits_controls(const PhPath* path);

/// What the path is to make of a sine.
typedef struct {
  double amplitude;
  double freq_hz;

  /// Harmonic k over the fundamental at the output, for k from 2. A negative
  /// one is inverted where it leaves the curve.
  double ratios[PH_TERMS];

  bool keep_drive;
} PhHarmonicGoal;

/**
   Sets the curve of `path` so that the whole path gives the goal's harmonics.
   The fundamental is as a straight curve would leave it, but for the losses in
   oversampling and the DC block, which the curve makes up for.

   Unless it is to be kept, the drive moves by the least that keeps the sine
   inside the limit and lets single precision carry the curve. Returns false if
   no drive does. A moving bias makes harmonics too, so check the prediction.
*/
bool
ph_design_harmonics(PhPredictor* predictor,
                    const PhHarmonicGoal* goal,
                    PhPath* path);

/// Whether single-precision audio may move harmonic `k` by over 0.01 dB: it is
/// under -120 dBc, or far under a higher one.
bool
ph_design_is_fragile(const double harmonics[PH_TERMS], int k);

#define PH_MAX_DRIVES 8

typedef struct {
  int count;                       ///< Up to PH_MAX_DRIVES; 0 if none gives it
  double drives_db[PH_MAX_DRIVES]; ///< Lowest first
  double least_thd;                ///< Over all drives; NaN with no fundamental
  double most_thd;
} PhDrives;

/// The drives in the control's range at which the predicted THD is `thd`, a
/// ratio above zero. THD need not rise with drive, so there may be several.
PhDrives
ph_design_drive(PhPredictor* predictor,
                const PhTone* tone,
                const PhPath* path,
                double thd);

#endif
