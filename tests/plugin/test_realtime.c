// No allocation, lock or system call in run, activate or deactivate.

#include "tests/plugin/guard.h"
#include "tests/plugin/rig.h"
#include "tests/support/runner.h"

#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

typedef struct {
  TestPlugin* plugin;
  TestAudio audio;
  float* inputs[PH_INPUT_COUNT]; ///< NULL for those that the plugin lacks
  const float* locked;
  bool must_lock;
} Session;

static Session
open_session(PhPluginKind kind, double rate_hz, const char* settings)
{
  const PhPortMap map = ph_port_map(kind);
  Session session = {.plugin = test_open(map.uri, rate_hz, settings),
                     .audio = test_sine(rate_hz, 2.0, 440.0, -6.0)};
  for (int i = 0; i < PH_INPUT_COUNT; ++i) {
    if (ph_port_index(&map, PH_PORT_INPUT, i) >= 0) {
      session.inputs[i] =
        test_plugin_port(session.plugin, ph_input_control((PhInput)i)->symbol);
    }
  }
  session.locked = test_plugin_port(session.plugin, "locked");
  return session;
}

static void
assert_innocent(void (*work)(void*), Session* session)
{
  const TestOffences offences = test_guarded(work, session);
  ck_assert_int_eq(offences.heap_calls, 0);
  ck_assert_int_eq(offences.lock_calls, 0);
  ck_assert_int_eq(offences.system_call, -1);
  ck_assert(offences.finished);
  test_audio_free(&session->audio);
  test_plugin_free(session->plugin);
}

static void
play_steadily(void* data)
{
  Session* const session = data;
  test_plugin_reactivate(session->plugin);
  test_plugin_run(session->plugin, 0);
  test_play(session->plugin, session->audio);

  // Without a reading, the meter's last steps would have gone unwatched.
  if (session->must_lock && *session->locked != 1.0F) {
    __builtin_trap();
  }
  test_plugin_reactivate(session->plugin);
}

static void
play_and_meddle(void* data)
{
  Session* const session = data;
  TestRandom random = 4;
  for (size_t done = 0; done + 1000 <= session->audio.frames; done += 1000) {
    for (int i = 0; i < PH_INPUT_COUNT; ++i) {
      const PhControl* const control = ph_input_control((PhInput)i);
      if (session->inputs[i] && test_integer(&random, 0, 9) == 0) {
        *session->inputs[i] =
          test_integer(&random, 0, 9) == 0
            ? NAN
            : (float)test_uniform(&random, (double)control->min - 1.0,
                                  (double)control->max);
      }
    }
    session->audio.channel[0][done] = done % 7 == 0 ? INFINITY : 0.0F;
    test_play(session->plugin, test_audio_part(&session->audio, done, 1000));
    if (test_integer(&random, 0, 29) == 0) {
      test_plugin_reactivate(session->plugin);
    }
  }
}

START_TEST(every_source_is_real_time_safe)
{
  static const char* const paths[] = {
    "c2=0.1 c3=-0.2 c16=0.01",
    "c3=-0.2 drive=15 filter=1 filter_order=14 oversampling=16 mix=0.7",
    "basis=1 c5=0.1 filter=2 filter_q=4 oversampling=1",
    "basis=1 c16=0.5",
    ("c3=-0.2 drive=12 pre_bell1_gain=6 post_high_gain=-6 bias=0.2 "
     "bias_follow=0.5 clean=0.3 auto_gain=1 delta=1"),
  };

  const int source = _i / COUNT(paths);
  Session session =
    open_session((_i + source) % 2 ? PH_PLUGIN_STEREO : PH_PLUGIN_MONO,
                 TEST_RATE_HZ, paths[_i % COUNT(paths)]);
  test_plugin_set(session.plugin, "source", source);
  session.must_lock = source < 7 && _i % COUNT(paths) == 0;
  assert_innocent(play_steadily, &session);
}
END_TEST

START_TEST(the_meter_plugin_is_real_time_safe)
{
  Session session = open_session(PH_PLUGIN_METER, _i ? 192000.0 : 44100.0,
                                 _i ? "fundamental=440" : "");
  session.must_lock = true;
  assert_innocent(play_steadily, &session);
}
END_TEST

START_TEST(automation_and_faults_are_real_time_safe)
{
  Session session = open_session((PhPluginKind)_i, 96000.0, "");
  assert_innocent(play_and_meddle, &session);
}
END_TEST

static void
offend(void* data)
{
  pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_lock(&mutex);
  pthread_mutex_unlock(&mutex);

  void* volatile* const block = data;
  *block = malloc(1);
  free(*block);

  (void)getppid();
}

START_TEST(the_guard_catches_each_offence)
{
  void* block = malloc(1);
  free(block);
  const TestOffences offences = test_guarded(offend, &block);
  ck_assert_int_eq(offences.heap_calls, 2);
  ck_assert_int_eq(offences.lock_calls, 1);
  ck_assert_int_eq(offences.system_call, SYS_getppid);
  ck_assert(!offences.finished);
}
END_TEST

static void
instantiate(void* data)
{
  const LV2_Descriptor* const descriptor = data;
  const LV2_Feature* const features[] = {NULL};
  descriptor->cleanup(
    descriptor->instantiate(descriptor, TEST_RATE_HZ, "", features));
}

START_TEST(the_guard_sees_into_the_bundle)
{
  TestPlugin* const plugin = test_open(PH_URI_MONO, TEST_RATE_HZ, "");
  LV2_Descriptor descriptor = *test_plugin_instance(plugin)->lv2_descriptor;
  ck_assert_int_gt(test_counted(instantiate, &descriptor).heap_calls, 0);
  test_plugin_free(plugin);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("realtime");
  tcase_add_test(tests, the_guard_catches_each_offence);
  tcase_add_test(tests, the_guard_sees_into_the_bundle);
  tcase_add_loop_test(tests, every_source_is_real_time_safe, 0, 8 * 4);
  tcase_add_loop_test(tests, the_meter_plugin_is_real_time_safe, 0, 2);
  tcase_add_loop_test(tests, automation_and_faults_are_real_time_safe, 0,
                      PH_PLUGIN_COUNT);
  return test_run("realtime", tests);
}
