#include "core/dsp/kernels.h"

#include "core/dsp/kernels/sets.h"

const PhKernels*
ph_kernels(int index)
{
  const PhKernels* sets[3] = {NULL};
  int count = 0;
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    if (__builtin_cpu_supports("avx512f")) {
      sets[count++] = &ph_kernels_avx512;
    }
    sets[count++] = &ph_kernels_avx2;
  }
#endif
  sets[count++] = &ph_kernels_base;
  return index < count ? sets[index] : NULL;
}
