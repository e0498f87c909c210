#include "cli/options/help.h"

#include "cli/options/groups.h"
#include "core/text/unicode.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define WIDTH 79
#define HELP_COLUMN 24

void
cli_print_wrapped(const char* text, int column, int indent)
{
  bool first = true;
  while (*text) {
    const size_t length = strcspn(text, " \n");
    char* const word = cli_format("%.*s", (int)length, text);
    const int width = (int)ph_text_columns(word);
    if (!first && column + 1 + width > WIDTH) {
      column = printf("\n%*s", indent, "") - 1;
      first = true;
    }
    printf("%s%s", first ? "" : " ", word);
    column += width + !first;
    free(word);

    text += length;
    first = *text == '\n';
    if (first) {
      column = printf("\n\n%*s", indent, "") - 2;
    }
    text += strspn(text, " \n");
  }
  putchar('\n');
}

void
cli_print_overview(const CliCommand* const* commands)
{
  puts("Polyharm: a polynomial waveshaper that predicts its own THD.\n\n"
       "Usage: polyharm COMMAND [OPTION...] [FILE...]\n"
       "       polyharm COMMAND --help\n"
       "       polyharm --version\n\n"
       "Commands:");
  for (int i = 0; commands[i]; ++i) {
    const int column = printf("  %-9s ", commands[i]->name);
    cli_print_wrapped(commands[i]->summary, column, column);
  }
  puts("\nExample:\n"
       "  polyharm compare --poly \"x - 0.25x^3\" --level -6dB\n\n"
       "Exit status: 0 done; 1 outside a tolerance or limit; 2 bad usage or "
       "input.");
}

static void
print_option(const CliOption* option)
{
  int column = printf("  --%s", option->name);
  if (option->value) {
    column += printf(" %s", option->value);
  }
  if (column + 2 > HELP_COLUMN) {
    putchar('\n');
    column = 0;
  }
  printf("%*s", HELP_COLUMN - column, "");
  cli_print_wrapped(option->help, HELP_COLUMN, HELP_COLUMN);
}

/// The line after the one at `text`, or the end of the text.
static const char*
next_line(const char* text)
{
  text += strcspn(text, "\n");
  return text + (*text != '\0');
}

void
cli_print_help(const CliCommand* command)
{
  for (const char* form = command->usage; *form; form = next_line(form)) {
    printf("%-6s polyharm %s %.*s\n", form == command->usage ? "Usage:" : "",
           command->name, (int)strcspn(form, "\n"), form);
  }
  putchar('\n');
  cli_print_wrapped(command->description, 0, 0);

  const CliOptionList list = cli_documented_options(command);
  for (int i = 0; i < list.count; ++i) {
    if (i == 0 || strcmp(list.headings[i], list.headings[i - 1]) != 0) {
      printf("\n%s:\n", list.headings[i]);
    }
    print_option(list.options[i]);
  }

  printf("\nExample%s:\n", *next_line(command->example) ? "s" : "");
  for (const char* line = command->example; *line; line = next_line(line)) {
    printf("  %.*s\n", (int)strcspn(line, "\n"), line);
  }
}
