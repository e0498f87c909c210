#include "cli/options/setup.h"

#include "cli/options/controls.h"
#include "core/controls/settings.h"
#include "core/dsp/filter.h"
#include "core/dsp/generator.h"
#include "core/math/constants.h"
#include "core/text/polynomial.h"

#include <math.h>

/// An error of this share of the peak (-34 dB) is as large as the harmonics
/// that people listen for.
#define ROUGH_FIT 0.02

#define DEFAULT_RATE_HZ 48000.0

static const char* const wave_names[] = {"sine",  "square", "triangle", "saw",
                                         "pulse", "poly",   "burst"};

const char*
cli_wave_name(PhWave wave)
{
  return wave_names[wave];
}

static bool
read_poly(const CliArgs* args, const char* name, PhBasis basis, PhPoly* poly)
{
  const char* const text = cli_text(args, name);
  return !text || cli_check_text(name, text, ph_parse_poly(text, basis, poly));
}

static bool
read_function(const CliArgs* args, CliSetup* setup)
{
  const char* const text = setup->function = cli_text(args, "function");
  PhTypedCurve* const typed = &setup->typed;
  if (!text) {
    return true;
  }
  if (!cli_check_text("function", text,
                      ph_parse_curve(text, PH_BASIS_POWER, typed))) {
    return false;
  }

  setup->path.curve = typed->poly;
  if (typed->error > ROUGH_FIT * ph_poly_peak(&typed->poly)) {
    cli_warn("a polynomial of degree %d follows this function only roughly; it "
             "is off by up to %.3g",
             PH_MAX_DEGREE, typed->error);
  }
  return true;
}

static bool
read_curve(const CliArgs* args, CliSetup* setup)
{
  return cli_not_both(args, "poly", "cheby") &&
         cli_not_both(args, "poly", "function") &&
         cli_not_both(args, "cheby", "function") &&
         read_poly(args, "poly", PH_BASIS_POWER, &setup->path.curve) &&
         read_poly(args, "cheby", PH_BASIS_CHEBYSHEV, &setup->path.curve) &&
         read_function(args, setup);
}

bool
cli_read_shape(const CliArgs* args, PhPoly* shape)
{
  const char* const roots = cli_text(args, "roots");
  if (!cli_not_both(args, "roots", "shape") ||
      !read_poly(args, "shape", PH_BASIS_POWER, shape) ||
      (roots &&
       !cli_check_text("roots", roots, ph_parse_roots(roots, shape)))) {
    return false;
  }
  return !cli_has(args, "shape") || ph_poly_peak(shape) > 1e-100 ||
         CLI_FAIL("--shape is zero everywhere; give one like \"1 - x^2\"");
}

static bool
read_wave(const CliArgs* args, CliSetup* setup)
{
  PhTone* const tone = &setup->tone;
  if (tone->wave != PH_WAVE_BURST &&
      (cli_has(args, "roots") || cli_has(args, "shape"))) {
    tone->wave = PH_WAVE_POLY;
  }
  const char* const name = cli_text(args, "wave");
  setup->two_tones = name && ph_imd_find(name, &setup->imd_test);
  int wave = setup->two_tones ? PH_WAVE_SINE : (int)tone->wave;
  if (!setup->two_tones && !cli_choice(args, "wave", &wave)) {
    return false;
  }
  tone->wave = (PhWave)wave;

  static const char no_shape[] =
    "is for --wave poly and --wave burst; choose one, or leave it out";
  const bool burst = tone->wave == PH_WAVE_BURST;
  return (burst || tone->wave == PH_WAVE_PULSE ||
          cli_refuse(args, "duty",
                     "is for --wave pulse and --wave burst; choose one, or "
                     "leave it out")) &&
         (burst || tone->wave == PH_WAVE_POLY ||
          (cli_refuse(args, "roots", no_shape) &&
           cli_refuse(args, "shape", no_shape))) &&
         (burst ||
          cli_refuse(args, "burst-rate",
                     "is for --wave burst; add that, or leave it out"));
}

