#include "cli/options/controls.h"

#include "core/controls/settings.h"
#include "core/text/format.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

/// A high- or low-pass that is given a corner but no slope gets this one.
#define USUAL_SLOPE_DB 12

CliOption cli_eq_options[2 * PH_EQ_CONTROLS + 1];
CliOption cli_control_options[2 * PH_INPUT_COUNT + 1];

static struct {
  char name[32];
  char off_name[40]; ///< For a toggle
  char help[160];
  char off_help[80];
} texts[PH_INPUT_COUNT];

static bool
has_option(PhInput input)
{
  return ph_path_has(input) && ph_control_is_optional(ph_input_control(input));
}

static const char*
value_name(const PhControl* control)
{
  switch (control->unit) {
  case PH_UNIT_DB:
    return "DB";
  case PH_UNIT_HZ:
    return "HZ";
  case PH_UNIT_MS:
    return "MS";
  case PH_UNIT_SHARE:
    return "SHARE";
  default:
    return control->scale == PH_SCALE_TOGGLE ? NULL : "NUMBER";
  }
}

static void
write_texts(PhInput input)
{
  const PhControl* const control = ph_input_control(input);
  char* const name = texts[input].name;
  snprintf(name, sizeof texts->name, "%s", control->symbol);
  for (char* at = strchr(name, '_'); at; at = strchr(at, '_')) {
    *at = '-';
  }

  char* const help = texts[input].help;
  if (control->scale == PH_SCALE_TOGGLE) {
    snprintf(help, sizeof texts->help, "%s", control->help);
    snprintf(texts[input].off_name, sizeof texts->off_name, "no-%.31s", name);
    snprintf(texts[input].off_help, sizeof texts->off_help,
             "turns that off in a preset");
  } else {
    snprintf(help, sizeof texts->help, "%s (%g)", control->help,
             (double)control->initial);
  }
  help[0] = (char)tolower((unsigned char)help[0]);
}

void
cli_control_options_init(void)
{
  if (cli_control_options[0].name) {
    return;
  }

  CliOption* eq = cli_eq_options;
  CliOption* other = cli_control_options;
  for (PhInput i = 0; i < PH_INPUT_COUNT; ++i) {
    if (!has_option(i)) {
      continue;
    }
    const PhControl* const control = ph_input_control(i);
    const bool of_eq =
      control->group == PH_GROUP_PRE_EQ || control->group == PH_GROUP_POST_EQ;
    write_texts(i);
    *(of_eq ? eq++ : other++) =
      (CliOption){texts[i].name, value_name(control), texts[i].help, false};
    if (control->scale == PH_SCALE_TOGGLE) {
      *other++ = (CliOption){texts[i].off_name, NULL, texts[i].off_help, false};
    }
  }
}

const char*
cli_control_option(PhInput input)
{
  cli_control_options_init();
  return has_option(input) ? texts[input].name : NULL;
}

static bool
read_control(const CliArgs* args, PhInput input, PhPath* path)
{
  const PhControl* const control = ph_input_control(input);
  const char* const name = texts[input].name;
  double value = ph_path_get(path, input);
  if (control->scale == PH_SCALE_TOGGLE) {
    const char* const off = texts[input].off_name;
    ph_path_set(path, input,
                cli_has(args, name) || (value > 0.0 && !cli_has(args, off)));
    return cli_not_both(args, name, off);
  }

  if (!cli_number(args, name, control->unit, ph_shortest_decimal(control->min),
                  ph_shortest_decimal(control->max), &value)) {
    return false;
  }
  if (cli_has(args, name) &&
      ph_control_limit(control, (float)value) != (float)value) {
    return CLI_FAIL("--%s %s is not on offer; the nearest is %g", name,
                    cli_text(args, name),
                    (double)ph_control_limit(control, (float)value));
  }
  ph_path_set(path, input, value);
  return true;
}

/// A band that was tuned but left flat would do nothing, without a word.
static bool
complete_band(const CliArgs* args, PhInput eq, PhEqBandId id, PhEqBand* band)
{
  const char* const amount = texts[ph_eq_input(eq, id, PH_BAND_AMOUNT)].name;
  const char* const freq = texts[ph_eq_input(eq, id, PH_BAND_FREQ)].name;
  const char* const q = texts[ph_eq_input(eq, id, PH_BAND_Q)].name;
  if (!ph_eq_band_is_flat(band) || cli_has(args, amount) ||
      !(cli_has(args, freq) || cli_has(args, q))) {
    return true;
  }
  if (id == PH_EQ_HIGH_PASS || id == PH_EQ_LOW_PASS) {
    band->slope_db = USUAL_SLOPE_DB;
    return true;
  }
  return CLI_FAIL("--%s tunes a band that is flat; add --%s DB",
                  cli_has(args, freq) ? freq : q, amount);
}

bool
cli_read_controls(const CliArgs* args, PhPath* path)
{
  bool ok = true;
  for (PhInput i = 0; ok && i < PH_INPUT_COUNT; ++i) {
    ok = !cli_control_option(i) || read_control(args, i, path);
  }
  for (PhEqBandId id = 0; ok && id < PH_EQ_BANDS; ++id) {
    ok = complete_band(args, PH_IN_PRE_EQ, id, &path->pre.bands[id]) &&
         complete_band(args, PH_IN_POST_EQ, id, &path->post.bands[id]);
  }
  return ok;
}
