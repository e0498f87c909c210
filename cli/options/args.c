#include "cli/options/args.h"

#include "core/text/suggest.h"
#include "core/text/unicode.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/// An error quotes this many characters to each side of its place.
#define CONTEXT 24

bool
cli_has(const CliArgs* args, const char* name)
{
  return cli_text(args, name) != NULL;
}

const char*
cli_text(const CliArgs* args, const char* name)
{
  return cli_nth_text(args, name, 0);
}

const char*
cli_nth_text(const CliArgs* args, const char* name, int index)
{
  for (int i = 0; i < args->given_count; ++i) {
    if (strcmp(args->given[i].option->name, name) == 0 && index-- == 0) {
      return args->given[i].text;
    }
  }
  return NULL;
}

static const char*
skip_characters(const char* text, int count)
{
  for (; count > 0 && *text; --count) {
    ph_next_character(&text);
  }
  return text;
}

bool
cli_check_text(const char* name, const char* text, PhTextError error)
{
  if (!error.problem) {
    return true;
  }

  const char* const place = text + error.offset;
  int before = 0;
  for (const char* c = text; c < place; ph_next_character(&c)) {
    ++before;
  }
  const char* const first = skip_characters(text, before - CONTEXT);
  const char* const last = skip_characters(place, CONTEXT);
  return CLI_FAIL("--%s \"%s%.*s>>>%.*s%s\", at character %d: %s", name,
                  first > text ? "..." : "", (int)(place - first), first,
                  (int)(last - place), place, *last ? "..." : "", before + 1,
                  error.problem);
}

bool
cli_number(const CliArgs* args,
           const char* name,
           PhUnit unit,
           double min,
           double max,
           double* value)
{
  const char* const text = cli_text(args, name);
  double number = 0.0;
  if (!text) {
    return true;
  }
  if (!cli_check_text(name, text, ph_parse_value(text, unit, &number))) {
    return false;
  }
  if (number < min || number > max) {
    const char* const suffix = ph_unit_text(unit);
    return CLI_FAIL("--%s %s is out of range; give %g to %g%s%s%s", name, text,
                    min, max, *suffix && *suffix != '%' ? " " : "", suffix,
                    unit == PH_UNIT_SHARE ? ", or a percentage with its % sign"
                                          : "");
  }
  *value = number;
  return true;
}

bool
cli_integer(const CliArgs* args, const char* name, int min, int max, int* value)
{
  double number = *value;
  const bool ok = cli_number(args, name, PH_UNIT_WHOLE, min, max, &number);
  *value = (int)number;
  return ok;
}

bool
cli_choice(const CliArgs* args, const char* name, int* index)
{
  const CliGiven* given = args->given;
  const CliGiven* const end = given + args->given_count;
  while (given < end && strcmp(given->option->name, name) != 0) {
    ++given;
  }
  if (given == end) {
    return true;
  }

  char* const choices = cli_format("%s", given->option->value);
  PhSuggestion suggestion = {.word = given->text};
  char* rest = NULL;
  const char* choice = strtok_r(choices, "|", &rest);
  int place = 0;
  for (; choice && strcasecmp(choice, given->text) != 0; ++place) {
    ph_suggest(&suggestion, choice);
    choice = strtok_r(NULL, "|", &rest);
  }

  const bool found = choice != NULL;
  if (found) {
    *index = place;
  } else if (suggestion.best) {
    cli_error("--%s \"%s\" is unknown; did you mean %s? The choices are %s",
              name, given->text, suggestion.best, given->option->value);
  } else {
    cli_error("--%s \"%s\" is unknown; choose from %s", name, given->text,
              given->option->value);
  }
  free(choices);
  return found;
}

bool
cli_not_both(const CliArgs* args, const char* name, const char* other)
{
  return !cli_has(args, name) || !cli_has(args, other) ||
         CLI_FAIL("--%s and --%s cannot be used together; give one of them",
                  name, other);
}

bool
cli_refuse(const CliArgs* args, const char* name, const char* reason)
{
  return !cli_has(args, name) || CLI_FAIL("--%s %s", name, reason);
}
