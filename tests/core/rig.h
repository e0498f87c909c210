// Runs signals through an engine, for the tests.

#ifndef PH_TESTS_CORE_RIG_H
#define PH_TESTS_CORE_RIG_H

#include "core/engine/engine.h"

#include <stddef.h>

/// Zeroed memory; the test fails if there is none.
void*
rig_allocate(size_t count, size_t size);

/// amplitude·cos(2π·freq·n + phase), with `freq` in cycles a frame.
double
rig_sine_at(size_t n, double freq, double amplitude, double phase_rad);

/// That sine from n = 0, rounded to the nearest floats.
float*
rig_sine(size_t frames, double freq, double amplitude, double phase_rad);

/// A mono engine with readings and these settings.
PhEngine*
rig_engine(double rate_hz, const PhSettings* settings);

/// Processes in place, in blocks of 256.
void
rig_process(PhEngine* engine, float* samples, size_t frames);

/// One of the engine's outputs.
double
rig_output(const PhEngine* engine, int output);

/// The outside measurement of THD on the last `frames` of `total` samples.
double
rig_thd_db(const float* samples,
           size_t total,
           size_t frames,
           double rate_hz,
           double freq_hz);

/// The Chebyshev polynomial of `degree` alone, with no DC block.
PhSettings
rig_chebyshev(int degree);

/**
   Plays a full-scale sine from the engine's reset, and gives the strongest
   component of `kept` frames, up to half the rate, that is not a harmonic, in
   dBFS.
*/
double
rig_spur_db(PhEngine* engine,
            size_t kept,
            double rate_hz,
            double freq_hz,
            double phase_rad);

/**
   The worst of that for every tone up to 20 kHz whose samples repeat within 24
   frames, at `phases` phases each. These are the hardest tones, since all of
   their rounding errors fall on a few lines.
*/
double
rig_repeating_spur_db(PhEngine* engine, double rate_hz, int phases);

#endif
