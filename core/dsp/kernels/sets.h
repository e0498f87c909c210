// The compiled sets of kernels. Use them through ph_kernels().

#ifndef PH_DSP_KERNELS_SETS_H
#define PH_DSP_KERNELS_SETS_H

#include "core/dsp/kernels.h"

/// What every machine of its architecture has: SSE2 or NEON.
extern const PhKernels ph_kernels_base;

extern const PhKernels ph_kernels_avx2;
extern const PhKernels ph_kernels_avx512;

#endif
