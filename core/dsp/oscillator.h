// Plays a piecewise polynomial on the integrator cascade, with its corners
// band-limited. Everything here is real-time safe.

#ifndef PH_DSP_OSCILLATOR_H
#define PH_DSP_OSCILLATOR_H

#include "core/dsp/band_limit.h"
#include "core/math/wave.h"

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/// The cascade is reseeded at least this often.
#define PH_OSCILLATOR_RUN 64

typedef struct {
  PhPoly poly;
  uint64_t start; ///< As a position
  double frames;  ///< Its length
  size_t max_run;
  double complex after_start[PH_BAND_LIMIT_POLES]; ///< The corners' ringing
  double complex before_end[PH_BAND_LIMIT_POLES];
} PhOscillatorPiece;

typedef struct {
  // A period is 2⁶⁴, from the start of the first piece. Whole numbers keep the
  // frequency exact however long the tone runs.
  uint64_t position; ///< Of the next run
  uint64_t step;
  double origin; ///< Where the first piece starts, in periods

  int count;
  PhOscillatorPiece pieces[PH_MAX_WAVE_PIECES];

  bool rings;
  double complex pole[PH_BAND_LIMIT_POLES];  ///< In radians a frame
  double complex decay[PH_BAND_LIMIT_POLES]; ///< exp(pole)

  double run[PH_OSCILLATOR_RUN];
  size_t run_frames;
  size_t run_used;
} PhOscillator;

/**
   Starts a wave. `freq` and `edge` are in cycles a frame, and `phase` is in
   periods. The band limit is at `edge`; 0 leaves it out, for a smooth wave.
*/
void
ph_oscillator_start(PhOscillator* oscillator,
                    const PhWaveform* waveform,
                    double freq,
                    double phase,
                    double edge);

/// Multiplies `samples` by the next values.
void
ph_oscillator_apply(PhOscillator* oscillator, double* samples, size_t frames);

/// The phase of the next value, in periods.
double
ph_oscillator_phase(const PhOscillator* oscillator);

#endif
