#include "plugin/ui/formula.h"

#include "core/chart/format.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

static PhTerm
term_of(const PhPoly* curve, int n, int digits, bool first)
{
  static const char* const signs[2][2] = {{" + ", " " PH_MINUS " "},
                                          {"", PH_MINUS}};

  const bool power = curve->basis == PH_BASIS_POWER;
  const PhLabel size = ph_format_digits(fabs(curve->c[n]), digits);
  const bool bare = n > 0 && strcmp(size.text, "1") == 0;

  PhTerm term = {.variable = ""};
  snprintf(term.factor, sizeof(term.factor), "%s%.24s",
           signs[first][curve->c[n] < 0.0], bare ? "" : size.text);
  if (n > 0) {
    term.variable = power ? "x" : "T";
  }
  if (n > (power ? 1 : 0)) {
    snprintf(term.index, sizeof(term.index), "%d", n);
  }
  return term;
}

PhFormula
ph_formula(const PhPoly* curve, int digits)
{
  PhFormula formula = {.terms = {{"0", "", ""}}};
  for (int n = 0; n < PH_TERMS; ++n) {
    if (curve->c[n] != 0.0) {
      formula.terms[formula.count] = term_of(curve, n, digits, !formula.count);
      ++formula.count;
    }
  }
  formula.count += !formula.count;
  return formula;
}
