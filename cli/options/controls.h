// The options that follow from the table of controls. Each control of the path
// that came after the first release is an option named after its symbol, so
// pre_bell1_gain is --pre-bell1-gain. The older ones have wider ranges on the
// command line, and are in groups.c.

#ifndef PH_CLI_OPTIONS_CONTROLS_H
#define PH_CLI_OPTIONS_CONTROLS_H

#include "cli/options/args.h"
#include "core/controls/controls.h"
#include "core/dsp/path.h"

#include <stdbool.h>

/// The options of the two EQs, and of the other controls. Both tables are
/// filled by cli_control_options_init(), which may be called again.
extern CliOption cli_eq_options[];
extern CliOption cli_control_options[];

void
cli_control_options_init(void);

/// The name of a control's option, or NULL if it has none here.
const char*
cli_control_option(PhInput input);

/// Reads these options into `path`.
bool
cli_read_controls(const CliArgs* args, PhPath* path);

#endif
