// The audio does not depend on how, where or beside what the plugin is run.

#include "core/engine/debounce.h"
#include "tests/plugin/rig.h"
#include "tests/support/runner.h"

#include <math.h>
#include <pthread.h>

#define LONGEST_BLOCK 65536U
#define FRAMES (LONGEST_BLOCK + 8000U)
#define RANDOM_BLOCKS 0U
#define THREADS 8

static const double rates[] = {8000,  22050,  44100, 48000,
                               96000, 192000, 384000};

typedef struct {
  const char* uri;
  const char* settings;
  const char* change; ///< Made after LONGEST_BLOCK frames
} Scene;

static const Scene scenes[] = {
  {PH_URI_STEREO,
   "drive=7 c2=0.2 c3=-0.3 c9=0.1 filter=1 filter_order=5 mix=0.8",
   "c3=0.4 oversampling=2 filter_freq=300 gain=-6"},
  {PH_URI_MONO, "source=4 tone_freq=311.3 c3=-0.3 filter=2 oversampling=4",
   "source=7 burst_rate=20 basis=1"},
  {PH_URI_MONO, "source=1 c2=0.5 oversampling=16", "enabled=0"},
  {PH_URI_STEREO, "basis=1 c16=0.5 drive=7", "c16=0.1 oversampling=16"},
  {PH_URI_STEREO,
   "pre_hp_slope=12 pre_bell2_gain=9 drive=9 bias=0.2 bias_follow=-0.3 "
   "clean=0.3 "
   "post_lp_slope=6 auto_gain=1",
   "pre_bell2_gain=-4 post_high_gain=0.5"},
  {PH_URI_MONO, "c2=0.3 post_low_gain=6 delta=1", "c3=-0.4"},
  {PH_URI_METER, "", "fundamental=1000"},
};

typedef enum { APART, IN_PLACE, CROSSED } Wiring;

/// Sizes are random for RANDOM_BLOCKS, with many of no frames at all.
static void
run_blocks(TestPlugin* plugin, TestAudio in, TestAudio out, size_t block)
{
  const float* const inputs[] = {in.channel[0], in.channel[1]};
  TestRandom random = in.frames;
  for (size_t done = 0; done < in.frames;) {
    const int top = (1 << test_integer(&random, 0, 12)) - 1;
    size_t frames = block ? block : (size_t)test_integer(&random, 0, top);
    frames = frames < in.frames - done ? frames : in.frames - done;
    test_plugin_connect(plugin, inputs, out.channel, done);
    test_plugin_run(plugin, frames);
    done += frames;
  }
}

static TestAudio
swapped(TestAudio audio)
{
  return (TestAudio){
    {audio.channel[1], audio.channel[0]}, audio.frames, audio.rate_hz};
}

/// Plays a scene from the plugin's present state; free the result.
static TestAudio
play_scene(TestPlugin* plugin,
           const Scene* scene,
           double rate_hz,
           size_t block,
           Wiring wiring)
{
  TestAudio source = test_noise(rate_hz, FRAMES / rate_hz, 0.5, 1);
  const bool crossed = wiring == CROSSED && test_plugin_channels(plugin) == 2;
  const TestAudio reversed = swapped(source);
  const TestAudio out = test_audio_copy(crossed ? &reversed : &source);
  const TestAudio shared = crossed ? swapped(out) : out;
  const TestAudio in = wiring == APART ? source : shared;

  test_plugin_set_all(plugin, scene->settings);
  run_blocks(plugin, test_audio_part(&in, 0, LONGEST_BLOCK), out, block);
  test_plugin_set_all(plugin, scene->change);

  // Only a later block can show that the writes are complete, so one has to
  // start within the hold. test_bursts.c covers longer blocks.
  const size_t held = (size_t)fmin(PH_HOLD_SECONDS * rate_hz, 3000.0);
  const size_t starts[] = {LONGEST_BLOCK, LONGEST_BLOCK + held, FRAMES};
  for (int i = 0; i < 2; ++i) {
    const size_t frames = starts[i + 1] - starts[i];
    run_blocks(plugin, test_audio_part(&in, starts[i], frames),
               test_audio_part(&out, starts[i], frames), block);
  }
  test_audio_free(&source);
  return out;
}

static TestAudio
play_afresh(const Scene* scene, double rate_hz, size_t block, Wiring wiring)
{
  TestPlugin* const plugin = test_open(scene->uri, rate_hz, "");
  const TestAudio out = play_scene(plugin, scene, rate_hz, block, wiring);
  test_plugin_free(plugin);
  return out;
}

START_TEST(blocks_and_wiring_change_nothing)
{
  static const size_t blocks[] = {1, 37, 1152, LONGEST_BLOCK, RANDOM_BLOCKS};
  const Scene* const scene = &scenes[_i % COUNT(scenes)];
  const double rate_hz = rates[_i / COUNT(scenes)];

  TestAudio expected = play_afresh(scene, rate_hz, TEST_BLOCK, APART);
  ck_assert(test_audio_peak(&expected, 0) > 0.01);
  for (int b = 0; b < COUNT(blocks); ++b) {
    // Over the rates, each size meets each wiring.
    const Wiring wiring = (Wiring)((b + _i / COUNT(scenes)) % 3);
    TestAudio actual = play_afresh(scene, rate_hz, blocks[b], wiring);
    test_assert_same_audio(&actual, &expected);
    test_audio_free(&actual);
  }
  test_audio_free(&expected);
}
END_TEST

