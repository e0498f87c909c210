#include "core/text/list.h"

#include "core/math/constants.h"
#include "core/math/poly.h"

#include <math.h>
#include <string.h>

static const char unclear_commas[] =
  "this comma could be a separator or a decimal mark; use decimal points, or "
  "semicolons between the numbers";

typedef struct {
  PhScanner* scanner;
  PhListKind kind;
  PhComma comma;
  double complex* items;
  int count;
} List;

/// A real or an imaginary number, with its sign.
typedef struct {
  double value;
  bool imaginary;
  bool both_signs;
} Part;

/// Drops brackets around the whole list, and a mark that ends a statement.
static bool
strip_brackets(PhScanner* scanner)
{
  static const char opening[] = "[({";
  char* end = scanner->at + strlen(scanner->at);
  for (;;) {
    while (end > scanner->at && strchr(" ;,", end[-1])) {
      *--end = '\0';
    }
    const char first = ph_scan_peek(scanner);
    const char* const bracket = first ? strchr(opening, first) : NULL;
    if (!bracket) {
      return true;
    }
    if (end[-1] != "])}"[bracket - opening]) {
      return ph_scan_fail(scanner, "this bracket is not closed at the end of "
                                   "the list; close it there");
    }
    ++scanner->at;
    *--end = '\0';
  }
}

/**
   Decides what a comma between two digits means. It is a decimal mark if the
   numbers are kept apart by semicolons, or by spaces alone.
*/
static bool
choose_comma(List* list)
{
  PhScanner* const scanner = list->scanner;
  char* tight = NULL;
  bool loose = false;
  bool comma_space = false;
  bool spaces = false;
  for (char* c = scanner->at + 1; *c; ++c) {
    if (*c == ',' && ph_is_digit(c[-1]) && ph_is_digit(c[1])) {
      tight = tight ? tight : c;
    } else if (*c == ',') {
      loose = true;
      comma_space = comma_space || c[1] == ' ';
    } else if (*c == ' ' && ph_is_digit(c[-1])) {
      const char* const next = c + strspn(c, " ");
      spaces = spaces || ph_is_digit(next[*next == '-' || *next == '+']);
    }
  }

  const bool semicolons = strchr(scanner->at, ';');
  const bool points = strchr(scanner->at, '.');
  list->comma =
    semicolons || (tight && spaces) ? PH_COMMA_DECIMAL : PH_COMMA_SEPARATES;
  if (tight && (list->comma == PH_COMMA_DECIMAL ? loose || points
                                                : comma_space && !points)) {
    scanner->at = tight;
    return ph_scan_fail(scanner, unclear_commas);
  }
  return true;
}

/// Whether a decimal comma was taken for a separator. Nobody lists -0 or 05, so
/// that is what "-0,5" and "1,05" show.
static bool
is_cut_decimal(const char* start, const char* number)
{
  if (number == start || number[0] != '0') {
    return false;
  }
  return number[-1] == '-' ? number[1] == ',' && ph_is_digit(number[2])
                           : number[-1] == ',' && ph_is_digit(number[1]);
}

static bool
at_imaginary_unit(const List* list)
{
  const char c = *list->scanner->at;
  return list->kind == PH_LIST_ROOTS && (c == 'i' || c == 'j');
}

static bool
scan_part(List* list, bool spaced_sign, Part* part)
{
  PhScanner* const scanner = list->scanner;
  *part = (Part){.value = 1.0};
  if (list->kind == PH_LIST_ROOTS) {
    part->both_signs = ph_scan_take(scanner, (char[]){PH_PLUS_MINUS, '\0'}) ||
                       ph_scan_take(scanner, "+-") ||
                       ph_scan_take(scanner, "+/-");
  }
  const bool negative = ph_scan_take(scanner, "-");
  if (!negative) {
    ph_scan_take(scanner, "+");
  }
  if (spaced_sign) {
    ph_scan_peek(scanner);
  }

  if (list->comma == PH_COMMA_SEPARATES &&
      is_cut_decimal(scanner->text, scanner->at)) {
    scanner->at += scanner->at[1] == ',' ? 1 : -1;
    return ph_scan_fail(scanner, unclear_commas);
  }
  if (!at_imaginary_unit(list) &&
      !ph_scan_number(scanner, list->comma, &part->value)) {
    return false;
  }
  if (*scanner->at == '/') {
    double divisor = 0.0;
    ++scanner->at;
    if (!ph_scan_number(scanner, list->comma, &divisor)) {
      return false;
    }
    part->value /= divisor;
    if (!isfinite(part->value)) {
      return ph_scan_fail(scanner, "this divides by zero; check the fraction");
    }
  }
  part->value = negative ? 0.0 - part->value : part->value;
  part->imaginary = at_imaginary_unit(list);
  scanner->at += part->imaginary;
  return true;
}

