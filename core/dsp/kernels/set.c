#include "core/dsp/kernels/sets.h"
#include "core/dsp/kernels/vector.h"

const PhKernels KERNEL(kernels) = {
  VECTOR_NAME, KERNEL(sanitize), KERNEL(shape),
  KERNEL(mix), KERNEL(project),  KERNEL(add_sinusoid),
};
