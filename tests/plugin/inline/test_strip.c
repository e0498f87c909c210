// The inline display, through the plugin's own descriptor. This program is
// built with ThreadSanitizer, unless the whole build has another sanitizer.

#include "plugin/descriptors.h"
#include "plugin/strip.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <string.h>

#define RATE_HZ 48000.0
#define BLOCK 480
#define WIDTH 100

typedef struct {
  LV2_Handle instance;
  PhPortMap map;
  float ports[PH_MAX_PORTS];
  float audio[BLOCK];
  atomic_int requests;
} Host;

static const LV2_Descriptor* const plugin = &ph_mono_descriptor;

// Counts are relaxed, or they would order the threads and hide a race.
static atomic_int drawn;
static atomic_bool finished;

static void
queue_draw(void* handle)
{
  atomic_fetch_add_explicit(&((Host*)handle)->requests, 1,
                            memory_order_relaxed);
}

static void
set(Host* host, PhInput input, float value)
{
  host->ports[ph_port_index(&host->map, PH_PORT_INPUT, (int)input)] = value;
}

static void
start(Host* host)
{
  PhStripHost feature = {host, queue_draw};
  const LV2_Feature* const features[] = {
    &(LV2_Feature){PH_STRIP_PREFIX "queue_draw", &feature}, NULL};
  *host = (Host){.instance = plugin->instantiate(plugin, RATE_HZ, "", features),
                 .map = ph_port_map(PH_PLUGIN_MONO)};
  for (uint32_t i = 0; i < host->map.count; ++i) {
    const PhPort port = host->map.ports[i];
    if (port.type == PH_PORT_INPUT) {
      host->ports[i] = ph_input_control((PhInput)port.id)->initial;
    }
    plugin->connect_port(host->instance, i,
                         port.type < PH_PORT_INPUT ? host->audio
                                                   : &host->ports[i]);
  }
  set(host, PH_IN_SOURCE, 1.0F);
  set(host, PH_IN_TONE_LEVEL, 0.0F);
  set(host, PH_IN_BASIS, 1.0F);
  plugin->activate(host->instance);
}

static void
run(Host* host, int blocks)
{
  for (int i = 0; i < blocks; ++i) {
    plugin->run(host->instance, BLOCK);
  }
}

static const PhDisplayImage*
render(Host* host, uint32_t width, uint32_t max_height)
{
  const PhStripInterface* const interface =
    plugin->extension_data(PH_STRIP_PREFIX "interface");
  return interface->render(host->instance, width, max_height);
}

// How many pixels of a harmonic's column are bright. At this width the columns
// are 6 pixels apart, and their 45 rows span 120 dB.
static int
bar_height(const PhDisplayImage* image, int k)
{
  int height = 0;
  for (int y = 37; y < image->height; ++y) {
    height += image->data[y * image->stride + 4 * (6 * k - 1) + 1] > 128;
  }
  return height;
}

START_TEST(it_shows_the_harmonics_and_asks_to_draw_only_for_a_change)
{
  Host host;
  start(&host);
  set(&host, PH_IN_C0 + 3, 0.01F);
  run(&host, 200);
  const PhDisplayImage* const image = render(&host, WIDTH, 200);
  ck_assert(image->width == WIDTH && image->height == 84);
  ASSERT_NEAR(bar_height(image, 1), 45, 1.0);
  ASSERT_NEAR(bar_height(image, 2), 0, 0.0);
  ASSERT_NEAR(bar_height(image, 3), 30, 1.0);

  const int requests = host.requests;
  ck_assert_int_gt(requests, 0);
  run(&host, 200);
  ck_assert_int_eq(host.requests, requests);

  // A tenth more THD leaves the bars' pixels alone, and changes the figure
  unsigned char figure[4 * WIDTH * 16];
  memcpy(figure, image->data, sizeof(figure));
  set(&host, PH_IN_C0 + 3, 0.011F);
  run(&host, 200);
  ck_assert_int_gt(host.requests, requests);
  ck_assert_mem_ne(render(&host, WIDTH, 200)->data, figure, sizeof(figure));
  plugin->cleanup(host.instance);
}
END_TEST

