#include "cli/commands.h"
#include "cli/options/args.h"
#include "cli/options/help.h"
#include "core/text/suggest.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

static const CliCommand*
find_command(const char* name)
{
  PhSuggestion suggestion = {.word = name + strspn(name, "-")};
  for (int i = 0; cli_commands[i]; ++i) {
    if (strcmp(cli_commands[i]->name, name) == 0) {
      return cli_commands[i];
    }
    ph_suggest(&suggestion, cli_commands[i]->name);
  }

  if (suggestion.best) {
    cli_error("unknown command \"%s\"; did you mean %s?", name,
              suggestion.best);
  } else if (*name == '-') {
    cli_error("a command must come before %s; see polyharm --help", name);
  } else {
    cli_error("unknown command \"%s\"; see polyharm --help", name);
  }
  return NULL;
}

static bool
is_any(const char* word, const char* name, const char* letter)
{
  return strcmp(word, name) == 0 || strcmp(word, name + 2) == 0 ||
         strcmp(word, letter) == 0;
}

static CliStatus
run(int argc, char** argv)
{
  if (argc < 2) {
    cli_error("no command was given; see polyharm --help");
    return CLI_BAD;
  }
  if (is_any(argv[1], "--version", "-V")) {
    puts("polyharm " PH_VERSION);
    return CLI_DONE;
  }
  const bool help = is_any(argv[1], "--help", "-h");
  if (help && argc == 2) {
    cli_print_overview(cli_commands);
    return CLI_DONE;
  }

  const CliCommand* const command = find_command(argv[help ? 2 : 1]);
  if (!command) {
    return CLI_BAD;
  }

  CliArgs args = {.command = command, .all_commands = cli_commands};
  CliStatus status = CLI_BAD;
  if (cli_args_parse(&args, help ? 1 : argc - 1, argv + 1)) {
    if (help || cli_has(&args, "help")) {
      cli_print_help(command);
      status = CLI_DONE;
    } else {
      status = command->run(&args);
    }
  }
  cli_args_free(&args);
  return status;
}

// The locale is never set, so numbers always have a decimal point.
int
main(int argc, char** argv)
{
  // A file size limit then fails a write, as a full disk does.
  signal(SIGXFSZ, SIG_IGN);

  const CliStatus status = run(argc, argv);
  if (fflush(stdout) != 0 || ferror(stdout)) {
    cli_error("cannot write the report: %s; check where it is sent",
              strerror(errno));
    return CLI_BAD;
  }
  cli_flush_warnings();
  return (int)status;
}
