#include "core/dsp/allocate.h"

#include "core/dsp/chunk.h"

#include <stdlib.h>
#include <string.h>

void*
ph_allocate(size_t bytes)
{
  const size_t rounded = (bytes / PH_ALIGN + 1U) * PH_ALIGN;
  void* const memory = aligned_alloc(PH_ALIGN, rounded);
  return memory ? memset(memory, 0, rounded) : NULL;
}
