// The options that commands share, and the whole list of a command's options.

#ifndef PH_CLI_OPTIONS_GROUPS_H
#define PH_CLI_OPTIONS_GROUPS_H

#include "cli/options/args.h"

#define CLI_MAX_OPTIONS 160

typedef struct {
  int count;
  const CliOption* options[CLI_MAX_OPTIONS];
  const char* headings[CLI_MAX_OPTIONS]; ///< Each option's group
} CliOptionList;

/// Every option of `command`, group by group: its own first, --help last.
CliOptionList
cli_command_options(const CliCommand* command);

/// The same as the help shows them, with the EQs' options summed up in two.
CliOptionList
cli_documented_options(const CliCommand* command);

/// Whether any option was given from `wanted`, a set of CliGroup.
bool
cli_has_group(const CliArgs* args, unsigned wanted);

/// The option called `name`, or NULL.
const CliOption*
cli_find_option(const CliOptionList* list, const char* name);

#endif
