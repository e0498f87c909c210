#include "core/measure/recording_buffer.h"

#include "core/measure/discontinuity.h"

#include <math.h>

const PhMeasurement*
ph_buffer_measure(const PhRecordingBuffer* buffer, PhSampleRange range)
{
  return ph_meter_run(buffer->meter, ph_buffer_at(buffer, range.start),
                      (size_t)ph_range_length(range), &buffer->options);
}

uint64_t
ph_buffer_find_break(const PhRecordingBuffer* buffer,
                     PhSampleRange range,
                     const PhMeasurement* tone)
{
  return range.start +
         ph_find_discontinuity(ph_buffer_at(buffer, range.start),
                               (size_t)ph_range_length(range), buffer->rate_hz,
                               tone, fmax(tone->flutter, buffer->flutter));
}
