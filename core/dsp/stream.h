// Buffers that hold one chunk of a signal, after its recent past.
//
// A signal at P times the base rate is held as P streams, one for each phase
// (the polyphase form). The filters then work on neighbouring frames in one
// vector, and never have to interleave samples.

#ifndef PH_DSP_STREAM_H
#define PH_DSP_STREAM_H

#include "core/dsp/chunk.h"

#include <stdalign.h>
#include <stddef.h>
#include <string.h>

/// The most frames of its past that a stream can keep: twice the longest
/// latency, and a margin for whole vectors.
#define PH_HISTORY 368U

/// Histories are kept in multiples of this, which is the widest vector.
#define PH_HISTORY_STEP 16U

/// A kernel may load, but not use, samples just past the end of its chunk.
#define PH_STREAM_FRAMES (PH_HISTORY + PH_CHUNK + 2 * PH_HISTORY_STEP)

typedef struct {
  alignas(PH_ALIGN) float frames[PH_STREAM_FRAMES];
} PhStream;

/// The same in double precision.
typedef struct {
  alignas(PH_ALIGN) double frames[PH_STREAM_FRAMES];
} PhWideStream;

/// Where the chunk starts.
static inline float*
ph_stream_now(PhStream* stream)
{
  return stream->frames + PH_HISTORY;
}

static inline double*
ph_wide_stream_now(PhWideStream* stream)
{
  return stream->frames + PH_HISTORY;
}

/// Ends a chunk of `frames`, and keeps the last `history` samples for the next.
static inline void
ph_stream_advance(PhStream* stream, size_t history, size_t frames)
{
  float* const past = ph_stream_now(stream) - history;
  memmove(past, past + frames, history * sizeof *past);
}

/// `frames`, rounded up to a length of history that can be kept.
static inline size_t
ph_whole_histories(size_t frames)
{
  return (frames + PH_HISTORY_STEP - 1U) / PH_HISTORY_STEP * PH_HISTORY_STEP;
}

#endif
