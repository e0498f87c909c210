// Fails each allocation of the engine and the plugins in turn. Each must then
// refuse to start or work without the memory, and free all that it took.
//
// The plugins' objects are linked into this program, with the linker's --wrap
// sending their calls of the heap to the functions below.

#include "core/engine/engine.h"
#include "plugin/ports.h"
#include "tests/support/runner.h"

#include <lv2/core/lv2.h>

#include <stdbool.h>
#include <stddef.h>

#define RATE_HZ 48000.0
#define FRAMES 256U

static long allocations; ///< How many were asked for
static long failing;     ///< The number of the one that fails, from 1
static long blocks_held;

static bool
may_allocate(void)
{
  const bool allowed = ++allocations != failing;
  blocks_held += allowed;
  return allowed;
}

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): these
// are the linker's names.

#define WRAP(name, parameters, arguments)                   \
  void* __real_##name parameters;                           \
  void* __wrap_##name parameters;                           \
  void* __wrap_##name parameters                            \
  {                                                         \
    return may_allocate() ? __real_##name arguments : NULL; \
  }

WRAP(malloc, (size_t size), (size))
WRAP(calloc, (size_t count, size_t size), (count, size))
WRAP(aligned_alloc, (size_t alignment, size_t size), (alignment, size))

void
__real_free(void* block);

void
__wrap_free(void* block);

void
__wrap_free(void* block)
{
  blocks_held -= block != NULL;
  __real_free(block);
}

// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

/// `use` makes, runs and frees something, and returns whether it could be made.
static void
fail_each_allocation(bool (*use)(int), int argument)
{
  // Check allocates too, so nothing is asserted until the last use has ended.
  long refusals = 0;
  bool made = false;
  do {
    ++failing;
    allocations = blocks_held = 0;
    made = use(argument);
    refusals += !made;
  } while (blocks_held == 0 && allocations >= failing);

  const long failed = failing;
  const long leaked = blocks_held;
  failing = 0;
  ck_assert_msg(leaked == 0, "failing allocation %ld leaks", failed);
  ck_assert_msg(made, "it cannot be made when no allocation fails");
  ck_assert_int_gt(refusals, 0);
}

static bool
use_engine(int kind)
{
  PhEngine* const engine = ph_engine_new(RATE_HZ, 1, (PhEngineKind)kind);
  if (!engine) {
    return false;
  }

  float samples[FRAMES] = {0.5F};
  for (unsigned frames = 0; frames < RATE_HZ; frames += FRAMES) {
    ph_engine_process(engine, (const float* const[]){samples},
                      (float* const[]){samples}, FRAMES);
  }
  ph_engine_free(engine);
  return true;
}

static bool
use_plugin(int index)
{
  const LV2_Descriptor* const plugin = lv2_descriptor((uint32_t)index);
  LV2_Handle instance = plugin->instantiate(plugin, RATE_HZ, "",
                                            (const LV2_Feature* const[]){NULL});
  if (!instance) {
    return false;
  }

  // Every plugin's audio ports come first, and its other ports may stay loose.
  float samples[FRAMES] = {0.5F};
  for (int port = 0; port < (index == PH_PLUGIN_STEREO ? 4 : 2); ++port) {
    plugin->connect_port(instance, (uint32_t)port, samples);
  }
  plugin->activate(instance);
  for (unsigned frames = 0; frames < RATE_HZ; frames += FRAMES) {
    plugin->run(instance, FRAMES);
  }
  plugin->cleanup(instance);
  return true;
}

START_TEST(the_engine_survives_each_failed_allocation)
{
  fail_each_allocation(use_engine, _i);
}
END_TEST

START_TEST(a_plugin_survives_each_failed_allocation)
{
  fail_each_allocation(use_plugin, _i);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("allocation");
  tcase_add_loop_test(tests, the_engine_survives_each_failed_allocation,
                      PH_ENGINE_AUDIO, PH_ENGINE_READINGS + 1);
  tcase_add_loop_test(tests, a_plugin_survives_each_failed_allocation, 0,
                      PH_PLUGIN_COUNT);
  return test_run("allocation", tests);
}
