// Finds and measures tones that are too short to be averaged over frames.
//
// Short frames locate a tone. It is then measured in one frame, as long as its
// edges allow.

#ifndef PH_MEASURE_SHORT_TONE_H
#define PH_MEASURE_SHORT_TONE_H

#include "core/measure/recording_buffer.h"
#include "core/measure/steady_tone.h"

#include <stdbool.h>
#include <stdint.h>

/**
   Finds the first tone in `range` that starts before `latest_start`, and moves
   the range's start past all that was searched. The tone's samples are the
   buffer's own. Returns false if there is none; `tone` is then overwritten too.
*/
bool
ph_short_tone_find(const PhRecordingBuffer* buffer,
                   PhSampleRange* range,
                   uint64_t latest_start,
                   PhSteadyTone* tone);

/**
   Measures the longest clean part of a range that is mostly one tone, and no
   longer than `max_frames`. Sets all of `tone`, with the span as its extent.
*/
bool
ph_short_tone_measure(const PhRecordingBuffer* buffer,
                      PhSampleRange range,
                      PhSteadyTone* tone);

#endif
