// The part of a long recording that is in memory, and what can be asked of it.

#ifndef PH_MEASURE_RECORDING_BUFFER_H
#define PH_MEASURE_RECORDING_BUFFER_H

#include "core/measure/meter.h"
#include "core/measure/steady_tone.h"

#include <stddef.h>
#include <stdint.h>

typedef struct {
  PhMeter* meter;
  size_t max_frames; ///< The most samples that the meter takes at once
  PhMeterOptions options;
  double rate_hz;
  double* samples;
  PhSampleRange range; ///< Where `samples` lie in the recording

  /// The RMS flutter of the latest long tone. A short piece shows too little of
  /// its own, so it is taken to flutter at least this much.
  double flutter;
} PhRecordingBuffer;

/// The address of a sample that lies in the buffer.
static inline double*
ph_buffer_at(const PhRecordingBuffer* buffer, uint64_t position)
{
  return buffer->samples + (position - buffer->range.start);
}

/// Measures a range of the buffer in one frame.
const PhMeasurement*
ph_buffer_measure(const PhRecordingBuffer* buffer, PhSampleRange range);

/// The place of the first break in a range that starts as `tone`, or the
/// range's end if there is none. See discontinuity.h.
uint64_t
ph_buffer_find_break(const PhRecordingBuffer* buffer,
                     PhSampleRange range,
                     const PhMeasurement* tone);

#endif
