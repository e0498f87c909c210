// The test tone as a live source: it fades in and out, and cross-fades to any
// new wave or frequency with its phase unbroken.
// Everything here is real-time safe.

#ifndef PH_DSP_SOURCE_H
#define PH_DSP_SOURCE_H

#include "core/dsp/crossfade.h"
#include "core/dsp/generator.h"
#include "core/dsp/kernels.h"
#include "core/dsp/ramp.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
  PhRamp level;
  PhRamp input_share;
  PhCrossfade fade;
  PhGenerator generators[2]; ///< At a peak of 1
  PhTone wanted;
  double rate_hz;
  bool sounding;  ///< The last chunk had tone in it, or the next will
  uint32_t clock; ///< Counts frames, for rounding the samples
  float samples[PH_CHUNK];
} PhSource;

/// Starts on the input.
void
ph_source_reset(PhSource* source, double rate_hz);

/// Chooses a tone, or the input for NULL; by a fade unless `at_once`.
void
ph_source_set(PhSource* source, const PhTone* tone, bool at_once);

/// The tone that is playing or fading in, with the phase that it started at.
PhTone
ph_source_tone(const PhSource* source);

/// Makes the next chunk's tone; `frames` is within ph_crossfade_limit().
void
ph_source_begin_chunk(PhSource* source,
                      const PhKernels* kernels,
                      size_t frames);

/// Writes that chunk for one channel: the tone, the input, or a fade of both.
void
ph_source_read(const PhSource* source,
               const float* in,
               float* out,
               size_t frames);

/// Returns true if a change of tone that had to wait has now begun.
bool
ph_source_end_chunk(PhSource* source, size_t frames);

#endif
