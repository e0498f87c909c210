// Settings that model a device, with an account of how well it does.
// fit_sine.h and fit_pair.h make one.

#ifndef PH_FIT_FIT_H
#define PH_FIT_FIT_H

#include "core/dsp/path.h"
#include "core/fit/expansion.h"

#include <stdbool.h>

/// The drive can bring a peak in this range to the limit.
#define PH_FIT_MIN_PEAK_DB (-48.0)
#define PH_FIT_MAX_PEAK_DB 48.0

/// A dry and a wet signal have this many frames at least.
#define PH_FIT_MIN_FRAMES 2048

// The lengths of what is kept for plots.
#define PH_FIT_POINTS 1024
#define PH_FIT_WAVE_FRAMES 1200

typedef enum {
  PH_FIT_DONE,
  PH_FIT_OUT_OF_MEMORY,
  PH_FIT_READ_FAILED,
  PH_FIT_NO_SIGNAL,    ///< The dry signal has only silence and clicks
  PH_FIT_NO_TONE,      ///< The recording is not a steady tone
  PH_FIT_NO_HARMONICS, ///< The tone is too high for a harmonic to be in the
                       ///< band
  PH_FIT_TOO_SHORT,
  PH_FIT_BAD_PEAK, ///< The input's peak is outside the range above
  PH_FIT_UNRELATED ///< The wet signal is silent, or does not follow the dry one
} PhFitStatus;

/// What a curve cannot model.
typedef enum {
  PH_MEMORY_NONE,
  PH_MEMORY_PHASE,   ///< A sine's harmonics are out of phase
  PH_MEMORY_FILTER,  ///< The response depends on frequency
  PH_MEMORY_GAIN,    ///< The gain moves with time, as in a compressor
  PH_MEMORY_DRIFT,   ///< The delay moves by more than a fit follows
  PH_MEMORY_UNKNOWN, ///< A large residual with none of these causes
} PhMemory;

typedef enum {
  PH_ALIASING_UNKNOWN,
  PH_ALIASING_PRESENT, ///< The device's curve runs at the file's rate
  PH_ALIASING_ABSENT,  ///< The device oversamples, or is analog
} PhAliasing;

/// One sample of the recording.
typedef struct {
  double input;    ///< NaN if this place is empty
  double residual; ///< The device's output less the model's
  unsigned offers; ///< How many samples it was picked from
} PhFitPoint;

/// How the engine, set to the fit's path, did on audio that the fit did not
/// use.
typedef struct {
  double esr; ///< The error's power over the wet signal's; NaN from a sine
  double offset_esr; ///< The part of that which is DC
  double seconds;

  double wave_start_seconds; ///< Of the waveforms, in the dry signal
  int wave_frames;
  double device[PH_FIT_WAVE_FRAMES];
  double model[PH_FIT_WAVE_FRAMES];
} PhHeldOut;

typedef struct {
  PhPath path;     ///< A plain curve sets only itself, the drive and the gain
  int degree;      ///< Of the curve
  int best_degree; ///< The highest that the recording supports, up to 16
  double peak; ///< Of the input; a plain curve's drive brings it to the limit
  double residual; ///< RMS of what the model leaves, over the recording's
  double from_db;  ///< Sine levels in dBFS where the model's THD holds, or NaN
  double to_db;
  double delay_frames; ///< NaN from a sine alone, as is polarity unknown
  double drift;       ///< What the delay grows by in each frame after the first
  bool inverted;      ///< The curve carries the sign
  bool periodic;      ///< The dry signal repeats, so other delays fit too
  double dc_block_hz; ///< The device's first-order high-pass, or 0
  PhAliasing aliasing;
  PhMemory memory;
  double beyond;  ///< The part of the residual that needs a degree above 16
  bool corner;    ///< That part is large enough to matter
  bool cut_short; ///< The harmonics had not died away at the top of the band
  bool folded;    ///< The corner's aliases, if it has any, land on harmonics
  double freq_hz; ///< Of the sine; NaN from a pair
  int harmonics;  ///< How many of them the recording shows; 0 from a pair
  double start_frame; ///< The first one used, in the dry or the only recording
  double frames;      ///< How many were used
  bool clipped;       ///< A pair's wet signal is clipped at full scale
  double lowest_driven; ///< The range of the curve's argument in a pair
  double highest_driven;
  PhHeldOut held_out;
  PhFitPoint points[PH_FIT_POINTS]; ///< In order of input
} PhFit;

/// A plain curve's output for an input, before any DC block.
double
ph_fit_eval(const PhFit* fit, double input);

// The rest is for the two kinds of fit.

void
ph_fit_start(PhFit* fit);

/// Whether the drive can bring this peak to the limit.
bool
ph_fit_reaches(double peak);

/// Offers a sample for the plot. The peak is set already.
void
ph_fit_add_point(PhFit* fit, double input, double residual);

/// Sets `beyond` and `corner` from powers in any one unit.
void
ph_fit_find_corner(PhFit* fit, double beyond, double distortion, double total);

/// Sets a plain curve's path and range, once the peak and the memory are known.
void
ph_fit_finish(PhFit* fit,
              const PhExpansion* curve,
              const PhCurveEstimate* estimate);

#endif
