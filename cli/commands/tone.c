// polyharm tone

#include "cli/analysis/probe_reply.h"
#include "cli/audio/writer.h"
#include "cli/options/setup.h"
#include "core/dsp/generator.h"

#include <math.h>
#include <stdlib.h>
#include <strings.h>

#define BLOCK_FRAMES 4096U
#define DEFAULT_SECONDS 2.0

static bool
check_two_tones(const CliArgs* args, const CliSetup* setup)
{
  static const char fixed[] =
    "does not apply to a two-tone test, which fixes it; leave it out";
  const double lowest_hz = ph_imd_min_rate_hz(setup->imd_test);
  return cli_refuse(args, "freq", fixed) && cli_refuse(args, "phase", fixed) &&
         (setup->rate_hz >= lowest_hz ||
          CLI_FAIL("a rate of %g Hz is too low for --wave %s; give a --rate of "
                   "%g Hz or more",
                   setup->rate_hz, cli_text(args, "wave"), ceil(lowest_hz)));
}

/// Starts one generator, or two for a two-tone test, and returns how many.
static int
start_generators(const CliSetup* setup, PhGenerator* generators)
{
  const int count = setup->two_tones ? 2 : 1;
  for (int i = 0; i < count; ++i) {
    PhTone tone = setup->tone;
    if (setup->two_tones) {
      tone.freq_hz = ph_imd_spec(setup->imd_test)->freq_hz[i];
      tone.amplitude *= ph_imd_spec(setup->imd_test)->share[i];
    }
    ph_generator_start(&generators[i], &tone, setup->rate_hz);
  }
  return count;
}

static bool
write_tone(CliWriter* writer, const CliSetup* setup, int64_t frames)
{
  PhGenerator* const generators = cli_alloc(2, sizeof *generators);
  const int count = start_generators(setup, generators);
  bool ok = true;
  for (int64_t left = frames; left > 0 && ok; left -= BLOCK_FRAMES) {
    const size_t length = left < BLOCK_FRAMES ? (size_t)left : BLOCK_FRAMES;
    double block[BLOCK_FRAMES];
    ph_generator_run(&generators[0], block, length);
    if (count > 1) {
      double second[BLOCK_FRAMES];
      ph_generator_run(&generators[1], second, length);
      for (size_t i = 0; i < length; ++i) {
        block[i] += second[i];
      }
    }
    ok = cli_writer_write(writer, block, length);
  }
  free(generators);
  return ok;
}

/// Of the TONE options, the probe signal takes only a level and a rate.
static bool
read_probe(const CliArgs* args, PhProbeSignal* signal)
{
  static const char* const fixed[] = {"freq",  "phase",      "duty",   "roots",
                                      "shape", "burst-rate", "seconds"};
  for (size_t i = 0; i < sizeof fixed / sizeof *fixed; ++i) {
    if (!cli_refuse(args, fixed[i],
                    "does not apply to the probe signal, which fixes it; leave "
                    "it out")) {
      return false;
    }
  }

  double level_db = 0.0;
  double rate_hz = 0.0;
  return cli_probe_read_level(args, &level_db) &&
         cli_read_rate(args, &rate_hz) &&
         cli_probe_signal_init(signal, level_db, rate_hz);
}

static bool
write_probe(const CliArgs* args)
{
  PhProbeSignal signal;
  if (!read_probe(args, &signal)) {
    return false;
  }
  const size_t frames = ph_probe_signal_frames(&signal);
  const CliAudioInfo info = {
    .rate_hz = signal.rate_hz, .channels = 1, .frames = (int64_t)frames};
  CliWriter* const writer = cli_writer_open(args, args->files[0], &info, NULL);
  if (!writer) {
    return false;
  }

  float* const samples = cli_alloc(frames, sizeof *samples);
  ph_probe_signal_write(&signal, samples);
  bool ok = true;
  for (size_t done = 0; done < frames && ok;) {
    double block[BLOCK_FRAMES];
    size_t length = 0;
    while (length < BLOCK_FRAMES && done < frames) {
      block[length++] = (double)samples[done++];
    }
    ok = cli_writer_write(writer, block, length);
  }
  free(samples);
  return cli_writer_close(writer, ok);
}

static CliStatus
run(const CliArgs* args)
{
  const char* const wave = cli_text(args, "wave");
  if (wave && strcasecmp(wave, "probe") == 0) {
    return write_probe(args) ? CLI_DONE : CLI_BAD;
  }

  CliSetup setup;
  if (!cli_setup_read(&setup, args) ||
      !(setup.two_tones ? check_two_tones(args, &setup)
                        : cli_setup_finish(&setup))) {
    return CLI_BAD;
  }

  const double seconds = setup.seconds > 0.0 ? setup.seconds : DEFAULT_SECONDS;
  const CliAudioInfo info = {.rate_hz = setup.rate_hz,
                             .channels = 1,
                             .frames = llround(seconds * setup.rate_hz)};
  CliWriter* const writer = cli_writer_open(args, args->files[0], &info, NULL);
  return writer &&
             cli_writer_close(writer, write_tone(writer, &setup, info.frames))
           ? CLI_DONE
           : CLI_BAD;
}

static const CliOption options[] = {
  {"wave", "sine|square|triangle|saw|pulse|poly|burst|smpte|din|ccif|probe",
   "the waveform, the two tones of an intermodulation test, or the signal for "
   "probe and fit (sine)",
   false},
  {"seconds", "TIME", "the length (2)", false},
  {0}};

const CliCommand cli_tone_command = {
  .name = "tone",
  .summary = "write a test tone",
  .usage = "[TONE] OUT.wav",
  .description =
    "Writes a mono test tone from the plugin's own generator. The name's "
    "extension picks the container, and - is standard output. The samples are "
    "float unless --format says otherwise, or pcm24 in FLAC.\n"
    "Corners are band-limited, so a square, saw or pulse ripples past its "
    "level. Leave it 3 dB of room in an integer format.\n"
    "The probe signal lasts a minute. Its --level is its highest peak, which "
    "is -6 dBFS unless given.",
  .example =
    "polyharm tone --freq 1k --level -6dB tone.wav\n"
    "polyharm tone --wave burst --roots -1,1 --format pcm24 burst.flac",
  .groups = CLI_TONE | CLI_AUDIO,
  .options = options,
  .min_files = 1,
  .max_files = 1,
  .run = run,
};
