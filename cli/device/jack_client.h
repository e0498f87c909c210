// A JACK client that plays to one port and records from another.

#ifndef PH_CLI_DEVICE_JACK_CLIENT_H
#define PH_CLI_DEVICE_JACK_CLIENT_H

#include <stdbool.h>
#include <stddef.h>

typedef struct CliJackClient CliJackClient;

/// What went wrong in a take, short of ending it.
typedef struct {
  unsigned count;
  size_t first_frame;
} CliDropouts;

/// Joins the server that is running, and connects to "PLAY_PORT,RECORD_PORT".
/// Returns NULL after an error.
CliJackClient*
cli_jack_client_open(const char* ports);

double
cli_jack_client_rate_hz(const CliJackClient* client);

/// Plays `signal`, and records as many frames from the same cycle on.
bool
cli_jack_client_take(CliJackClient* client,
                     const float* signal,
                     float* reply,
                     size_t frames,
                     CliDropouts* dropouts);

/// Takes NULL too.
void
cli_jack_client_close(CliJackClient* client);

#endif