// How many pixels of the input's (0) or the output's (1) meter are lit. Its 77
// pixels span 60 dB.
static int
meter_width(const PhDisplayImage* image, int meter)
{
  int width = 0;
  for (int x = 21; x < WIDTH; ++x) {
    width += image->data[(20 + 10 * meter) * image->stride + 4 * x + 1] > 128;
  }
  return width;
}

// Runs for two seconds on noise, and returns a checksum of the figure's pixels.
static long
play_noise(Host* host, float amplitude)
{
  TestRandom random = 1;
  for (int block = 0; block < 200; ++block) {
    for (int i = 0; i < BLOCK; ++i) {
      host->audio[i] = amplitude * (float)test_uniform(&random, -1.0, 1.0);
    }
    run(host, 1);
  }

  const PhDisplayImage* const image = render(host, WIDTH, 200);
  long sum = 0;
  for (int i = 0; i < 15 * image->stride; ++i) {
    sum += (long)i * image->data[i];
  }
  return sum;
}

// The curve is straight, so the predicted THD is the same throughout.
START_TEST(on_music_it_shows_the_distortion_and_the_levels)
{
  Host host;
  start(&host);
  set(&host, PH_IN_SOURCE, 0.0F);
  set(&host, PH_IN_GAIN, -18.0F);
  const long clean = play_noise(&host, 0.25F);
  const PhDisplayImage* const image = render(&host, WIDTH, 200);
  ASSERT_NEAR(meter_width(image, 0), 77.0 * (60.0 - 12.0) / 60.0, 1.0);
  ASSERT_NEAR(meter_width(image, 1), 77.0 * (60.0 - 30.0) / 60.0, 3.0);

  // Loud noise passes the limit between its samples, unlike a sine of its peak.
  ck_assert_int_eq(play_noise(&host, 0.4F), clean);
  ck_assert_int_ne(play_noise(&host, 0.99F), clean);
  plugin->cleanup(host.instance);
}
END_TEST

START_TEST(it_keeps_to_any_room)
{
  static const uint32_t sides[] = {0, 1, 5, 40, 300, UINT32_MAX};

  Host host;
  start(&host);
  for (int i = 0; i < COUNT(sides) * COUNT(sides); ++i) {
    const uint32_t width = sides[i / COUNT(sides)];
    const uint32_t height = sides[i % COUNT(sides)];
    const PhDisplayImage* const image = render(&host, width, height);
    ck_assert(!image == (!width || !height || width == UINT32_MAX));
    ck_assert(!image || ((uint32_t)image->width == width &&
                         (uint32_t)image->height <= height));
  }
  plugin->cleanup(host.instance);
}
END_TEST

static void*
play(void* handle)
{
  Host* const host = handle;
  for (int i = 0;
       i < 100 || atomic_load_explicit(&drawn, memory_order_relaxed) < 200;
       ++i) {
    set(host, PH_IN_C0 + 2, 0.01F * (float)(i % 7));
    run(host, 7);
  }
  atomic_store(&finished, true);
  return NULL;
}

START_TEST(it_draws_while_the_plugin_runs)
{
  Host host;
  start(&host);
  run(&host, 20);
  pthread_t thread;
  ck_assert_int_eq(pthread_create(&thread, NULL, play, &host), 0);
  while (!atomic_load(&finished)) {
    ASSERT_NEAR(bar_height(render(&host, WIDTH, 200), 1), 45, 1.0);
    atomic_fetch_add_explicit(&drawn, 1, memory_order_relaxed);
    sched_yield();
  }
  pthread_join(thread, NULL);
  ck_assert_int_gt(host.requests, 50);
  plugin->cleanup(host.instance);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("strip");
  tcase_add_test(tests,
                 it_shows_the_harmonics_and_asks_to_draw_only_for_a_change);
  tcase_add_test(tests, on_music_it_shows_the_distortion_and_the_levels);
  tcase_add_test(tests, it_keeps_to_any_room);
  tcase_add_test(tests, it_draws_while_the_plugin_runs);
  return test_run("strip", tests);
}
