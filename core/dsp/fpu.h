// Turns denormal numbers off for a stretch of code. Real-time safe.

#ifndef PH_DSP_FPU_H
#define PH_DSP_FPU_H

#include <stdint.h>

typedef uint64_t PhFpuMode;

/// Flushes denormals to zero in this thread; returns the mode to restore.
PhFpuMode
ph_fpu_enter(void);

void
ph_fpu_leave(PhFpuMode saved);

#endif
