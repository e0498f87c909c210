// Looks in a fit's residual for the marks of a device with memory.

#ifndef PH_FIT_MEMORY_H
#define PH_FIT_MEMORY_H

#include "core/fit/simulator.h"

#include <stddef.h>

typedef struct {
  PhMemory memory; ///< Never PH_MEMORY_PHASE or PH_MEMORY_UNKNOWN
  double filter;   ///< The sum of squares that a filter would explain
} PhMemoryFinding;

PhMemoryFinding
ph_memory_find(const PhTracePoint* trace, size_t frames, double rate_hz);

#endif
