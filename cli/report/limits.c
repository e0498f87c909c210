#include "cli/report/limits.h"

#include "cli/base/escape.h"
#include "cli/report/json.h"
#include "core/math/constants.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/// THD is undefined beyond this many percent.
#define MAX_PERCENT 1e8

static const struct {
  const char* option;
  const char* figure;
} kinds[CLI_LIMIT_COUNT] = {
  {"max-thd", "the THD"},
  {"max-thdn", "the THD+N"},
  {"max-aliasing", "the largest line that is no harmonic"},
  {"max-imd", "the total IMD"},
};

bool
cli_limits_read(CliLimits* limits, const CliArgs* args)
{
  *limits = (CliLimits){0};
  for (int i = 0; i < CLI_LIMIT_COUNT; ++i) {
    const char* const option = kinds[i].option;
    const bool level = i == CLI_LIMIT_ALIASING;
    double number = 0.0;
    if (level ? !cli_number(args, option, PH_UNIT_DB, PH_FLOOR_DB, 0.0, &number)
              : !cli_number(args, option, PH_UNIT_PERCENT, -HUGE_VAL,
                            MAX_PERCENT, &number)) {
      return false;
    }
    if (!level && number < 0.0) {
      return CLI_FAIL("--%s takes a percentage; for decibels, write %gdB",
                      option, number);
    }
    limits->given[i] = cli_has(args, option);
    limits->max[i] = level ? ph_from_db(number) : 0.01 * number;
  }
  return true;
}

bool
cli_limits_given(const CliLimits* limits)
{
  bool any = false;
  for (int i = 0; i < CLI_LIMIT_COUNT; ++i) {
    any = any || limits->given[i];
  }
  return any;
}

static char*
format_value(CliLimit limit, double value)
{
  if (isnan(value)) {
    return cli_format("undefined");
  }
  return limit == CLI_LIMIT_ALIASING
           ? cli_format("%.2f dBFS", ph_to_db(value))
           : cli_format("%.5g%% (%.2f dB)", 100.0 * value, ph_to_db(value));
}

void
cli_limits_check(CliLimits* limits,
                 CliLimit limit,
                 double value,
                 const char* where)
{
  if (!limits->given[limit] || value <= limits->max[limit]) {
    return;
  }

  char* const found = format_value(limit, value);
  char* const allowed = format_value(limit, limits->max[limit]);
  char* const sentence =
    cli_format("%s: %s is %s, and --%s is %s", where, kinds[limit].figure,
               found, kinds[limit].option, allowed);
  if (!limits->failures) {
    limits->failures = json_array();
  }
  json_array_append_new(limits->failures, cli_json_text(sentence));
  free(sentence);
  free(allowed);
  free(found);
}

void
cli_limits_add_json(json_t* root, const CliLimits* limits)
{
  json_object_set_new(root, "pass", json_boolean(!limits->failures));
  json_object_set_new(root, "failures",
                      limits->failures ? json_copy(limits->failures)
                                       : json_array());
}

CliStatus
cli_limits_finish(CliLimits* limits)
{
  const size_t count = json_array_size(limits->failures);
  fflush(stdout);
  for (size_t i = 0; i < count; ++i) {
    char* const line =
      cli_printable(json_string_value(json_array_get(limits->failures, i)));
    fprintf(stderr, "polyharm: FAIL: %s\n", line);
    free(line);
  }
  json_decref(limits->failures);
  limits->failures = NULL;
  return count > 0 ? CLI_OUTSIDE : CLI_DONE;
}