/// Whether "+2i" or " - 2i" follows. In "1 -2i" the space separates two
/// numbers.
static bool
imaginary_part_follows(const List* list)
{
  const char* const at = list->scanner->at;
  const char* const sign = at + strspn(at, " ");
  const size_t signs = strspn(sign, (char[]){'+', '-', '/', PH_PLUS_MINUS, 0});
  return list->kind == PH_LIST_ROOTS && signs > 0 &&
         (sign == at || sign[signs] == ' ');
}

static bool
add(List* list, double re, double im)
{
  const bool roots = list->kind == PH_LIST_ROOTS;
  if (list->count < (roots ? PH_MAX_DEGREE : PH_TERMS)) {
    list->items[list->count++] = ph_complex(re, im);
    return true;
  }
  return (!roots && re == 0.0) ||
         ph_scan_fail(list->scanner,
                      "the degree passes the limit of 16; shorten the list");
}

static bool
scan_item(List* list)
{
  PhScanner* const scanner = list->scanner;
  char* const start = scanner->at;
  Part re;
  Part im = {0};
  if (!scan_part(list, false, &re)) {
    return false;
  }
  if (re.imaginary) {
    im = re;
    re = (Part){0};
  } else if (imaginary_part_follows(list)) {
    if (!scan_part(list, true, &im)) {
      return false;
    }
    if (!im.imaginary) {
      return ph_scan_fail(scanner,
                          "an i is missing; write a complex root like 1+2i");
    }
  }

  char* const end = scanner->at;
  scanner->at = start;
  for (int i = 0; i <= re.both_signs; ++i) {
    for (int j = 0; j <= im.both_signs; ++j) {
      if (!add(list, i ? -re.value : re.value, j ? -im.value : im.value)) {
        return false;
      }
    }
  }
  scanner->at = end;
  return true;
}

/// How many times `mark` was typed in the spaces before `at`.
static int
count_in_gap(const PhScanner* scanner, const char* at, char mark)
{
  int count = 0;
  for (; at > scanner->text && at[-1] == ' '; --at) {
    count += scanner->typed[scanner->source[at - 1 - scanner->text]] == mark;
  }
  return count;
}

/**
   Cells pasted from a spreadsheet are separated by tabs or by lines. Skipping
   an empty one would move every later coefficient to the wrong power. The
   cursor is on a number that only space separates from the one before it.
*/
static bool
check_cells(PhScanner* scanner, char* first)
{
  const bool bare = first == scanner->text + strspn(scanner->text, " ");
  for (const char* mark = "\t\n"; *mark; ++mark) {
    const int count = count_in_gap(scanner, scanner->at, *mark);
    const bool leads = bare && count_in_gap(scanner, first, *mark) > 0;
    if (count > 1 || (count == 1 && leads)) {
      scanner->at = leads ? first : scanner->at;
      return ph_scan_fail(scanner, "an empty cell or line comes before this; "
                                   "write 0 in it, or take it out");
    }
  }
  return true;
}

bool
ph_scan_list(PhScanner* scanner,
             PhListKind kind,
             double complex* items,
             int* count)
{
  List list = {.scanner = scanner, .kind = kind};
  list.items = items;
  if (!strip_brackets(scanner)) {
    return false;
  }
  if (!ph_scan_peek(scanner)) {
    return ph_scan_fail(scanner, "there are no numbers; give some, like 0,1");
  }
  if (!choose_comma(&list)) {
    return false;
  }

  char* const first = scanner->at;
  while (ph_scan_peek(scanner)) {
    if (!scan_item(&list)) {
      return false;
    }
    const bool spaced = *scanner->at == ' ';
    if (list.comma == PH_COMMA_DECIMAL && ph_scan_peek(scanner) == ',') {
      return ph_scan_fail(scanner, unclear_commas);
    }
    if (ph_scan_take(scanner, ",") || ph_scan_take(scanner, ";") ||
        !*scanner->at) {
      continue;
    }
    if (!spaced) {
      return ph_scan_fail(scanner, "this does not belong in a list of "
                                   "numbers; put commas between them");
    }
    if (kind == PH_LIST_COEFFICIENTS && !check_cells(scanner, first)) {
      return false;
    }
  }
  *count = list.count;
  return true;
}
