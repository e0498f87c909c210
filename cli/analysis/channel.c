#include "cli/analysis/channel.h"

#include "cli/base/message.h"
#include "core/measure/clipping.h"

#include <math.h>

#define CHUNK_SAMPLES 4096U

bool
cli_channel_read(CliReader* reader,
                 int channel,
                 double* samples,
                 size_t* frames)
{
  const CliAudioInfo* const info = cli_reader_info(reader);
  const size_t channels = (size_t)info->channels;
  double chunk[CHUNK_SAMPLES];
  size_t done = 0;
  while (done < *frames) {
    const size_t room = CHUNK_SAMPLES / channels;
    const size_t asked = *frames - done < room ? *frames - done : room;
    const size_t count = cli_reader_read(reader, chunk, asked);
    for (size_t i = 0; i < count && samples; ++i) {
      samples[done + i] = chunk[i * channels + (size_t)channel - 1U];
      if (!(fabs(samples[done + i]) < CLI_MAX_SAMPLE)) {
        return CLI_FAIL("\"%s\" holds a sample that is not a number or is "
                        "infinite; record it again, or cut that part out",
                        info->name);
      }
    }
    done += count;
    if (count < asked) {
      break;
    }
  }
  *frames = done;
  return !cli_reader_failed(reader);
}

void
cli_channel_warn_clipped(const char* name, const double* samples, size_t frames)
{
  if (ph_is_clipped(samples, frames, 0.0)) {
    cli_warn("\"%s\" is clipped at full scale; unless the device itself clips "
             "there, record it again at a lower gain",
             name);
  }
}
