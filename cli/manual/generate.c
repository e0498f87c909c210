// Prints the man page or the bash completion, from the commands' descriptions.

#include "cli/commands.h"
#include "cli/options/groups.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/// Prints text as roff. Each "\n" in it becomes `line_break`.
static void
roff(const char* text, const char* line_break)
{
  fputs("\\&", stdout);
  for (; *text; ++text) {
    switch (*text) {
    case '\n':
      printf("\n%s\\&", line_break);
      break;
    case '-':
      fputs("\\-", stdout);
      break;
    case '\\':
      fputs("\\e", stdout);
      break;
    case '^':
      fputs("\\(ha", stdout);
      break;
    case '\'':
      fputs("\\(aq", stdout);
      break;
    case '|':
      fputs("|\\:", stdout);
      break;
    default:
      putchar(*text);
    }
  }
}

static void
man_option(const CliOption* option)
{
  fputs(".TP\n\\fB\\-\\-", stdout);
  roff(option->name, "");
  fputs("\\fR", stdout);
  if (option->value) {
    fputs(" \\fI", stdout);
    roff(option->value, "");
    fputs("\\fR", stdout);
  }
  putchar('\n');
  roff(option->help, "");
  putchar('\n');
}

/// Describes the command's own options, and names those that it shares.
static void
man_command(const CliCommand* command, const CliOptionList* shared)
{
  char* const prefix = cli_format(".br\n.B polyharm %s\n", command->name);
  printf(".SS %s\n%s", command->name, prefix + strlen(".br\n"));
  roff(command->usage, prefix);
  fputs("\n.PP\n", stdout);
  roff(command->description, ".PP\n");
  putchar('\n');
  free(prefix);

  const CliOptionList list = cli_documented_options(command);
  for (int i = 0; i < list.count; ++i) {
    if (cli_find_option(shared, list.options[i]->name) != list.options[i]) {
      man_option(list.options[i]);
    }
  }
  const char* lead = ".PP\nShared options:";
  for (int i = 0; i < list.count; ++i) {
    if (cli_find_option(shared, list.options[i]->name) == list.options[i]) {
      printf("%s \\-\\-", lead);
      roff(list.options[i]->name, "");
      lead = ",";
    }
  }
  fputs(".\n.PP\n.RS\n.EX\n", stdout);
  roff(command->example, "");
  fputs("\n.EE\n.RE\n", stdout);
}

static void
print_man_page(void)
{
  const CliOptionList shared =
    cli_documented_options(&(CliCommand){.groups = ~0U});
  puts(
    "'\\\" -*- coding: utf-8 -*-\n"
    ".TH POLYHARM 1 \"\" \"polyharm " PH_VERSION "\" \"User Commands\"\n"
    ".nh\n.ad l\n"
    ".SH NAME\n"
    "polyharm \\- a polynomial waveshaper that predicts its own THD\n"
    ".SH SYNOPSIS\n"
    ".B polyharm\n\\fICOMMAND\\fR [\\fIOPTION\\fR...] [\\fIFILE\\fR...]\n.br\n"
    ".B polyharm\n[\\fICOMMAND\\fR] \\fB\\-\\-help\\fR\n.br\n"
    ".B polyharm \\-\\-version\n"
    ".SH DESCRIPTION");
  roff(
    "Polyharm applies a polynomial curve to audio, predicts the harmonics "
    "and the THD that this gives a tone, and measures them. It runs the same "
    "engine as the Polyharm LV2 plugins.\n"
    "Ideal figures are for continuous time and count every harmonic. "
    "Predicted figures are for the whole path at its sample rate, inside the "
    "measuring band of 20 Hz to 20 kHz. Measured figures are read from "
    "output samples alone.\n"
    "Values may carry their units: 1k, 1kHz, -6dB, 25%, 100ms. Defaults are "
    "in brackets. A file named - is standard input or output.",
    ".PP\n");

  puts("\n.SH COMMANDS");
  for (int i = 0; cli_commands[i]; ++i) {
    man_command(cli_commands[i], &shared);
  }
  puts(".SH SHARED OPTIONS");
  for (int i = 0; i < shared.count; ++i) {
    if (i == 0 || strcmp(shared.headings[i], shared.headings[i - 1]) != 0) {
      printf(".SS %s\n", shared.headings[i]);
    }
    man_option(shared.options[i]);
  }
  puts(
    ".SH EXIT STATUS\n"
    ".TP\n0\nDone.\n"
    ".TP\n1\nA figure is outside its tolerance or limit.\n"
    ".TP\n2\nBad usage or input. One line on standard error names the cause.\n"
    ".SH ENVIRONMENT\n"
    ".TP\n.B LV2_PATH\nThe folders in which presets and plugins are looked "
    "for.\n"
    ".TP\n.B TMPDIR\nWhere a pipe is copied to if it cannot be read as it "
    "comes.");
}

static void
complete_command(const CliCommand* command)
{
  const CliOptionList list = cli_command_options(command);
  printf("  %s)\n    words='", command->name);
  for (int i = 0; i < list.count; ++i) {
    printf("%s--%s", i > 0 ? " " : "", list.options[i]->name);
  }
  printf("'\n    files=%s\n    case $option in\n",
         command->max_files > 0 ? "yes" : "no");

  for (int i = 0; i < list.count; ++i) {
    const char* const value = list.options[i]->value;
    if (!value) {
      continue;
    }
    printf("    --%s) words='", list.options[i]->name);
    for (const char* c = strchr(value, '|') ? value : ""; *c; ++c) {
      putchar(*c == '|' ? ' ' : *c);
    }
    const bool file = strstr(value, "FILE") || strstr(value, ".wav");
    printf("' files=%s ;;\n", file ? "yes" : "no");
  }
  puts("    esac\n    ;;");
}

static void
print_completion(void)
{
  puts("# shellcheck shell=bash\n"
       "# Bash completion for polyharm.\n\n"
       "_polyharm() {\n"
       "  local word=${COMP_WORDS[COMP_CWORD]} option=${COMP_WORDS[COMP_CWORD "
       "- 1]}\n"
       "  local words='' files=no\n"
       "  # Bash splits --wave=sine into three words.\n"
       "  if [[ $word == = ]]; then\n"
       "    word=''\n"
       "  elif [[ $option == = ]]; then\n"
       "    option=${COMP_WORDS[COMP_CWORD - 2]}\n"
       "  fi\n\n"
       "  case ${COMP_WORDS[1]} in");
  for (int i = 0; cli_commands[i]; ++i) {
    complete_command(cli_commands[i]);
  }
  fputs("  esac\n  if ((COMP_CWORD == 1)); then\n    files=no words='", stdout);
  for (int i = 0; cli_commands[i]; ++i) {
    printf("%s ", cli_commands[i]->name);
  }
  puts("--help --version'\n"
       "  fi\n\n"
       "  if [[ $files == yes && $word != -* ]]; then\n"
       "    compopt -o filenames 2>/dev/null\n"
       "    mapfile -t COMPREPLY < <(compgen -f -- \"$word\")\n"
       "  else\n"
       "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$word\")\n"
       "  fi\n"
       "}\n\n"
       "complete -F _polyharm polyharm");
}

int
main(int argc, char** argv)
{
  if (argc == 2 && strcmp(argv[1], "man") == 0) {
    print_man_page();
  } else if (argc == 2 && strcmp(argv[1], "bash") == 0) {
    print_completion();
  } else {
    fputs("Usage: generate man|bash\n", stderr);
    return EXIT_FAILURE;
  }
  return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
