// The things that the benchmark measures, behind one interface.

#ifndef PH_TESTS_BENCH_SUBJECT_H
#define PH_TESTS_BENCH_SUBJECT_H

#include "tests/plugin/rig.h"

#include <stddef.h>

#define CALF_SATURATOR "http://calf.sourceforge.net/plugins/Saturator"

/// What to run. Each of these may be NULL.
typedef struct {
  const char* uri;       ///< An LV2 plugin, or else the libsoxr baseline
  const char* preset;    ///< Its label
  const char* controls;  ///< Such as "a=1 b=2", set after the preset.
                         ///< The baseline takes "clip=1".
  const char* automated; ///< A control that moves in every block
} Setup;

/// It runs at TEST_RATE_HZ, in blocks of up to TEST_BLOCK frames. Every channel
/// gets the same input, and `out` is the first channel's.
typedef struct {
  void* state;
  int channels;
  void (*restart)(void* state);
  void (*run)(void* state, const float* in, float* out, size_t frames);
  void (*free)(void* state);
} Subject;

/**
   Polyharm runs on the kernels ph_kernels(set). Its plugin always takes the
   first set, so for any other this runs the engine with the plugin's settings.
*/
Subject
subject_new(const Setup* setup, int set);

/// libsoxr up 8x, Horner's rule at degree 16, and libsoxr down. It is timed
/// without a clip at ±1, but needs one to be overdriven.
Subject
subject_baseline(bool clips);

/// Runs the first channel of `in` through, in blocks that divide its length.
void
subject_play(const Subject* subject, TestAudio in, float* out, size_t block);

#endif
