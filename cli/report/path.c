#include "cli/report/path.h"

#include "cli/options/controls.h"
#include "cli/report/echo.h"
#include "cli/report/json.h"
#include "core/controls/settings.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/// Nine digits are all that the engine keeps.
#define OPTION_DIGITS 9

typedef struct {
  char text[1024];
} Sentence;

static const struct {
  const char* key;
  const char* words;
} band_names[PH_EQ_BANDS] = {{"hp", "high-pass"}, {"low", "low shelf"},
                             {"bell1", "bell"},   {"bell2", "bell"},
                             {"bell3", "bell"},   {"high", "high shelf"},
                             {"lp", "low-pass"}};

/// Adds a phrase, after `separator` unless it is the first.
CLI_PRINTF(3, 4)
static void
add(Sentence* sentence, const char* separator, const char* format, ...)
{
  char* const text = sentence->text;
  size_t used = strlen(text);
  snprintf(text + used, sizeof sentence->text - used, "%s",
           used > 0U ? separator : "");
  used = strlen(text);

  va_list list;
  va_start(list, format);
  vsnprintf(text + used, sizeof sentence->text - used, format, list);
  va_end(list);
}

void
cli_print_eq(const char* label, const PhEqSpec* eq)
{
  Sentence sentence = {""};
  for (PhEqBandId id = 0; id < PH_EQ_BANDS; ++id) {
    const PhEqBand* const band = &eq->bands[id];
    if (ph_eq_band_is_flat(band)) {
      continue;
    }
    if (band->slope_db) {
      add(&sentence, "; ", "%s of %d dB/oct", band_names[id].words,
          band->slope_db);
    } else {
      add(&sentence, "; ", "%s of %+.3g dB", band_names[id].words,
          band->gain_db);
    }
    add(&sentence, " ", "at %.*g Hz", band->freq_hz < 1000.0 ? 4 : 5,
        band->freq_hz);
    if (band->slope_db != 6) {
      add(&sentence, ", ", "Q %.3g", band->q);
    }
  }
  if (sentence.text[0]) {
    cli_print_field(label, "%s", sentence.text);
  }
}

static bool
is_of_eq(PhInput input)
{
  const PhGroup group = ph_input_control(input)->group;
  return group == PH_GROUP_PRE_EQ || group == PH_GROUP_POST_EQ;
}

/// Whether the control has an option of controls.c, and is not at its default.
static bool
is_set(const PhPath* path, PhInput input)
{
  return cli_control_option(input) &&
         (float)ph_path_get(path, input) != ph_input_control(input)->initial;
}

void
cli_print_stages(const PhPath* path)
{
  const PhFilterSpec* const filter = &path->filter;
  Sentence sentence = {""};
  add(&sentence, "", "drive %g dB, %dx oversampling", path->drive_db,
      path->oversampling);
  if (filter->type == PH_FILTER_LOWPASS) {
    add(&sentence, ", ", "low-pass of order %d at %g Hz", filter->order,
        filter->freq_hz);
  } else if (filter->type == PH_FILTER_BANDPASS) {
    add(&sentence, ", ", "band-pass of Q %g at %g Hz", filter->q,
        filter->freq_hz);
  }
  add(&sentence, ", ", "DC block %s, mix %g, gain %g dB",
      path->dc_block ? "on" : "off", path->mix, path->gain_db);

  for (PhInput i = 0; i < PH_INPUT_COUNT; ++i) {
    const PhControl* const control = ph_input_control(i);
    if (!is_set(path, i) || is_of_eq(i)) {
      continue;
    }
    const char* const unit = ph_unit_text(control->unit);
    add(&sentence, ", ", "%c%s", tolower((unsigned char)control->name[0]),
        control->name + 1);
    if (control->scale == PH_SCALE_TOGGLE) {
      add(&sentence, " ", "on");
    } else {
      add(&sentence, " ", "%g%s%s", ph_path_get(path, i), *unit ? " " : "",
          unit);
    }
  }
  cli_print_field("Path", "%s", sentence.text);
  cli_print_eq("Pre EQ", &path->pre);
  cli_print_eq("Post EQ", &path->post);
}

static json_t*
filter_json(const PhFilterSpec* filter)
{
  switch (filter->type) {
  case PH_FILTER_LOWPASS:
    return json_pack("{sssfsi}", "type", "lowpass", "freq_hz", filter->freq_hz,
                     "order", filter->order);
  case PH_FILTER_BANDPASS:
    return json_pack("{sssfsf}", "type", "bandpass", "freq_hz", filter->freq_hz,
                     "q", filter->q);
  default:
    return json_null();
  }
}

