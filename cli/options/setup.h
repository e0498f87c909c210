// What the CURVE, TONE and PATH options describe.

#ifndef PH_CLI_OPTIONS_SETUP_H
#define PH_CLI_OPTIONS_SETUP_H

#include "cli/options/args.h"
#include "cli/preset/store.h"
#include "core/dsp/path.h"
#include "core/math/imd.h"
#include "core/math/wave.h"
#include "core/text/function.h"

#include <stdbool.h>

/// Drive and gain go to plus or minus this.
#define CLI_MAX_GAIN_DB 120.0

/// The range of a tone's level.
#define CLI_MIN_LEVEL_DB (-180.0)
#define CLI_MAX_LEVEL_DB 48.0

/// The longest time that an option takes: a day.
#define CLI_MAX_SECONDS 86400.0

typedef struct {
  PhTone tone;
  PhPath path;
  double rate_hz;
  double seconds;      ///< 0 unless given
  bool cutoff_follows; ///< There is a filter, and it takes the tone's frequency
  bool two_tones;      ///< --wave named `imd_test`, which only `tone` can make
  PhImdTest imd_test;
  const char* function; ///< The text of --function, or NULL
  PhTypedCurve typed;   ///< What that text became
  bool has_preset;
  CliPreset preset;
} CliSetup;

/**
   Starts from the defaults or --preset, then reads every option with a shared
   name, whether the command took it from a group or describes it itself.
*/
bool
cli_setup_read(CliSetup* setup, const CliArgs* args);

/**
   Moves a following cutoff to the tone, then checks the tone and the filter
   against the rate. Call it after reading, and after changing the frequency or
   the rate.
*/
bool
cli_setup_finish(CliSetup* setup);

/// The same where there is no one tone, so a filter needs --cutoff.
bool
cli_setup_finish_path(const CliSetup* setup);

/// Whether a preset turned its test tone on, and so gave the tone's defaults.
bool
cli_has_preset_tone(const CliSetup* setup);

/// Reads --rate, or gives its default.
bool
cli_read_rate(const CliArgs* args, double* rate_hz);

/// Reads --roots or --shape, if either was given.
bool
cli_read_shape(const CliArgs* args, PhPoly* shape);

/// The name that --wave takes.
const char*
cli_wave_name(PhWave wave);

#endif
