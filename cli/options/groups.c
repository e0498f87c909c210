#include "cli/options/groups.h"

#include "cli/options/controls.h"

#include <assert.h>
#include <stddef.h>
#include <string.h>

// clang-format off

static const CliOption curve_options[] = {
  {"poly", "POLYNOMIAL", "a formula such as \"x - 0.25x^3\", or coefficients "
   "from the lowest power: 0,1,0,-0.25 (x)", false},
  {"cheby", "LIST", "Chebyshev coefficients from T0; each is its harmonic at "
   "full scale", false},
  {"function", "FORMULA", "a function such as \"tanh(3x)\" or \"max(0, x)\", "
   "which becomes its best polynomial from x = -1 to 1", false},
  {"preset", "NAME_OR_FILE", "start from a preset; other options override it",
   false},
  {0}};

static const CliOption tone_options[] = {
  {"wave", "sine|square|triangle|saw|pulse|poly|burst", "the waveform (sine)",
   false},
  {"freq", "HZ", "its frequency (997)", false},
  {"level", "DBFS", "the peak of the ideal waveform (0)", false},
  {"amplitude", "PEAK", "the same as a number, where 1 is full scale", false},
  {"phase", "DEGREES", "the phase at the first sample; 0 is a cosine (0)",
   false},
  {"duty", "SHARE", "the pulse's or the burst's share of its period (0.5)",
   false},
  {"roots", "LIST", "the roots of a poly wave or a burst's envelope, such as "
   "-1,1,0.5+2i,0.5-2i", false},
  {"shape", "POLYNOMIAL", "the same by formula or coefficients, as one period "
   "from x = -1 to 1 (1 - x^2)", false},
  {"burst-rate", "HZ", "bursts a second (2)", false},
  {"rate", "HZ", "the sample rate (48000)", false},
  {"seconds", "TIME", "the length of the tone", false},
  {0}};

static const CliOption path_options[] = {
  {"drive", "DB", "gain before the limit and the curve (0)", false},
  {"gain", "DB", "gain after the mix (0)", false},
  {"mix", "SHARE", "0 is dry and 1 is shaped (1)", false},
  {"oversampling", "1|2|4|8|16", "the oversampling factor (8)", false},
  {"no-dc-block", NULL, "keep the DC that even terms make", false},
  {"lowpass", "ORDER", "a Butterworth low-pass after the curve, of order 1 to "
   "14; 0 is no filter", false},
  {"bandpass", "Q", "a band-pass after the curve, with Q from 0.1 to 1000",
   false},
  {"cutoff", "HZ", "the filter's frequency (the tone's)", false},
  {0}};

/// Stands for the EQs' 42 options in the help and the manual page.
static const CliOption eq_summary[] = {
  {"pre-BAND-SETTING", "VALUE", "set the EQ before the curve. BAND is hp, low, "
   "bell1, bell2, bell3, high or lp. SETTING is freq, q or gain; hp and lp "
   "have a slope of 0, 6 or 12 in place of the gain", false},
  {"post-BAND-SETTING", "VALUE", "the same after the curve, such as "
   "--post-lp-freq 5k or --post-high-gain -3dB", false},
  {0}};

static const CliOption device_options[] = {
  {"lv2", "URI_OR_NAME", "an installed LV2 plugin", false},
  {"set", "SYMBOL=VALUE", "set a control of that plugin", true},
  {"command", "COMMAND", "a program that turns one WAV file into another, such "
   "as 'sox {in} {out} overdrive 10'", false},
  {"jack", "PLAY_PORT,RECORD_PORT", "whatever lies between two JACK or "
   "PipeWire ports", false},
  {"recorded", "FILE", "a recording of polyharm tone --wave probe through the "
   "device", false},
  {0}};

static const CliOption band_options[] = {
  {"highpass", "HZ", "the bottom of the measuring band (20)", false},
  {"bandwidth", "HZ", "its top (20 kHz, or 0.45 of the rate if that is lower)",
   false},
  {"weighting", "a|468|ccir-rms", "weight THD+N and noise: by the A curve, or "
   "by ITU-R 468 with 0 dB at 1 kHz or at 2 kHz (none)", false},
  {0}};