static json_t*
eq_json(const PhEqSpec* eq)
{
  json_t* const bands = json_array();
  for (PhEqBandId id = 0; id < PH_EQ_BANDS; ++id) {
    const PhEqBand* const band = &eq->bands[id];
    if (!ph_eq_band_is_flat(band)) {
      json_array_append_new(
        bands, json_pack("{sssfsfsf}", "band", band_names[id].key, "freq_hz",
                         band->freq_hz, "q", band->q,
                         band->slope_db ? "slope_db" : "gain_db",
                         band->slope_db ? band->slope_db : band->gain_db));
    }
  }
  return bands;
}

/// The key is the control's symbol, and then its unit in lower case.
static void
add_control_json(json_t* object, const PhPath* path, PhInput input)
{
  const PhControl* const control = ph_input_control(input);
  Sentence key = {""};
  add(&key, "", "%s", control->symbol);
  if (control->unit == PH_UNIT_DB || control->unit == PH_UNIT_MS ||
      control->unit == PH_UNIT_HZ) {
    add(&key, "_", "%s", ph_unit_text(control->unit));
  }
  for (char* letter = key.text; *letter; ++letter) {
    *letter = (char)tolower((unsigned char)*letter);
  }

  const double value = ph_path_get(path, input);
  json_object_set_new(object, key.text,
                      control->scale == PH_SCALE_TOGGLE
                        ? json_boolean(value > 0.0)
                        : cli_json_number(value));
}

json_t*
cli_json_path(const PhPath* path)
{
  json_t* const object = json_pack(
    "{sososfsisosbsfsfsoso}", "poly",
    cli_json_coefficients(&path->curve, PH_BASIS_POWER), "cheby",
    cli_json_coefficients(&path->curve, PH_BASIS_CHEBYSHEV), "drive_db",
    path->drive_db + 0.0, "oversampling", path->oversampling, "filter",
    filter_json(&path->filter), "dc_block", (int)path->dc_block, "mix",
    path->mix, "gain_db", path->gain_db + 0.0, "pre_eq", eq_json(&path->pre),
    "post_eq", eq_json(&path->post));
  for (PhInput i = 0; i < PH_INPUT_COUNT; ++i) {
    if (cli_control_option(i) && !is_of_eq(i)) {
      add_control_json(object, path, i);
    }
  }
  return object;
}

static void
print_option(const char* name, double value, double usual)
{
  if (value != usual) {
    printf(" --%s %.*g", name, OPTION_DIGITS, value);
  }
}

/// The tuning of a flat band does nothing, and its options would be refused.
static bool
is_heard(const PhPath* path, PhInput input)
{
  if (!is_of_eq(input)) {
    return true;
  }
  const bool pre = ph_input_control(input)->group == PH_GROUP_PRE_EQ;
  const unsigned band =
    (input - (pre ? PH_IN_PRE_EQ : PH_IN_POST_EQ)) / PH_BAND_CONTROLS;
  return !ph_eq_band_is_flat(&(pre ? &path->pre : &path->post)->bands[band]);
}

void
cli_print_path_options(const PhPath* path)
{
  const PhPath usual = ph_path_default();
  printf(" --%s", path->curve.basis == PH_BASIS_POWER ? "poly" : "cheby");
  for (int n = 0; n <= ph_poly_degree(&path->curve) || n <= 1; ++n) {
    printf("%c%.*g", n == 0 ? ' ' : ',', OPTION_DIGITS, path->curve.c[n] + 0.0);
  }
  print_option("drive", path->drive_db, usual.drive_db);
  print_option("gain", path->gain_db, usual.gain_db);
  print_option("mix", path->mix, usual.mix);
  print_option("oversampling", path->oversampling, usual.oversampling);
  printf("%s", path->dc_block ? "" : " --no-dc-block");
  if (path->filter.type != PH_FILTER_OFF) {
    const bool low = path->filter.type == PH_FILTER_LOWPASS;
    print_option(low ? "lowpass" : "bandpass",
                 low ? path->filter.order : path->filter.q, 0.0);
    print_option("cutoff", path->filter.freq_hz, 0.0);
  }

  for (PhInput i = 0; i < PH_INPUT_COUNT; ++i) {
    if (!is_set(path, i) || !is_heard(path, i)) {
      continue;
    }
    if (ph_input_control(i)->scale == PH_SCALE_TOGGLE) {
      printf(" --%s", cli_control_option(i));
    } else {
      print_option(cli_control_option(i), ph_path_get(path, i),
                   ph_path_get(&usual, i));
    }
  }
}
