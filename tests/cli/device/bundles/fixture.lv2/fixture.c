// An amplifier that works only in a host which gives it all that it asks for.
//
// Its gain is the control times a trim from its default state, which reaches
// the audio through the worker. It clips at full scale, and inverts the right
// channel. It prints as it goes, and fails on request once it has a signal.

#include <lv2/atom/atom.h>
#include <lv2/buf-size/buf-size.h>
#include <lv2/core/lv2_util.h>
#include <lv2/options/options.h>
#include <lv2/state/state.h>
#include <lv2/worker/worker.h>

#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { IN_L, IN_R, OUT_L, OUT_R, CONTROL, NOTIFY, GAIN, FAULT, PORT_COUNT };
enum { CRASH = 1, HANG, NOT_A_NUMBER, QUIT };

typedef struct {
  void* ports[PORT_COUNT];
  LV2_URID_Map* map;
  LV2_Worker_Schedule* schedule;
  LV2_URID sequence;
  uint32_t max_frames;
  float restored_trim;
  float trim;
  bool scheduled;
} Amp;

static LV2_Handle
instantiate(const LV2_Descriptor* descriptor,
            double rate_hz,
            const char* bundle,
            const LV2_Feature* const* features)
{
  printf("%s at %g Hz, from %s\n", descriptor->URI, rate_hz, bundle);
  fputs("This is chatter\n", stderr);
  Amp* const amp = calloc(1, sizeof *amp);
  if (!amp) {
    return NULL;
  }
  amp->map = lv2_features_data(features, LV2_URID__map);
  amp->schedule = lv2_features_data(features, LV2_WORKER__schedule);
  amp->sequence = amp->map->map(amp->map->handle, LV2_ATOM__Sequence);
  const LV2_URID key =
    amp->map->map(amp->map->handle, LV2_BUF_SIZE__maxBlockLength);
  for (const LV2_Options_Option* option =
         lv2_features_data(features, LV2_OPTIONS__options);
       option->key; ++option) {
    if (option->key == key) {
      amp->max_frames = *(const uint32_t*)option->value;
    }
  }
  return amp;
}

static void
connect_port(LV2_Handle amp, uint32_t port, void* data)
{
  ((Amp*)amp)->ports[port] = data;
}

static float
misbehave(int fault)
{
  if (fault == CRASH) {
    raise(SIGSEGV);
  } else if (fault == HANG) {
    pause();
  } else if (fault == QUIT) {
    fputs("No licence\n", stderr);
    _exit(0);
  }
  return fault == NOT_A_NUMBER ? NAN : 0.0F;
}

static void
run(LV2_Handle handle, uint32_t frames)
{
  Amp* const amp = handle;
  const LV2_Atom* const control = amp->ports[CONTROL];
  LV2_Atom* const notify = amp->ports[NOTIFY];
  if (frames > amp->max_frames || control->type != amp->sequence ||
      notify->size < 1024) {
    abort();
  }
  *notify = (LV2_Atom){sizeof(LV2_Atom_Sequence_Body), amp->sequence};
  if (!amp->scheduled) {
    amp->scheduled = true;
    amp->schedule->schedule_work(amp->schedule->handle, sizeof(float),
                                 &amp->restored_trim);
  }

  const float gain = *(float*)amp->ports[GAIN] * amp->trim;
  const int fault = (int)*(float*)amp->ports[FAULT];
  for (uint32_t i = 0; i < frames; ++i) {
    const float left = ((float*)amp->ports[IN_L])[i];
    const float right = ((float*)amp->ports[IN_R])[i];
    ((float*)amp->ports[OUT_L])[i] = fminf(fmaxf(gain * left, -1.0F), 1.0F) +
                                     (left != 0.0F ? misbehave(fault) : 0.0F);
    ((float*)amp->ports[OUT_R])[i] = -gain * right;
  }
}

static LV2_Worker_Status
work(LV2_Handle amp,
     LV2_Worker_Respond_Function respond,
     LV2_Worker_Respond_Handle handle,
     uint32_t size,
     const void* data)
{
  (void)amp;
  return respond(handle, size, data);
}

static LV2_Worker_Status
work_response(LV2_Handle amp, uint32_t size, const void* data)
{
  memcpy(&((Amp*)amp)->trim, data, size);
  return LV2_WORKER_SUCCESS;
}

static LV2_State_Status
restore(LV2_Handle handle,
        LV2_State_Retrieve_Function retrieve,
        LV2_State_Handle state,
        uint32_t flags,
        const LV2_Feature* const* features)
{
  (void)features;
  Amp* const amp = handle;
  size_t size = 0;
  uint32_t type = 0;
  const LV2_URID key = amp->map->map(amp->map->handle, "urn:fixture#trim");
  amp->restored_trim =
    *(const float*)retrieve(state, key, &size, &type, &flags);
  return LV2_STATE_SUCCESS;
}

static const void*
extension_data(const char* uri)
{
  static const LV2_Worker_Interface worker = {work, work_response, NULL};
  static const LV2_State_Interface state = {NULL, restore};
  if (strcmp(uri, LV2_WORKER__interface) == 0) {
    return &worker;
  }
  return strcmp(uri, LV2_STATE__interface) == 0 ? &state : NULL;
}

LV2_SYMBOL_EXPORT const LV2_Descriptor*
lv2_descriptor(uint32_t index)
{
  static const LV2_Descriptor descriptor = {.URI = "urn:fixture#amp",
                                            .instantiate = instantiate,
                                            .connect_port = connect_port,
                                            .run = run,
                                            .cleanup = free,
                                            .extension_data = extension_data};
  return index == 0 ? &descriptor : NULL;
}
