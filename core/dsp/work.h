// The cost of analysis, which is spread over audio blocks.
//
// The audio thread may not read a clock, so work is counted, not timed. A unit
// is about a nanosecond on a desktop processor. A job takes short steps while
// its budget is above zero, and may overdraw it by one step.

#ifndef PH_DSP_WORK_H
#define PH_DSP_WORK_H

#include <stddef.h>

/// Plain loops over samples stop after this many, to keep a step short.
#define PH_WORK_SLICE 8192U

/// A sine, a cosine and a little arithmetic.
#define PH_WORK_TRIG 30.0

/// One sinusoid projected on, or added to, `count` samples.
static inline double
ph_work_sinusoid(size_t count)
{
  return 200.0 + 0.125 * (double)count;
}

/// Where the slice that starts at `from` ends.
static inline size_t
ph_work_slice_end(size_t from, size_t count, size_t slice)
{
  return count - from > slice ? from + slice : count;
}

#endif
