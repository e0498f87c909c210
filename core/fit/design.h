// Settings from a wanted result: a curve from harmonics, a drive from a THD.

#ifndef PH_FIT_DESIGN_H
#define PH_FIT_DESIGN_H

#include "core/predict/predictor.h"

#include <stdbool.h>

/// Whether a path's curve, drive and gain are inside their controls' ranges.
bool
ph_path_fits_controls(const PhPath* path);

/**
   Sets the curve, drive and gain of `path` so that they turn amplitude·cos θ
   into Σ harmonics[k]·cos kθ.

   The drive and gain are 0 dB if single precision can carry that curve. If not,
   the drive is the least that makes it so, and the gain undoes it. Returns
   false if no drive in the control's range does.
*/
bool
ph_design_curve(PhPath* path,
                const double harmonics[PH_TERMS],
                double amplitude);

/// Whether single-precision audio may move harmonic `k` by over 0.01 dB: it is
/// under -120 dBc, or far under a higher one.
bool
ph_design_is_fragile(const double harmonics[PH_TERMS], int k);

/// Raises each harmonic of `freq_hz` by what the path loses after the curve.
void
ph_design_compensate(double harmonics[PH_TERMS],
                     const PhPredictor* predictor,
                     const PhPath* path,
                     double freq_hz);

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
