#include "cli/device/jack_client.h"

#include "cli/audio/bytes.h"
#include "cli/base/message.h"
#include "cli/base/progress.h"
#include "core/text/suggest.h"

#include <jack/jack.h>

#include <poll.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

/// How long to sleep between looks at the take.
#define TICK_MS 20

/// A server that runs no cycle for this many ticks, 10 s, has stopped.
#define PATIENCE_TICKS 500

/// An error lists this many ports at most.
#define MAX_LISTED 12

struct CliJackClient {
  jack_client_t* jack;
  jack_port_t* out;
  jack_port_t* in;

  // The audio thread owns the take while `playing` is set.
  atomic_bool playing;
  const float* signal;
  float* reply;
  size_t frames;
  atomic_size_t position;
  jack_nframes_t next_time; ///< The server's frame count at the next cycle

  atomic_uint dropouts;
  atomic_size_t first_dropout;
  atomic_bool shut_down;
};

static int
on_dropout(void* user)
{
  CliJackClient* const client = user;
  if (client->playing && client->dropouts++ == 0) {
    client->first_dropout = client->position;
  }
  return 0;
}

static int
on_cycle(jack_nframes_t frames, void* user)
{
  CliJackClient* const client = user;
  float* const out = jack_port_get_buffer(client->out, frames);
  size_t count = 0;
  if (client->playing) {
    // The server does not report every cycle that it skips.
    const size_t position = client->position;
    const jack_nframes_t time = jack_last_frame_time(client->jack);
    if (position > 0 && time != client->next_time) {
      on_dropout(client);
    }
    client->next_time = time + frames;

    const size_t left = client->frames - position;
    count = left < frames ? left : frames;
    memcpy(client->reply + position, jack_port_get_buffer(client->in, frames),
           count * sizeof(float));
    memcpy(out, client->signal + position, count * sizeof(float));
    client->position = position + count;
    client->playing = count < left;
  }
  memset(out + count, 0, (frames - count) * sizeof(float));
  return 0;
}

static void
on_shutdown(void* user)
{
  ((CliJackClient*)user)->shut_down = true;
}

static void
ignore_message(const char* message)
{
  (void)message;
}

/// Fails unless `name` is an audio port that has `direction`.
static bool
check_port(jack_client_t* jack, const char* name, unsigned long direction)
{
  const char* const job =
    direction == JackPortIsInput ? "play to" : "record from";
  const jack_port_t* const port = jack_port_by_name(jack, name);
  if (port && ((unsigned long)jack_port_flags(port) & direction) &&
      strcmp(jack_port_type(port), JACK_DEFAULT_AUDIO_TYPE) == 0) {
    return true;
  }

  const char** const names =
    jack_get_ports(jack, NULL, JACK_DEFAULT_AUDIO_TYPE, direction);
  PhSuggestion suggestion = {.word = name};
  CliBytes list = {0};
  size_t count = 0;
  for (; names && names[count]; ++count) {
    ph_suggest(&suggestion, names[count]);
    if (count <= MAX_LISTED) {
      cli_put_text(&list, count > 0 ? ", " : "");
      cli_put_text(&list, count < MAX_LISTED ? names[count] : "and more");
    }
  }
  cli_put_text(&list, count > 0 ? "" : "none");

  const char* const best = port ? NULL : suggestion.best;
  cli_error("JACK has no port \"%s\" to %s%s%s%s Those that it has are %.*s",
            name, job, best ? "; did you mean " : "", best ? best : "",
            best ? "?" : ".", (int)list.size, list.data);
  free(list.data);
  jack_free(names);
  return false;
}

/// The comma between the two names, either of which may have commas too.
static char*
find_separator(jack_client_t* jack, char* ports)
{
  for (char* comma = strchr(ports, ','); comma;
       comma = strchr(comma + 1, ',')) {
    *comma = '\0';
    const bool found = jack_port_by_name(jack, ports) != NULL;
    *comma = ',';
    if (found) {
      return comma;
    }
  }
  return strchr(ports, ',');
}

