// A command's arguments. Options are asked for by name, without the dashes.
//
// A getter that returns bool leaves its result alone and returns true if the
// option was not given. It returns false after printing an error.

#ifndef PH_CLI_OPTIONS_ARGS_H
#define PH_CLI_OPTIONS_ARGS_H

#include "cli/options/command.h"
#include "core/math/poly.h"
#include "core/text/unit.h"

#include <stdbool.h>

typedef struct {
  const CliOption* option;
  char* text; ///< Empty for a flag
} CliGiven;

struct CliArgs {
  const CliCommand* command;
  const CliCommand* const* all_commands; ///< Ends with NULL; for error messages
  CliGiven* given;
  int given_count;
  const char** files; ///< As many as the command allows
  int file_count;
};

/**
   Reads what follows argv[0], the command's name. Set the first two fields of
   `args` before, and free it afterwards even if this fails.
*/
bool
cli_args_parse(CliArgs* args, int argc, char** argv);

void
cli_args_free(CliArgs* args);

bool
cli_has(const CliArgs* args, const char* name);

/// The option's text, or NULL.
const char*
cli_text(const CliArgs* args, const char* name);

/// The text of a repeating option's use number `index`, or NULL past the last.
const char*
cli_nth_text(const CliArgs* args, const char* name, int index);

/// A number in `unit`, from `min` to `max`.
bool
cli_number(const CliArgs* args,
           const char* name,
           PhUnit unit,
           double min,
           double max,
           double* value);

bool
cli_integer(const CliArgs* args,
            const char* name,
            int min,
            int max,
            int* value);

/// The place, from 0, of the option's text among its "a|b|c" choices.
bool
cli_choice(const CliArgs* args, const char* name, int* index);

/// Fails if both options were given.
bool
cli_not_both(const CliArgs* args, const char* name, const char* other);

/// Fails if the option was given, with "--NAME `reason`".
bool
cli_refuse(const CliArgs* args, const char* name, const char* reason);

/// Fails if parsing `text` gave an error, with a line that points at the place.
bool
cli_check_text(const char* name, const char* text, PhTextError error);

#endif
