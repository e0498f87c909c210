// The whole signal path, for the plugin and for the command line.
// All but new and free are real-time safe. One thread at a time uses an engine.

#ifndef PH_ENGINE_ENGINE_H
#define PH_ENGINE_ENGINE_H

#include "core/controls/controls.h"
#include "core/controls/settings.h"
#include "core/dsp/chunk.h"

#include <stddef.h>

typedef enum {
  PH_ENGINE_AUDIO,    ///< Of the outputs, only `latency` and `over` are kept
  PH_ENGINE_READINGS, ///< With the live meter and prediction
} PhEngineKind;

typedef struct PhEngine PhEngine;

/// Returns NULL if an argument is out of range or memory is short.
PhEngine*
ph_engine_new(double rate_hz, int channels, PhEngineKind kind);

/// The same with a set from ph_kernels(), for tests and the benchmark.
PhEngine*
ph_engine_new_with_kernels(double rate_hz,
                           int channels,
                           PhEngineKind kind,
                           int set);

void
ph_engine_free(PhEngine* engine);

/// Forgets all audio and readings, as if the engine were new.
void
ph_engine_reset(PhEngine* engine);

/**
   Changes the settings: at once until the first frame after a reset, and by a
   ramp or a cross-fade from then on. Call it when something has changed, not in
   every block.

   Values that a control could hold are rounded to single precision, so the
   samples are the plugin's own whoever calls.
*/
void
ph_engine_set(PhEngine* engine, const PhSettings* settings);

/**
   Processes any number of frames, zero included. Any input may share memory
   with any output. The samples do not depend on how the calls are split.
*/
void
ph_engine_process(PhEngine* engine,
                  const float* const* in,
                  float* const* out,
                  size_t frames);

/// The delay in frames. It depends on the sample rate alone.
size_t
ph_engine_latency(const PhEngine* engine);

/// PH_OUTPUT_COUNT values, indexed by PhOutput, as of the last process call.
const float*
ph_engine_outputs(const PhEngine* engine);

/// How many frames since the reset had a driven sample past ±1, in any channel.
unsigned long long
ph_engine_over_frames(const PhEngine* engine);

#endif
