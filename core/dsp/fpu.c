#include "core/dsp/fpu.h"

#if defined(__SSE2__)
#include <xmmintrin.h>

#define FLUSH_BITS 0x8040U // FTZ and DAZ

static PhFpuMode
get_mode(void)
{
  return _mm_getcsr();
}

static void
set_mode(PhFpuMode mode)
{
  _mm_setcsr((unsigned)mode);
}

#elif defined(__aarch64__)

#define FLUSH_BITS 0x1000000U // FZ

static PhFpuMode
get_mode(void)
{
  PhFpuMode mode = 0U;
  __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
  return mode;
}

static void
set_mode(PhFpuMode mode)
{
  __asm__ volatile("msr fpcr, %0" : : "r"(mode) : "memory");
}

#else // The engine also clears states that have died away.

#define FLUSH_BITS 0U

static PhFpuMode
get_mode(void)
{
  return 0U;
}

static void
set_mode(PhFpuMode mode)
{
  (void)mode;
}

#endif

PhFpuMode
ph_fpu_enter(void)
{
  const PhFpuMode saved = get_mode();
  if ((saved & FLUSH_BITS) != FLUSH_BITS) {
    set_mode(saved | FLUSH_BITS);
  }
  return saved;
}

void
ph_fpu_leave(PhFpuMode saved)
{
  if ((saved & FLUSH_BITS) != FLUSH_BITS) {
    set_mode(saved);
  }
}
