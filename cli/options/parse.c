// Turns argv into a CliArgs.

#include "cli/options/args.h"
#include "cli/options/groups.h"
#include "core/text/suggest.h"
#include "core/text/unicode.h"

#include <getopt.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/// What getopt_long() returns for a file, and for any long option.
enum { FILE_NAME = 1, LONG_OPTION = 256 };

/// The remedy when a value with spaces in it was left unquoted.
static const char*
argument_hint(const CliArgs* args)
{
  static const char* const names[] = {
    "poly",     "cheby",   "shape", "roots", "preset",     "save",
    "function", "command", "lv2",   "title", "description"};
  for (size_t i = 0; i < sizeof names / sizeof *names; ++i) {
    if (cli_has(args, names[i])) {
      return "put quotes around a value that has spaces, or ";
    }
  }
  const bool takes_reply =
    args->command->max_files == 0 && (args->command->groups & CLI_DEVICE);
  return takes_reply ? "put --recorded before a recording, or " : "";
}

static bool
is_option_elsewhere(const CliArgs* args, const char* name)
{
  for (int i = 0; args->all_commands[i]; ++i) {
    const CliOptionList list = cli_command_options(args->all_commands[i]);
    if (cli_find_option(&list, name)) {
      return true;
    }
  }
  return false;
}

static void
refuse_option(const CliArgs* args, const CliOptionList* list, const char* word)
{
  const char* const command = args->command->name;
  const char* const start = word + strspn(word, "-");
  char* const name = cli_format("%.*s", (int)strcspn(start, "="), start);
  const CliOption* const known =
    start == word + 2 ? cli_find_option(list, name) : NULL;
  PhSuggestion suggestion = {.word = name};
  for (int i = 0; i < list->count; ++i) {
    ph_suggest(&suggestion, list->options[i]->name);
  }

  if (known && known->value) {
    cli_error("--%s needs a value; write --%s %s", name, name, known->value);
  } else if (known) {
    cli_error("--%s takes no value; write it alone", name);
  } else if (!cli_find_option(list, name) && is_option_elsewhere(args, name)) {
    cli_error("%s does not use --%s; leave it out, or see polyharm %s --help",
              command, name, command);
  } else if (suggestion.best) {
    cli_error("unknown option %s; did you mean --%s?", word, suggestion.best);
  } else {
    cli_error("unknown option %s; %ssee polyharm %s --help", word,
              word[1] == '-' ? "" : argument_hint(args), command);
  }
  free(name);
}

/// getopt takes abbreviations, which a new option would later break.
static bool
is_spelt_out(const char* word, const CliOption* option)
{
  return strcspn(word + 2, "=") == strlen(option->name);
}

/// Takes ownership of `text`.
static bool
store(CliArgs* args, const CliOption* option, char* text)
{
  CliGiven* given = args->given;
  while (given->option && (option->repeats || given->option != option)) {
    ++given;
  }
  if (given->option && strcmp(given->text, text) != 0) {
    cli_warn("--%s was given more than once; the last one is used",
             option->name);
  }
  args->given_count += !given->option;
  free(given->text);
  given->option = option;
  given->text = text;

  if (strncmp(text, "--", 2) == 0 && text[2] >= 'a' && text[2] <= 'z') {
    return CLI_FAIL("--%s needs a value before %s; write --%s %s", option->name,
                    text, option->name, option->value);
  }
  return strlen(text) <= PH_MAX_TEXT ||
         CLI_FAIL("the value of --%s passes the limit of %d bytes; shorten it",
                  option->name, PH_MAX_TEXT);
}

/// The option's value, with the unit that follows it as a word of its own.
static char*
take_value(int argc, char** argv)
{
  if (!optarg || !*optarg) {
    return cli_format("%s", "");
  }
  if (ph_is_digit(optarg[strlen(optarg) - 1]) && optind < argc &&
      ph_is_unit(argv[optind])) {
    return cli_format("%s %s", optarg, argv[optind++]);
  }
  return cli_format("%s", optarg);
}

static bool
read_words(CliArgs* args, int argc, char** argv)
{
  const CliOptionList list = cli_command_options(args->command);
  struct option table[CLI_MAX_OPTIONS + 1] = {{0}};
  for (int i = 0; i < list.count; ++i) {
    table[i] =
      (struct option){list.options[i]->name,
                      list.options[i]->value ? required_argument : no_argument,
                      NULL, LONG_OPTION + i};
  }

  opterr = 0;
  while (optind < argc) {
    const char* const word = argv[optind];
    const int code = getopt_long(argc, argv, "-h", table, NULL);
    if (code == -1) {
      break;
    }
    if (code == FILE_NAME) {
      args->files[args->file_count++] = word;
    } else if (code == 'h' && strcmp(word, "-h") == 0) {
      store(args, cli_find_option(&list, "help"), cli_format("%s", ""));
    } else if (code < LONG_OPTION ||
               !is_spelt_out(word, list.options[code - LONG_OPTION])) {
      refuse_option(args, &list, word);
      return false;
    } else if (!store(args, list.options[code - LONG_OPTION],
                      take_value(argc, argv))) {
      return false;
    }
  }
  while (optind < argc) { // Whatever follows "--"
    args->files[args->file_count++] = argv[optind++];
  }
  return true;
}

static bool
check_files(const CliArgs* args)
{
  const CliCommand* const command = args->command;
  if (args->file_count > command->max_files) {
    return CLI_FAIL("unexpected argument \"%s\"; %ssee polyharm %s --help",
                    args->files[command->max_files], argument_hint(args),
                    command->name);
  }
  return args->file_count >= command->min_files ||
         CLI_FAIL("a file name is missing; write polyharm %s %.*s",
                  command->name, (int)strcspn(command->usage, "\n"),
                  command->usage);
}

static bool
check_plot(const CliArgs* args)
{
  const char* const path = cli_text(args, "plot");
  const char* const dot = path ? strrchr(path, '.') : NULL;
  return !path ||
         (dot &&
          (strcasecmp(dot, ".svg") == 0 || strcasecmp(dot, ".png") == 0 ||
           strcasecmp(dot, ".pdf") == 0)) ||
         CLI_FAIL("--plot \"%s\" names no picture format; end it with .svg, "
                  ".png or .pdf",
                  path);
}

bool
cli_args_parse(CliArgs* args, int argc, char** argv)
{
  args->given = cli_alloc((size_t)argc + 1, sizeof(CliGiven));
  args->files = cli_alloc((size_t)argc + 1, sizeof(char*));
  return read_words(args, argc, argv) &&
         (cli_has(args, "help") ||
          (check_files(args) && cli_not_both(args, "json", "csv") &&
           check_plot(args)));
}

void
cli_args_free(CliArgs* args)
{
  for (int i = 0; i < args->given_count; ++i) {
    free(args->given[i].text);
  }
  free(args->given);
  free((void*)args->files);
}