static bool
read_tone(const CliArgs* args, CliSetup* setup)
{
  PhTone* const tone = &setup->tone;
  const PhControl* const bursts = ph_input_control(PH_IN_BURST_RATE);
  double level_db = 0.0;
  double phase_deg = 0.0;
  if (!read_wave(args, setup) || !cli_read_shape(args, &tone->shape) ||
      !cli_not_both(args, "level", "amplitude") ||
      !cli_number(args, "freq", PH_UNIT_HZ, PH_MIN_FREQ_HZ,
                  PH_MAX_RATE_HZ / 2.0, &tone->freq_hz) ||
      !cli_number(args, "level", PH_UNIT_DB, CLI_MIN_LEVEL_DB, CLI_MAX_LEVEL_DB,
                  &level_db) ||
      !cli_number(args, "amplitude", PH_UNIT_SHARE, 1e-9, 250.0,
                  &tone->amplitude) ||
      !cli_number(args, "phase", PH_UNIT_DEGREES, -3600.0, 3600.0,
                  &phase_deg) ||
      !cli_number(args, "duty", PH_UNIT_SHARE, PH_MIN_DUTY, PH_MAX_DUTY,
                  &tone->duty) ||
      !cli_number(args, "burst-rate", PH_UNIT_HZ, 0.1, (double)bursts->max,
                  &tone->burst_hz)) {
    return false;
  }
  if (cli_has(args, "level")) {
    tone->amplitude = ph_from_db(level_db);
  }
  tone->phase_rad = phase_deg * (PH_PI / 180.0);
  return true;
}

static bool
read_filter(const CliArgs* args, CliSetup* setup)
{
  PhFilterSpec* const filter = &setup->path.filter;
  // A preset's filter stays where it is, unless it sat on the preset's tone.
  const bool had_cutoff =
    filter->type != PH_FILTER_OFF &&
    !(cli_has(args, "freq") && cli_has_preset_tone(setup) &&
      filter->freq_hz == setup->tone.freq_hz);
  int order = filter->order;
  if (!cli_not_both(args, "lowpass", "bandpass") ||
      !cli_integer(args, "lowpass", 0, PH_MAX_FILTER_ORDER, &order) ||
      !cli_number(args, "bandpass", PH_UNIT_NONE, PH_MIN_FILTER_Q,
                  PH_MAX_FILTER_Q, &filter->q) ||
      !cli_number(args, "cutoff", PH_UNIT_HZ, 1.0, PH_MAX_RATE_HZ / 2.0,
                  &filter->freq_hz)) {
    return false;
  }

  if (cli_has(args, "lowpass")) {
    filter->type = order > 0 ? PH_FILTER_LOWPASS : PH_FILTER_OFF;
    filter->order = order > 0 ? order : filter->order;
  } else if (cli_has(args, "bandpass")) {
    filter->type = PH_FILTER_BANDPASS;
  }
  const bool on = filter->type != PH_FILTER_OFF;
  setup->cutoff_follows = on && !had_cutoff && !cli_has(args, "cutoff");
  return on || cli_refuse(args, "cutoff",
                          "has no filter to tune; add --lowpass ORDER or "
                          "--bandpass Q");
}

static bool
read_path(const CliArgs* args, PhPath* path)
{
  if (cli_has(args, "no-dc-block")) {
    path->dc_block = false;
  }
  if (cli_has(args, "auto-gain") && !path->auto_gain) {
    // A preset's gains make up for its curve, which auto gain now does.
    path->wet_gain_db = 0.0;
    path->gain_db = 0.0;
  }
  if (!cli_number(args, "drive", PH_UNIT_DB, -CLI_MAX_GAIN_DB, CLI_MAX_GAIN_DB,
                  &path->drive_db) ||
      !cli_number(args, "gain", PH_UNIT_DB, -CLI_MAX_GAIN_DB, CLI_MAX_GAIN_DB,
                  &path->gain_db) ||
      !cli_number(args, "mix", PH_UNIT_SHARE, 0.0, 1.0, &path->mix) ||
      !cli_integer(args, "oversampling", 1, 16, &path->oversampling) ||
      !cli_read_controls(args, path)) {
    return false;
  }
  return 16 % path->oversampling == 0 ||
         CLI_FAIL("--oversampling %d is not a factor on offer; give 1, 2, 4, 8 "
                  "or 16",
                  path->oversampling);
}