static const CliOption limit_options[] = {
  {"max-thd", "THD", "fail above this THD, such as 0.1% or -60dB", false},
  {"max-thdn", "THD", "fail above this THD+N", false},
  {"max-aliasing", "DBFS", "fail if a line that is no harmonic is above this "
   "level", false},
  {0}};

static const CliOption audio_options[] = {
  {"format", "pcm16|pcm24|pcm32|float|double", "the sample format", false},
  {"no-dither", NULL, "round to an integer format without TPDF dither", false},
  {0}};

static const CliOption report_options[] = {
  {"json", NULL, "print JSON, in full precision", false},
  {"csv", NULL, "print CSV, in full precision", false},
  {0}};

static const CliOption plot_options[] = {
  {"plot", "FILE", "also draw a plot, as .svg, .png or .pdf", false},
  {0}};

static const CliOption help_options[] = {
  {"help", NULL, "show the command's help", false},
  {0}};

// clang-format on

static const struct {
  CliGroup group;
  const char* heading;
  const CliOption* options;
} groups[] = {
  {CLI_DEVICE, "DEVICE", device_options},
  {CLI_CURVE, "CURVE", curve_options},
  {CLI_TONE, "TONE", tone_options},
  {CLI_PATH, "PATH", path_options},
  {CLI_PATH, "PATH", cli_control_options},
  {CLI_PATH, "PATH", cli_eq_options},
  {CLI_BAND, "Band", band_options},
  {CLI_LIMITS, "Limits", limit_options},
  {CLI_AUDIO, "Output", audio_options},
  {CLI_REPORT, "Output", report_options},
  {CLI_PLOT, "Output", plot_options},
};

static bool
has_word(const char* words, const char* word)
{
  while (words && *words) {
    const size_t length = strcspn(words, " ");
    if (length == strlen(word) && strncmp(words, word, length) == 0) {
      return true;
    }
    words += length + strspn(words + length, " ");
  }
  return false;
}

static const CliOption*
find_in_table(const CliOption* table, const char* name)
{
  for (; table && table->name; ++table) {
    if (strcmp(table->name, name) == 0) {
      return table;
    }
  }
  return NULL;
}

bool
cli_has_group(const CliArgs* args, unsigned wanted)
{
  bool found = false;
  cli_control_options_init();
  for (size_t i = 0; i < sizeof groups / sizeof *groups; ++i) {
    for (int j = 0; j < args->given_count && (wanted & groups[i].group); ++j) {
      found =
        found || find_in_table(groups[i].options, args->given[j].option->name);
    }
  }
  return found;
}

static void
append(CliOptionList* list, const CliOption* option, const char* heading)
{
  assert(list->count < CLI_MAX_OPTIONS);
  list->options[list->count] = option;
  list->headings[list->count++] = heading;
}

static CliOptionList
list_options(const CliCommand* command, const CliOption* eq_options)
{
  CliOptionList shared = {0};
  cli_control_options_init();
  for (size_t i = 0; i < sizeof groups / sizeof *groups; ++i) {
    const CliOption* option =
      groups[i].options == cli_eq_options ? eq_options : groups[i].options;
    for (; option->name; ++option) {
      if ((command->groups & groups[i].group) &&
          !has_word(command->without, option->name)) {
        const CliOption* own = find_in_table(command->options, option->name);
        append(&shared, own ? own : option, groups[i].heading);
      }
    }
  }
  append(&shared, help_options, "Output");

  CliOptionList list = {0};
  for (const CliOption* own = command->options; own && own->name; ++own) {
    if (!cli_find_option(&shared, own->name)) {
      append(&list, own, "Options");
    }
  }
  for (int i = 0; i < shared.count; ++i) {
    append(&list, shared.options[i], shared.headings[i]);
  }
  return list;
}

CliOptionList
cli_command_options(const CliCommand* command)
{
  return list_options(command, cli_eq_options);
}

CliOptionList
cli_documented_options(const CliCommand* command)
{
  return list_options(command, eq_summary);
}

const CliOption*
cli_find_option(const CliOptionList* list, const char* name)
{
  for (int i = 0; i < list->count; ++i) {
    if (strcmp(list->options[i]->name, name) == 0) {
      return list->options[i];
    }
  }
  return NULL;
}