static bool
start(CliJackClient* client, const char* play, const char* record)
{
  jack_client_t* const jack = client->jack;
  client->out = jack_port_register(jack, "out", JACK_DEFAULT_AUDIO_TYPE,
                                   JackPortIsOutput, 0);
  client->in =
    jack_port_register(jack, "in", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0);
  jack_set_process_callback(jack, on_cycle, client);
  jack_set_xrun_callback(jack, on_dropout, client);
  jack_on_shutdown(jack, on_shutdown, client);
  return (client->out && client->in && jack_activate(jack) == 0 &&
          jack_connect(jack, jack_port_name(client->out), play) == 0 &&
          jack_connect(jack, record, jack_port_name(client->in)) == 0) ||
         CLI_FAIL("JACK would not connect to %s and %s; see its log", play,
                  record);
}

CliJackClient*
cli_jack_client_open(const char* ports)
{
  if (!strchr(ports, ',')) {
    cli_error("--jack needs two ports, such as "
              "system:playback_1,system:capture_1");
    return NULL;
  }

  jack_set_error_function(ignore_message);
  jack_set_info_function(ignore_message);
  CliJackClient* const client = cli_alloc(1, sizeof *client);
  client->jack = jack_client_open("polyharm", JackNoStartServer, NULL);
  bool ok = client->jack || CLI_FAIL("no JACK server is running; start one, or "
                                     "under PipeWire run this with pw-jack");
  if (ok) {
    char* const play = cli_format("%s", ports);
    char* const comma = find_separator(client->jack, play);
    const char* const record = comma + 1 + strspn(comma + 1, " ");
    *comma = '\0';
    ok = check_port(client->jack, play, JackPortIsInput) &&
         check_port(client->jack, record, JackPortIsOutput) &&
         start(client, play, record);
    free(play);
  }
  if (!ok) {
    cli_jack_client_close(client);
    return NULL;
  }
  return client;
}

double
cli_jack_client_rate_hz(const CliJackClient* client)
{
  return jack_get_sample_rate(client->jack);
}

static bool
is_connected(const CliJackClient* client)
{
  return jack_port_connected(client->out) > 0 &&
         jack_port_connected(client->in) > 0;
}

/// Waits for the take to end, and returns why it could not, or NULL.
static const char*
wait_for_take(CliJackClient* client)
{
  const size_t settling_frames = (size_t)cli_jack_client_rate_hz(client) / 2;
  for (int idle_ticks = 0; client->playing;) {
    const size_t before = client->position;
    poll(NULL, 0, TICK_MS);
    idle_ticks = client->position == before ? idle_ticks + 1 : 0;
    if (client->shut_down || idle_ticks > PATIENCE_TICKS) {
      return "the JACK server stopped";
    }

    // A new connection shows only after the server's next cycles.
    if (before > settling_frames && !is_connected(client)) {
      return "a JACK port was disconnected";
    }
    cli_progress("Recording", (double)before, (double)client->frames);
  }
  return NULL;
}

bool
cli_jack_client_take(CliJackClient* client,
                     const float* signal,
                     float* reply,
                     size_t frames,
                     CliDropouts* dropouts)
{
  client->signal = signal;
  client->reply = reply;
  client->frames = frames;
  client->position = 0;
  client->dropouts = 0;
  client->playing = true;
  const char* const problem = wait_for_take(client);
  cli_progress_end();
  *dropouts = (CliDropouts){client->dropouts, client->first_dropout};
  if (problem) {
    // The audio thread must be gone before the caller frees the buffers.
    client->playing = false;
    if (!client->shut_down) {
      jack_deactivate(client->jack);
    }
  }
  return !problem || CLI_FAIL("%s during the recording; try again", problem);
}

void
cli_jack_client_close(CliJackClient* client)
{
  if (client && client->jack) {
    jack_client_close(client->jack);
  }
  free(client);
}
