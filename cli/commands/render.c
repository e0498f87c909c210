// polyharm render

#include "cli/audio/engine.h"
#include "cli/audio/reader.h"
#include "cli/audio/writer.h"
#include "cli/options/setup.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define BLOCK_FRAMES 2048U

/// A stereo file has one engine, like the Stereo plugin. Otherwise each channel
/// has its own, like a Mono plugin on each.
typedef struct {
  size_t channels;
  size_t width; ///< The channels of each engine
  size_t engine_count;
  PhEngine* engines[CLI_MAX_CHANNELS];
  double* samples; ///< One block, interleaved
  size_t skip;     ///< What is left of the latency
  unsigned long long frames;
  unsigned long long muted; ///< Samples that the engine takes for faults
  unsigned long long overs; ///< Samples that were driven past the limit
} Render;

/// Runs `frames` from `samples` through one engine, in place.
static void
run_engine(Render* render, size_t engine, size_t frames)
{
  const size_t stride = render->channels;
  double* const samples = render->samples + engine * render->width;
  float blocks[2][BLOCK_FRAMES];
  for (size_t c = 0; c < render->width; ++c) {
    for (size_t i = 0; i < frames; ++i) {
      blocks[c][i] = (float)samples[i * stride + c];
    }
    unsigned muted = 0;
    for (size_t i = 0; i < frames; ++i) {
      muted += !(fabsf(blocks[c][i]) <= PH_MAX_SAMPLE);
    }
    render->muted += muted;
  }

  ph_engine_process(render->engines[engine],
                    (const float* const[]){blocks[0], blocks[1]},
                    (float* const[]){blocks[0], blocks[1]}, frames);
  for (size_t c = 0; c < render->width; ++c) {
    for (size_t i = 0; i < frames; ++i) {
      samples[i * stride + c] = (double)blocks[c][i];
    }
  }
}

/// Runs `frames` from `samples` through the engines, and writes what is due.
static bool
render_block(Render* render, CliWriter* writer, size_t frames)
{
  const size_t channels = render->channels;
  for (size_t e = 0; e < render->engine_count; ++e) {
    run_engine(render, e, frames);
  }

  const size_t skip = render->skip < frames ? render->skip : frames;
  render->skip -= skip;
  return cli_writer_write(writer, render->samples + skip * channels,
                          frames - skip);
}

static unsigned long long
count_overs(const Render* render)
{
  unsigned long long overs = 0;
  for (size_t e = 0; e < render->engine_count; ++e) {
    overs += ph_engine_over_frames(render->engines[e]);
  }
  return overs;
}

static bool
render_all(Render* render, CliReader* reader, CliWriter* writer)
{
  // A full-scale tone that starts or stops abruptly rings past the limit there,
  // which is not worth a warning. So the lead-in and the tail are not counted.
  size_t tail = render->skip;
  for (bool more = true; more;) {
    const size_t lead = render->skip;
    const size_t wanted = lead > 0 && lead < BLOCK_FRAMES ? lead : BLOCK_FRAMES;
    const size_t frames = cli_reader_read(reader, render->samples, wanted);
    const unsigned long long before = count_overs(render);
    if (cli_reader_failed(reader) || !render_block(render, writer, frames)) {
      return false;
    }
    render->frames += frames;
    render->overs += lead > 0 ? 0 : count_overs(render) - before;
    more = frames == wanted;
  }

  while (tail > 0) {
    const size_t frames = tail < BLOCK_FRAMES ? tail : BLOCK_FRAMES;
    memset(render->samples, 0, frames * render->channels * sizeof(double));
    if (!render_block(render, writer, frames)) {
      return false;
    }
    tail -= frames;
  }
  return render->frames > 0 ||
         CLI_FAIL("%s has no samples; give a file that holds audio",
                  cli_reader_info(reader)->name);
}

static void
warn_of_input(const Render* render, const char* name, bool meant_to_clip)
{
  if (render->overs > 0 && !meant_to_clip) {
    cli_warn("%llu %s were driven past the limit of ±1, which clips "
             "before the curve; lower --drive if that was not meant",
             render->overs, render->width > 1 ? "frames" : "samples");
  }
  if (render->muted > 0) {
    cli_warn("%s has %llu samples that are NaN, infinite or over +60 dBFS; "
             "they were muted",
             name, render->muted);
  }
}

static bool
render_file(const CliArgs* args, const PhPath* path, CliReader* reader)
{
  const CliAudioInfo* const info = cli_reader_info(reader);
  CliWriter* const writer =
    cli_writer_open(args, args->files[1], info, cli_reader_metadata(reader));
  if (!writer) {
    return false;
  }

  const size_t channels = (size_t)info->channels;
  const size_t width = channels == 2 ? 2 : 1;
  Render render = {.channels = channels,
                   .width = width,
                   .engine_count = channels / width,
                   .samples =
                     cli_alloc(BLOCK_FRAMES * channels, sizeof(double))};
  for (size_t e = 0; e < render.engine_count; ++e) {
    render.engines[e] = cli_engine_new(path, info->rate_hz, (int)width);
  }
  if (path->auto_gain && render.engine_count > 1) {
    cli_warn("auto gain levels each of the %zu channels by itself, which can "
             "shift their balance; --wet-gain keeps it",
             channels);
  }
  render.skip = ph_engine_latency(render.engines[0]);

  const bool ok = cli_writer_close(writer, render_all(&render, reader, writer));
  if (ok) {
    // A preset with drive of its own, such as a fuzz or a capture, clips by
    // design.
    warn_of_input(&render, info->name,
                  !cli_has(args, "drive") && path->drive_db > 0.0);
  }
  for (size_t e = 0; e < render.engine_count; ++e) {
    ph_engine_free(render.engines[e]);
  }
  free(render.samples);
  return ok;
}

static CliStatus
run(const CliArgs* args)
{
  CliSetup setup;
  CliReader* const reader = cli_setup_read(&setup, args)
                              ? cli_reader_open(args->files[0], CLI_READ_ONCE)
                              : NULL;
  if (!reader) {
    return CLI_BAD;
  }
  if (cli_has_preset_tone(&setup)) {
    cli_warn(
      "the preset's test tone is left off, so that the file is processed");
  }

  setup.rate_hz = cli_reader_info(reader)->rate_hz;
  const bool ok =
    (!cli_reader_is_file(reader, args->files[1]) ||
     CLI_FAIL("the output is the input, %s, which would be lost; write to "
              "another name",
              cli_reader_info(reader)->name)) &&
    cli_setup_finish_path(&setup) && render_file(args, &setup.path, reader);
  cli_reader_close(reader);
  return ok ? CLI_DONE : CLI_BAD;
}

static const CliOption options[] = {
  {"cutoff", "HZ", "the filter's frequency; a filter needs it", false},
  {0}};

const CliCommand cli_render_command = {
  .name = "render",
  .summary = "process an audio file as the plugin would",
  .usage = "[CURVE] [PATH] IN.wav OUT.wav",
  .description =
    "Gives the plugin's own samples, with the latency removed and the length "
    "and the metadata kept. The output's extension picks its container, and it "
    "keeps the input's sample format unless --format says otherwise. - is "
    "standard input "
    "or output.",
  .example =
    "polyharm render --poly \"1.5x - 0.5x^3\" --gain -3dB tone.wav shaped.wav",
  .groups = CLI_CURVE | CLI_PATH | CLI_AUDIO,
  .options = options,
  .min_files = 2,
  .max_files = 2,
  .run = run,
};
