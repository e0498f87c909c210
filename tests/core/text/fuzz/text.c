// A libFuzzer target for everything that parses typed text. To run it:
//
//   CC=clang meson setup fuzz -Db_sanitize=address,undefined -Db_lundef=false
//   ninja -C fuzz tests/core/text/fuzz-text
//   fuzz/tests/core/text/fuzz-text -dict=tests/core/text/fuzz/text.dict
//   -max_total_time=600

#include "tests/core/text/fuzz/text.h"

#include "core/text/formula.h"
#include "core/text/function.h"
#include "core/text/polynomial.h"
#include "core/text/unicode.h"
#include "core/text/unit.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void
require(bool condition)
{
  if (!condition) {
    abort();
  }
}

/// An error points into the text. A result is in range and survives its echo.
static void
check_poly(const char* text, PhTextError error, const PhPoly* poly)
{
  if (error.problem) {
    require(error.offset <= strlen(text));
    return;
  }

  const PhPolyText echo = ph_poly_text(poly, PH_EXACT);
  PhPoly again;
  require(!ph_parse_poly(echo.text, PH_BASIS_POWER, &again).problem);
  require(again.basis == poly->basis || ph_poly_degree(poly) == 0);
  for (int n = 0; n < PH_TERMS; ++n) {
    require(fabs(poly->c[n]) <= PH_MAX_COEFFICIENT && again.c[n] == poly->c[n]);
  }
}

/// A curve that is read as a function is as near to it as it claims.
static void
check_curve(const char* text)
{
  PhTypedCurve curve;
  const PhTextError error = ph_parse_curve(text, PH_BASIS_POWER, &curve);
  check_poly(text, error, &curve.poly);
  if (error.problem || !curve.approximate) {
    return;
  }

  PhScanner scanner;
  PhExpression expression;
  require(ph_scan_start(&scanner, text));
  ph_scan_skip_name(&scanner);
  require(ph_scan_formula(&scanner, &expression));
  const double x = 0.4321;
  const double y = ph_expression_eval(&expression, x);
  require(fabs(y - ph_poly_eval(&curve.poly, x)) <=
          1.1 * curve.error + 1e-6 * fabs(y) + 1e-300);
}

int
LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
  char* const text = strndup((const char*)data, size);
  if (!text) {
    return 0;
  }

  PhPoly poly;
  check_poly(text, ph_parse_poly(text, PH_BASIS_POWER, &poly), &poly);
  check_poly(text, ph_parse_poly(text, PH_BASIS_CHEBYSHEV, &poly), &poly);
  check_poly(text, ph_parse_roots(text, &poly), &poly);
  check_curve(text);

  double value = 0.0;
  require(ph_parse_level(text, 0.0, &value).offset <= size);
  const PhTextError error =
    ph_parse_value(text, (PhUnit)(size % (PH_UNIT_WHOLE + 1)), &value);
  require(error.problem ? error.offset <= size : isfinite(value));

  char line[64];
  ph_text_clean(line, sizeof line, text);
  require(!strpbrk(line, "\n\r\033"));
  free(text);
  return 0;
}
