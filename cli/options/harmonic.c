#include "cli/options/harmonic.h"

#include "core/math/constants.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MIN_DBC (-180.0)
#define MAX_DBC 60.0

/// This lets 3.14rad stand for 180 degrees.
#define PHASE_TOLERANCE_DEG 0.2

/// Reads the text from `begin` to `end`; an error points into all of `text`.
static bool
read_part(const char* text,
          const char* begin,
          const char* end,
          PhUnit unit,
          double* value)
{
  char* const part = cli_format("%.*s", (int)(end - begin), begin);
  PhTextError error = ph_parse_value(part, unit, value);
  free(part);
  error.offset += (size_t)(begin - text);
  return cli_check_text("harmonic", text, error);
}

static const char*
find(const char* begin, const char* end, char wanted)
{
  const char* const found = memchr(begin, wanted, (size_t)(end - begin));
  return found ? found : end;
}

/// Reads one "K=DBC", "K=PERCENT%", "-K=DBC" or "K=DBC@180".
static bool
read_one(const char* text, const char* begin, const char* end, double* ratios)
{
  const char* const equals = find(begin, end, '=');
  if (equals == end) {
    return CLI_FAIL("\"%s\" is not a harmonic and its level; write one like "
                    "--harmonic 3=-40",
                    text);
  }

  const char* const at = find(equals, end, '@');
  const bool percent = find(equals, at, '%') < at;
  begin += strspn(begin, " ");
  double order = 0.0;
  double level = 0.0;
  double degrees = 0.0;
  if (!read_part(text, begin + (*begin == 'H' || *begin == 'h'), equals,
                 PH_UNIT_WHOLE, &order) ||
      !read_part(text, equals + 1, at, percent ? PH_UNIT_PERCENT : PH_UNIT_DB,
                 &level) ||
      (at < end && !read_part(text, at + 1, end, PH_UNIT_DEGREES, &degrees))) {
    return false;
  }

  const double dbc = percent ? ph_to_db(0.01 * fabs(level)) : level;
  if (fabs(order) < 2.0 || fabs(order) > PH_MAX_DEGREE) {
    return CLI_FAIL(
      "--harmonic \"%s\" names harmonic %g; give one from 2 to %d", text,
      fabs(order), PH_MAX_DEGREE);
  }
  if (dbc < MIN_DBC || dbc > MAX_DBC) {
    return CLI_FAIL("--harmonic \"%s\" is out of range; give %g to %g dBc",
                    text, MIN_DBC, MAX_DBC);
  }
  if (fabs(remainder(degrees, 180.0)) > PHASE_TOLERANCE_DEG) {
    return CLI_FAIL("--harmonic \"%s\" asks for a phase that no curve makes; "
                    "give @0 or @180",
                    text);
  }

  const int k = abs((int)order);
  if (ratios[k] != 0.0) {
    return CLI_FAIL("harmonic %d is given twice; give it once", k);
  }
  if (!percent && dbc > 0.0) {
    cli_warn("harmonic %d is %g dB above the fundamental; for one below it, "
             "write %d=-%g",
             k, dbc, k, dbc);
  }
  const bool inverted =
    order < 0.0 || cos(degrees * PH_PI / 180.0) < 0.0 || (percent && level < 0);
  ratios[k] = inverted ? -ph_from_db(dbc) : ph_from_db(dbc);
  return true;
}

/// In a list, the last separator before each "=" starts a harmonic. Other
/// commas are decimal ones.
static bool
read_list(const char* text, double* ratios)
{
  const char* begin = text;
  for (;;) {
    const char* const first = strchr(begin, '=');
    const char* end = first ? strchr(first + 1, '=') : NULL;
    while (end && end[-1] == ' ') {
      --end;
    }
    while (end && end > first && !strchr(",; ", end[-1])) {
      --end;
    }
    if (!end || end <= first + 1) {
      return read_one(text, begin, begin + strlen(begin), ratios);
    }

    const char* const next = end;
    while (strchr(",; ", end[-1])) {
      --end;
    }
    if (!read_one(text, begin, end, ratios)) {
      return false;
    }
    begin = next;
  }
}

bool
cli_read_harmonics(const CliArgs* args, double ratios[PH_TERMS])
{
  memset(ratios, 0, PH_TERMS * sizeof *ratios);
  ratios[1] = 1.0;

  bool ok = true;
  for (int i = 0; ok && cli_nth_text(args, "harmonic", i); ++i) {
    ok = read_list(cli_nth_text(args, "harmonic", i), ratios);
  }
  for (int i = 0; ok && i < args->file_count; ++i) {
    ok = read_list(args->files[i], ratios);
  }
  return ok;
}
