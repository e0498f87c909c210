#include "core/dsp/kernels/sets.h"
#include "core/dsp/kernels/stages.h"

const PhKernels KERNEL(kernels) = {
  .name = VECTOR_NAME,
  .sanitize = KERNEL(sanitize),
  .shape = KERNEL(shape),
  .widen = KERNEL(widen),
  .add = KERNEL(add),
  .scale = KERNEL(scale),
  .narrow = KERNEL(narrow),
  .block_dc = KERNEL(block_dc),
  .summarise = KERNEL(summarise),
  .equalise = KERNEL(equalise),
  .fold = KERNEL(fold),
  .project = KERNEL(project),
  .add_sinusoid = KERNEL(add_sinusoid),
};
