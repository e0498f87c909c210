// Memory for the audio thread.

#ifndef PH_DSP_ALLOCATE_H
#define PH_DSP_ALLOCATE_H

#include <stddef.h>

/**
   Zeroed memory, aligned for any vector, or NULL. Release it with free().

   Unlike calloc() it writes every page, so the audio thread meets no page
   fault.
*/
void*
ph_allocate(size_t bytes);

#endif
