// polyharm probe

#include "cli/plot/probe.h"

#include "cli/analysis/comparison.h"
#include "cli/options/band.h"
#include "cli/options/groups.h"
#include "cli/report/json.h"
#include "cli/report/limits.h"
#include "cli/report/probe.h"
#include "core/math/constants.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

/// A tone that comes back this far under the strongest has been filtered out,
/// and its THD is that of rounding errors.
#define STOP_BAND_DB 80.0

typedef struct {
  CliSetup setup;
  CliLimits limits;
  CliDevice* device;
  CliProbe probe;
} Job;

static bool
read_job(Job* job, const CliArgs* args, double* level_db)
{
  static const char in_file[] =
    "is read from the recording itself; leave it out";
  const bool outside = cli_has_device(args) || cli_has(args, "recorded");
  const bool modelled = cli_has_group(args, CLI_CURVE | CLI_PATH);
  job->probe.model = modelled ? &job->setup : NULL;
  job->probe.preset = cli_text(args, "preset");
  return (outside || modelled ||
          CLI_FAIL(
            "there is nothing to probe; give --lv2, --command, --jack or "
            "--recorded, or a curve such as --preset Valve")) &&
         (outside ||
          cli_refuse(args, "channel", "is for a device; leave it out")) &&
         (cli_has(args, "plot") ||
          cli_refuse(args, "title", "is for the plot; add --plot FILE")) &&
         (!cli_has(args, "recorded") ||
          (cli_refuse(args, "level", in_file) &&
           cli_refuse(args, "amplitude", in_file) &&
           cli_refuse(args, "rate", in_file))) &&
         cli_probe_read_level(args, level_db) &&
         cli_read_band(args, &job->probe.band) &&
         cli_limits_read(&job->limits, args) &&
         cli_setup_read(&job->setup, args);
}

/// Checks what depends on the rate, which a file or a JACK server may set.
static bool
check_rate(Job* job, double rate_hz)
{
  const PhMeterOptions* const band = &job->probe.band;
  job->setup.rate_hz = rate_hz;
  return cli_setup_finish_path(&job->setup) &&
         ((band->highpass_hz < PH_PROBE_REFERENCE_HZ &&
           (band->bandwidth_hz == 0.0 ||
            band->bandwidth_hz >= 2.0 * PH_PROBE_REFERENCE_HZ)) ||
          CLI_FAIL("the band must hold the tone at %g Hz and its second "
                   "harmonic; widen --highpass or --bandwidth",
                   PH_PROBE_REFERENCE_HZ));
}

static bool
get_reply(Job* job, const CliArgs* args, double level_db)
{
  CliProbeReply* const reply = &job->probe.reply;
  if (cli_has_device(args)) {
    job->device = cli_device_open(args, job->setup.rate_hz);
  } else if (cli_has(args, "recorded")) {
    return cli_probe_read_recording(reply, args) &&
           check_rate(job, reply->found.rate_hz);
  } else {
    job->device = cli_device_open_engine(&job->setup.path, job->setup.rate_hz);
  }
  return job->device &&
         check_rate(job, cli_device_info(job->device)->rate_hz) &&
         cli_probe_run_device(reply, job->device, level_db);
}

/// The tone that a limit is checked at. One with no figure is the worst of all.
typedef struct {
  const PhProbeTone* tone;
  double value;
} Worst;

static void
consider(Worst* worst, const PhProbeTone* tone, double value)
{
  if (!worst->tone || (!isnan(worst->value) && !(value <= worst->value))) {
    *worst = (Worst){tone, value};
  }
}