START_TEST(reactivation_forgets_everything)
{
  const Scene* const scene = &scenes[_i % COUNT(scenes)];
  const double rate_hz = rates[_i / COUNT(scenes)];
  TestPlugin* const plugin = test_open(scene->uri, rate_hz, scene->settings);

  PhPortMap map;
  ck_assert(ph_port_map_for_uri(&map, scene->uri));
  TestAudio first = play_scene(plugin, scene, rate_hz, TEST_BLOCK, APART);

  test_plugin_reactivate(plugin);
  test_plugin_run(plugin, 0);
  ASSERT_NEAR(test_plugin_get(plugin, "locked"), 0, 0);
  test_plugin_reactivate(plugin);
  for (uint32_t i = 0; i < map.count; ++i) {
    if (map.ports[i].type == PH_PORT_INPUT) {
      const PhControl* const control = test_control_of(map.ports[i]);
      *test_plugin_port(plugin, control->symbol) = control->initial;
    }
  }

  TestAudio second = play_scene(plugin, scene, rate_hz, TEST_BLOCK, APART);
  test_assert_same_audio(&first, &second);
  test_audio_free(&first);
  test_audio_free(&second);
  test_plugin_free(plugin);
}
END_TEST

typedef struct {
  const Scene* scene;
  pthread_barrier_t* start;
  TestAudio out;
} Job;

static void*
work(void* data)
{
  Job* const job = data;
  pthread_barrier_wait(job->start);
  TestPlugin* const plugin = test_plugin_new(job->scene->uri, TEST_RATE_HZ);
  pthread_barrier_wait(job->start);
  job->out = play_scene(plugin, job->scene, TEST_RATE_HZ, 37, IN_PLACE);
  test_plugin_free(plugin);
  return NULL;
}

START_TEST(parallel_instances_do_not_disturb_each_other)
{
  pthread_barrier_t start;
  pthread_t threads[THREADS];
  Job jobs[THREADS];
  pthread_barrier_init(&start, NULL, COUNT(jobs));
  for (int i = 0; i < COUNT(jobs); ++i) {
    jobs[i] = (Job){.scene = &scenes[i % COUNT(scenes)], .start = &start};
    ck_assert_int_eq(pthread_create(&threads[i], NULL, work, &jobs[i]), 0);
  }
  for (int i = 0; i < COUNT(jobs); ++i) {
    pthread_join(threads[i], NULL);
  }

  for (int i = 0; i < COUNT(jobs); ++i) {
    TestAudio alone = play_afresh(jobs[i].scene, TEST_RATE_HZ, 37, IN_PLACE);
    test_assert_same_audio(&jobs[i].out, &alone);
    test_audio_free(&alone);
    test_audio_free(&jobs[i].out);
  }
  pthread_barrier_destroy(&start);
}
END_TEST

START_TEST(ports_may_be_unconnected)
{
  const PhPortMap map = ph_port_map((PhPluginKind)_i);
  TestPlugin* const plugin = test_open(map.uri, TEST_RATE_HZ, "");
  for (uint32_t i = 0; i <= map.count; ++i) {
    lilv_instance_connect_port(test_plugin_instance(plugin), i, NULL);
  }
  test_plugin_reactivate(plugin);
  test_plugin_run(plugin, 0);

  // With audio alone, the controls are at their defaults.
  TestAudio audio = test_sine(TEST_RATE_HZ, 0.5, 1000.0, -6.0);
  test_play(plugin, audio);
  ASSERT_NEAR(test_outside_level_db(test_audio_span(&audio, 0.3, 0.5), 1000.0),
              -6.0, 0.001);
  test_audio_free(&audio);
  test_plugin_free(plugin);
}
END_TEST

START_TEST(an_absurd_rate_is_refused)
{
  const PhPortMap map = ph_port_map((PhPluginKind)_i);
  ck_assert_ptr_null(test_plugin_new(map.uri, 0.0));
  ck_assert_ptr_null(test_plugin_new(map.uri, 1e9));
}
END_TEST

int
main(void)
{
  const int cases = COUNT(scenes) * COUNT(rates);
  TCase* const tests = tcase_create("blocks");
  tcase_add_loop_test(tests, blocks_and_wiring_change_nothing, 0, cases);
  tcase_add_loop_test(tests, reactivation_forgets_everything, 0, cases);
  tcase_add_test(tests, parallel_instances_do_not_disturb_each_other);
  tcase_add_loop_test(tests, ports_may_be_unconnected, 0, PH_PLUGIN_COUNT);
  tcase_add_loop_test(tests, an_absurd_rate_is_refused, 0, PH_PLUGIN_COUNT);
  return test_run("blocks", tests);
}
