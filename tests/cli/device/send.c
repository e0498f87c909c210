// send DEVICE IN.wav OUT.wav: passes a mono file through a device, so that the
// devices can be tested apart from the commands that analyse their replies.

#include "cli/audio/writer.h"
#include "cli/device/device.h"

#include <stdio.h>
#include <stdlib.h>

/// The longest input, in frames.
#define MAX_FRAMES 480000U

static bool
send_file(const CliArgs* args, CliReader* reader, CliDevice* device)
{
  const CliDeviceInfo* const info = cli_device_info(device);
  double* const samples =
    cli_alloc(MAX_FRAMES + info->tail_frames, sizeof(double));
  float* const signal = cli_alloc(MAX_FRAMES, sizeof(float));
  const size_t frames = cli_reader_read(reader, samples, MAX_FRAMES);
  for (size_t i = 0; i < frames; ++i) {
    signal[i] = (float)samples[i];
  }

  float* const reply = cli_device_run(device, signal, frames);
  const CliAudioInfo format = {.rate_hz = info->rate_hz, .channels = 1};
  CliWriter* const writer =
    reply ? cli_writer_open(args, args->files[1], &format, NULL) : NULL;
  for (size_t i = 0; writer && i < frames + info->tail_frames; ++i) {
    samples[i] = (double)reply[i];
  }
  const bool ok =
    writer &&
    cli_writer_close(
      writer, cli_writer_write(writer, samples, frames + info->tail_frames));
  if (ok) {
    puts(info->name);
  }
  free(reply);
  free(signal);
  free(samples);
  return ok;
}

int
main(int argc, char** argv)
{
  static const CliOption options[] = {{"channel", "N", "the output", false},
                                      {0}};
  static const CliCommand command = {.name = "send",
                                     .usage = "DEVICE IN.wav OUT.wav",
                                     .groups = CLI_DEVICE,
                                     .options = options,
                                     .min_files = 2,
                                     .max_files = 2};
  CliArgs args = {.command = &command};
  CliReader* const reader = cli_args_parse(&args, argc, argv)
                              ? cli_reader_open(args.files[0], CLI_READ_ONCE)
                              : NULL;
  CliDevice* const device =
    reader ? cli_device_open(&args, cli_reader_info(reader)->rate_hz) : NULL;
  const bool ok = device && send_file(&args, reader, device);
  cli_device_close(device);
  cli_reader_close(reader);
  cli_args_free(&args);
  cli_flush_warnings();
  return ok ? CLI_DONE : CLI_BAD;
}