bool
cli_read_rate(const CliArgs* args, double* rate_hz)
{
  *rate_hz = DEFAULT_RATE_HZ;
  if (!cli_number(args, "rate", PH_UNIT_HZ, PH_MIN_RATE_HZ, PH_MAX_RATE_HZ,
                  rate_hz)) {
    return false;
  }
  const double typed_hz = *rate_hz;
  *rate_hz = round(typed_hz);
  return fabs(typed_hz - *rate_hz) < 1e-6 ||
         CLI_FAIL("--rate %s is not a whole number of Hz; give one like 44100",
                  cli_text(args, "rate"));
}

bool
cli_has_preset_tone(const CliSetup* setup)
{
  return setup->has_preset && setup->preset.inputs[PH_IN_SOURCE] > 0.0F;
}

/// Reports then show a control's 0.1, and not the float's 0.10000000149.
static PhPath
in_decimals(PhPath path)
{
  for (PhInput i = 0; i < PH_INPUT_COUNT; ++i) {
    if (ph_path_has(i)) {
      ph_path_set(&path, i, ph_shortest_decimal((float)ph_path_get(&path, i)));
    }
  }
  return path;
}

static bool
read_preset(const CliArgs* args, CliSetup* setup)
{
  const char* const name = cli_text(args, "preset");
  if (!name) {
    return true;
  }
  if (!cli_preset_load(&setup->preset, name)) {
    return false;
  }

  const PhSettings settings = ph_settings_from_inputs(setup->preset.inputs);
  setup->has_preset = true;
  setup->tone = settings.use_tone ? settings.tone : setup->tone;
  setup->path = in_decimals(settings.path);

  double* const values[] = {&setup->tone.freq_hz, &setup->tone.duty,
                            &setup->tone.burst_hz};
  for (size_t i = 0; i < sizeof values / sizeof *values; ++i) {
    *values[i] = ph_shortest_decimal((float)*values[i]);
  }
  return true;
}

bool
cli_setup_read(CliSetup* setup, const CliArgs* args)
{
  *setup = (CliSetup){.tone = ph_tone_default(),
                      .path = in_decimals(ph_path_default())};
  return read_preset(args, setup) && read_curve(args, setup) &&
         read_path(args, &setup->path) && read_filter(args, setup) &&
         read_tone(args, setup) && cli_read_rate(args, &setup->rate_hz) &&
         cli_number(args, "seconds", PH_UNIT_SECONDS, 0.001, CLI_MAX_SECONDS,
                    &setup->seconds);
}

static bool
check_cutoff(const CliSetup* setup)
{
  const PhFilterSpec* const filter = &setup->path.filter;
  const double top_hz = PH_MAX_FILTER_RATIO * setup->rate_hz;
  return filter->type == PH_FILTER_OFF || filter->freq_hz <= top_hz ||
         CLI_FAIL("a filter at %g Hz is too high for a rate of %g Hz; give a "
                  "--cutoff up to %g Hz",
                  filter->freq_hz, setup->rate_hz, top_hz);
}

bool
cli_setup_finish(CliSetup* setup)
{
  const PhTone* const tone = &setup->tone;
  if (setup->two_tones) {
    const char* const name = ph_imd_spec(setup->imd_test)->name;
    return CLI_FAIL(
      "--wave %s is two tones, which have no THD; use polyharm imd --test %s",
      name, name);
  }
  if (setup->cutoff_follows) {
    setup->path.filter.freq_hz = tone->freq_hz;
  }

  const double top_hz = ph_tone_max_freq_hz(tone->wave, setup->rate_hz);
  if (tone->freq_hz > top_hz) {
    return CLI_FAIL("a %s at %g Hz is too high for a rate of %g Hz; give a "
                    "frequency up to %g Hz",
                    cli_wave_name(tone->wave), tone->freq_hz, setup->rate_hz,
                    top_hz);
  }
  return check_cutoff(setup);
}

bool
cli_setup_finish_path(const CliSetup* setup)
{
  return setup->cutoff_follows
           ? CLI_FAIL("the filter has no tone to take its frequency from; add "
                      "--cutoff HZ")
           : check_cutoff(setup);
}
