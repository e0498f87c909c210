// --jack: whatever lies between two ports, played and recorded live.

#include "cli/base/message.h"
#include "cli/device/jack_client.h"
#include "cli/device/kind.h"
#include "core/math/constants.h"
#include "core/measure/clipping.h"

#include <math.h>
#include <stdlib.h>

/**
   A run starts with pilot tones, from the first level up, until one comes back.
   So a wrong port, which may lead to loudspeakers, gets nothing louder than the
   last of them.
*/
static const double pilot_levels_db[] = {-50.0, -40.0, -30.0};

#define PILOT_HZ 997.0

/// A pilot is silence, then the tone, then time for the tone to come back.
#define PILOT_SILENCE_SECONDS 0.3
#define PILOT_TONE_SECONDS 0.3

/// Levels are compared over windows of this length, which holds whole cycles of
/// hum at 50 and at 60 Hz.
#define WINDOW_SECONDS 0.1

/// A pilot has come back if it makes the input's power this many times larger.
#define HEARD_RATIO 4.0

/// A software loop may round a full-scale signal up by this much.
#define FULL_SCALE 1.001

/// The highest power in any window, without the window's offset.
static double
highest_power(const float* samples, size_t count, double rate_hz)
{
  const size_t length = (size_t)(WINDOW_SECONDS * rate_hz);
  double highest = 0.0;
  for (size_t start = 0; start + length <= count; start += length) {
    double sum = 0.0;
    double squares = 0.0;
    for (size_t i = start; i < start + length; ++i) {
      const double sample = (double)samples[i] - (double)samples[start];
      sum += sample;
      squares += sample * sample;
    }
    highest = fmax(highest, (squares - sum * sum / (double)length));
  }
  return highest / (double)length;
}

static double
peak_of(const float* samples, size_t count)
{
  float peak = 0.0F;
  for (size_t i = 0; i < count; ++i) {
    peak = fmaxf(peak, fabsf(samples[i]));
  }
  return (double)peak;
}

/// Plays a pilot of this amplitude, and sets whether it was `heard`.
static bool
play_pilot(const CliDevice* device, double amplitude, bool* heard)
{
  const double rate_hz = device->info.rate_hz;
  const size_t silence = (size_t)(PILOT_SILENCE_SECONDS * rate_hz);
  const size_t tone = (size_t)(PILOT_TONE_SECONDS * rate_hz);
  const size_t frames = silence + tone + device->info.tail_frames;
  float* const signal = cli_alloc(2 * frames, sizeof(float));
  float* const reply = signal + frames;
  for (size_t i = 0; i < tone; ++i) {
    const double fade = sin(PH_PI * (double)i / (double)tone);
    signal[silence + i] =
      (float)(amplitude * fade *
              sin(2.0 * PH_PI * PILOT_HZ * (double)i / rate_hz));
  }

  CliDropouts dropouts;
  const bool ok =
    cli_jack_client_take(device->state, signal, reply, frames, &dropouts);
  *heard = highest_power(reply + silence, frames - silence, rate_hz) >
           HEARD_RATIO * highest_power(reply, silence, rate_hz);
  free(signal);
  return ok;
}

/// Fails unless a pilot comes back. None is louder than `peak`.
static bool
check_loop(const CliDevice* device, double peak)
{
  double amplitude = 0.0;
  bool heard = false;
  for (size_t i = 0;
       i < sizeof pilot_levels_db / sizeof *pilot_levels_db && !heard; ++i) {
    amplitude = fmin(ph_from_db(pilot_levels_db[i]), peak);
    if (!play_pilot(device, amplitude, &heard)) {
      return false;
    }
  }
  return heard ||
         CLI_FAIL("the input is silent, or has only noise: a tone at %.0f dBFS "
                  "did not come back through %s; check the ports, the cables "
                  "and the gains",
                  20.0 * log10(amplitude), device->name);
}

static void
warn_of_level(const float* reply, size_t frames)
{
  double* const samples = cli_alloc(frames, sizeof(double));
  for (size_t i = 0; i < frames; ++i) {
    samples[i] = (double)reply[i];
  }
  const double peak = peak_of(reply, frames);
  if (ph_is_clipped(samples, frames, 0.0)) {
    cli_warn("the input is clipped at full scale, which adds distortion that "
             "is not the device's; lower the input's gain, or --level");
  } else if (peak > FULL_SCALE) {
    cli_warn("the input peaks at %+.1f dBFS, and would be clipped in a sound "
             "card; lower the device's gain, or --level",
             20.0 * log10(peak));
  }
  free(samples);
}

static bool
run(const CliDevice* device, const CliExchange* exchange)
{
  const size_t frames = exchange->frames + exchange->tail_frames;
  CliDropouts dropouts;
  if (!check_loop(device, peak_of(exchange->signal, frames)) ||
      !cli_jack_client_take(device->state, exchange->signal, exchange->reply,
                            frames, &dropouts)) {
    return false;
  }

  if (dropouts.count > 0) {
    cli_warn("JACK had a dropout (xrun) at %.1f s%s, so the figures may be "
             "wrong; give JACK a longer period, and try again",
             (double)dropouts.first_frame / device->info.rate_hz,
             dropouts.count > 1 ? " and more after it" : "");
  }
  warn_of_level(exchange->reply, frames);
  return true;
}

static void
close_client(void* client)
{
  cli_jack_client_close(client);
}

bool
cli_jack_open(CliDevice* device, const char* ports)
{
  device->name = cli_format("%s", ports);
  device->run = run;
  device->close = close_client;
  device->state = cli_jack_client_open(ports);
  if (device->state) {
    device->info.rate_hz = cli_jack_client_rate_hz(device->state);
  }
  return device->state != NULL;
}