static void
check_limits(CliLimits* limits, const CliProbe* probe)
{
  const PhProbe* const measured = &probe->measured;
  double strongest_db = -HUGE_VAL;
  for (int i = 0; i < measured->freq_count; ++i) {
    strongest_db =
      fmax(strongest_db,
           cli_measured_levels(&measured->by_freq[i].measurement).db[1]);
  }

  Worst worst[CLI_LIMIT_IMD] = {{0}};
  for (int i = 0; i < measured->loud_count; ++i) {
    const PhProbeTone* const tone = &measured->by_freq[i];
    const CliProbeFigures figures = cli_probe_figures(tone);
    const bool filtered_out = cli_measured_levels(&tone->measurement).db[1] <
                              strongest_db - STOP_BAND_DB;
    if (i < measured->freq_count && !filtered_out) {
      consider(&worst[CLI_LIMIT_THD], tone, figures.thd);
      consider(&worst[CLI_LIMIT_THDN], tone, figures.thdn);
    }
    if (ph_probe_shows_aliasing(tone)) {
      consider(&worst[CLI_LIMIT_ALIASING], tone,
               tone->measurement.state == PH_TONE_STEADY
                 ? tone->measurement.spur_amplitude
                 : (double)NAN);
    }
  }

  // Noise takes over as the level falls, so there only true distortion counts.
  for (int i = 0; i < measured->level_count; ++i) {
    const PhProbeTone* const tone = &measured->by_level[i];
    const CliProbeFigures figures = cli_probe_figures(tone);
    if (ph_probe_is_clear(figures.thd, figures.thd_floor)) {
      consider(&worst[CLI_LIMIT_THD], tone, figures.thd);
    }
  }

  for (int i = 0; i < CLI_LIMIT_IMD; ++i) {
    assert(worst[i].tone); // The band always holds the reference tone
    const PhProbePart* const part = &worst[i].tone->part;
    cli_limits_check(
      limits, (CliLimit)i, worst[i].value,
      ph_words("%g Hz at %g dBFS", part->freq_hz, part->level_db).text);
  }
  const PhProbeImd* const pairs[] = {&measured->smpte, &measured->ccif};
  for (int i = 0; i < 2; ++i) {
    cli_limits_check(limits, CLI_LIMIT_IMD,
                     pairs[i]->found ? pairs[i]->figures.total : (double)NAN,
                     i == 0 ? "SMPTE" : "CCIF");
  }
}

static bool
run_job(Job* job, const CliArgs* args)
{
  double level_db = 0.0;
  const CliProbe* const probe = &job->probe;
  if (!read_job(job, args, &level_db) || !get_reply(job, args, level_db) ||
      !cli_probe_analyse(&job->probe) ||
      (cli_has(args, "plot") &&
       !cli_plot_probe(cli_text(args, "plot"), cli_text(args, "title"),
                       probe))) {
    return false;
  }

  check_limits(&job->limits, probe);
  if (cli_has(args, "json")) {
    json_t* const root = cli_json_probe(probe);
    cli_limits_add_json(root, &job->limits);
    cli_json_print(root);
  } else if (cli_has(args, "csv")) {
    cli_print_probe_csv(probe);
  } else {
    cli_print_probe(probe);
  }
  return true;
}

static CliStatus
run(const CliArgs* args)
{
  Job* const job = cli_alloc(1, sizeof *job);
  const CliStatus status =
    run_job(job, args) ? cli_limits_finish(&job->limits) : CLI_BAD;
  cli_probe_reply_free(&job->probe.reply);
  cli_device_close(job->device);
  free(job);
  return status;
}

// clang-format off
static const CliOption options[] = {
  {"level", "DBFS", "the highest peak that is sent (-6)", false},
  {"amplitude", "PEAK", "the same as a number, where 1 is full scale", false},
  {"rate", "HZ", "the sample rate (48000)", false},
  {"channel", "NUMBER", "the device's output or the recording's channel, from 1 "
   "(the first; in a recording, the first with the signal)", false},
  {"max-imd", "IMD", "fail above this SMPTE or CCIF total", false},
  {"title", "TEXT", "the plot's title (the device's name)", false},
  {"cutoff", "HZ", "the filter's frequency", false},
  {0}};
// clang-format on

const CliCommand cli_probe_command = {
  .name = "probe",
  .summary = "the whole report on a plugin, a program or hardware",
  .usage = "DEVICE [CURVE] [PATH] [--level DBFS] [--plot FILE]\n"
           "CURVE [PATH]",
  .description =
    "Sends a minute of test tones through a device. It reports the latency, "
    "polarity and frequency response; THD, THD+N and harmonics against level "
    "and frequency; aliasing, intermodulation, noise and dynamic range.\n"
    "With a CURVE or PATH beside the device, their prediction stands beside "
    "the "
    "measurement. With no device, Polyharm itself is probed.\n"
    "The limits apply to every tone at the highest level, and --max-thd also "
    "to "
    "the quieter tones whose THD stands clear of the noise. Passing one gives "
    "exit status 1.",
  .example =
    "polyharm probe --preset Valve --plot valve.png\n"
    "polyharm probe --command 'sox {in} {out} overdrive 10' --max-thd 50%",
  .groups = CLI_DEVICE | CLI_CURVE | CLI_PATH | CLI_BAND | CLI_LIMITS |
            CLI_REPORT | CLI_PLOT,
  .options = options,
  .run = run,
};
