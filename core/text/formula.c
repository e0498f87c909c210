// Dijkstra's shunting-yard algorithm: each operator waits on a stack until all
// that binds more tightly has been written to the expression.

#include "core/text/formula.h"

#include "core/math/constants.h"

#include <math.h>
#include <string.h>

#define MAX_BRACKETS 16
#define MAX_WAITING (PH_MAX_OPERANDS - 2 * MAX_BRACKETS - 2)
#define EULER 2.71828182845904523536
#define LETTERS "abcdefghijklmnopqrstuvwxyz"

static double
sign(double x)
{
  return (x > 0.0) - (x < 0.0);
}

typedef struct {
  const char* name;
  PhOperation operation;
  int most_inputs; ///< `operation.inputs` is the fewest
} Name;

#define CALL(name, called)                         \
  {                                                \
    name, {PH_OP_CALL, 1, .function = (called)}, 1 \
  }

/// A name comes before any other that it starts with.
static const Name names[] = {
  CALL("abs", fabs),
  CALL("arctan", atan),
  CALL("asinh", asinh),
  CALL("atan", atan),
  CALL("cbrt", cbrt),
  CALL("cosh", cosh),
  CALL("cos", cos),
  CALL("erf", erf),
  CALL("exp", exp),
  CALL("ln", log),
  CALL("log10", log10),
  CALL("log", log),
  CALL("sgn", sign),
  CALL("sign", sign),
  CALL("sinh", sinh),
  CALL("sin", sin),
  CALL("sqrt", sqrt),
  CALL(PH_ROOT_SIGN, sqrt),
  CALL("tanh", tanh),
  CALL("tan", tan),
  {"clamp", {.op = PH_OP_CLIP, 1}, 3},
  {"clip", {.op = PH_OP_CLIP, 1}, 3},
  {"max", {.op = PH_OP_MAX, 2}, 2},
  {"min", {.op = PH_OP_MIN, 2}, 2},
  {"e", {PH_OP_NUMBER, .number = EULER}, 0},
  {"pi", {PH_OP_NUMBER, .number = PH_PI}, 0},
  {PH_PI_SIGN, {PH_OP_NUMBER, .number = PH_PI}, 0},
  {"x", {.op = PH_OP_X}, 0},
};

static const Name bars = CALL("|", fabs);

typedef enum { BRACKET, SUM, PRODUCT, SIGN, POWER } Precedence;

static const struct {
  const char* text;
  PhOperator op;
  Precedence precedence;
} infixes[] = {
  {"^", PH_OP_POWER, POWER},       {"**", PH_OP_POWER, POWER},
  {".^", PH_OP_POWER, POWER},      {"*", PH_OP_MULTIPLY, PRODUCT},
  {".*", PH_OP_MULTIPLY, PRODUCT}, {"\\cdot", PH_OP_MULTIPLY, PRODUCT},
  {"/", PH_OP_DIVIDE, PRODUCT},    {"./", PH_OP_DIVIDE, PRODUCT},
  {"+", PH_OP_ADD, SUM},           {"-", PH_OP_SUBTRACT, SUM},
};

/// An operator that waits for its right operand, or an open bracket.
typedef struct {
  PhOperation operation; ///< For a bracket, its `inputs` are those begun so far
  Precedence precedence;
  char* opened;
  char closer;
  const Name* function; ///< Whose arguments the bracket holds; may be NULL
} Waiting;

typedef struct {
  PhScanner* scanner;
  PhExpression* expression;
  Waiting waiting[MAX_WAITING];
  int waiting_count;
  int brackets;
  bool semicolons; ///< They separate arguments, so commas are decimal
  bool varies[PH_MAX_OPERANDS]; ///< Whether each operand so far depends on x
  int operands;
} Parser;

static bool
fail_at(PhScanner* scanner, char* place, const char* problem)
{
  scanner->at = place;
  return ph_scan_fail(scanner, problem);
}

/// `operation`, placed at the next character.
static PhOperation
here(PhScanner* scanner, PhOperation operation)
{
  ph_scan_peek(scanner);
  operation.offset = scanner->source[scanner->at - scanner->text];
  return operation;
}

static bool
emit(Parser* parser, PhOperation operation)
{
  PhExpression* const expression = parser->expression;
  if (expression->count == PH_MAX_OPERATIONS) {
    return ph_scan_fail(parser->scanner, "the formula is too long; shorten it");
  }
  expression->operations[expression->count++] = operation;

  bool varies = operation.op == PH_OP_X || operation.op == PH_OP_CHEBYSHEV;
  for (int i = 0; i < operation.inputs; ++i) {
    varies |= parser->varies[--parser->operands];
  }
  parser->varies[parser->operands++] = varies;
  return true;
}

static bool
push(Parser* parser, Waiting waiting)
{
  if (parser->waiting_count == MAX_WAITING) {
    return ph_scan_fail(parser->scanner,
                        "the formula is nested too deeply; simplify it");
  }
  parser->waiting[parser->waiting_count++] = waiting;
  return true;
}

/// Emits the waiting operators that bind at least as tightly as `precedence`.
static bool
reduce(Parser* parser, int precedence)
{
  bool ok = true;
  while (ok && parser->waiting_count > 0 &&
         (int)parser->waiting[parser->waiting_count - 1].precedence >=
           precedence) {
    ok = emit(parser, parser->waiting[--parser->waiting_count].operation);
  }
  return ok;
}

/// The innermost open bracket, or NULL.
static Waiting*
open_bracket(Parser* parser)
{
  int i = parser->waiting_count - 1;
  while (i >= 0 && parser->waiting[i].precedence != BRACKET) {
    --i;
  }
  return i >= 0 ? &parser->waiting[i] : NULL;
}

/// Whether the innermost bracket is that of min, max or clip.
static bool
in_argument_list(Parser* parser)
{
  const Waiting* const bracket = open_bracket(parser);
  return bracket && bracket->function && bracket->function->most_inputs > 1;
}

/// The bracket that closes `c`, or 0 if `c` opens none.
static char
closer_of(char c)
{
  static const char opening[] = "([{|";
  const char* const found = c ? strchr(opening, c) : NULL;
  return (char)(found ? ")]}|"[found - opening] : '\0');
}

static bool
at_name(const PhScanner* scanner)
{
  return *scanner->at &&
         strchr(LETTERS "\\" PH_PI_SIGN PH_ROOT_SIGN, *scanner->at);
}

static bool
fail_unexpected(PhScanner* scanner)
{
  const char c = ph_scan_peek(scanner);
  const char* problem = "this is not part of a formula; write one like "
                        "1.5x - 0.5x^3";
  if (!c) {
    problem = "the formula stops early; finish its last term";
  } else if (at_name(scanner)) {
    problem = "this name is unknown; there is no variable but x, and functions "
              "include tanh, atan, sin, exp, log, sqrt, abs, sign, min, max "
              "and clip";
  } else if (ph_is_digit(c)) {
    problem = "an operator is missing; write + or - between terms, and a "
              "power like x^3";
  } else if (strchr(")]}", c)) {
    problem = "this bracket closes nothing; check the brackets";
  }
  return ph_scan_fail(scanner, problem);
}

/// Reads T3, T3(x), T_3 or T_{3}.
static bool
scan_chebyshev(Parser* parser)
{
  PhScanner* const scanner = parser->scanner;
  PhOperation term = here(scanner, (PhOperation){.op = PH_OP_CHEBYSHEV});
  char* const start = scanner->at++;
  scanner->at += *scanner->at == '_';
  const char closer[] = {closer_of(ph_scan_peek(scanner)), '\0'};
  scanner->at += strlen(closer);
  ph_scan_peek(scanner);
  if (!ph_scan_number(scanner, PH_COMMA_SEPARATES, &term.number)) {
    return false;
  }
  if (term.number > PH_MAX_DEGREE || term.number != floor(term.number) ||
      !ph_scan_take(scanner, closer)) {
    return fail_at(scanner, start, "there is no such term; use T0 to T16");
  }
  if (!ph_scan_take(scanner, "(x)") && *scanner->at != '|' &&
      closer_of(*scanner->at)) {
    return ph_scan_fail(scanner, "a Chebyshev term takes x alone; write T3(x)");
  }
  return emit(parser, term);
}

/// Reads a name as LaTeX, Python or a person would write it. NULL if unknown.
static const Name*
scan_name(PhScanner* scanner)
{
  char* const start = scanner->at;
  if (!ph_scan_take(scanner, "\\") && !ph_scan_take(scanner, "np.")) {
    ph_scan_take(scanner, "math.");
  }
  for (size_t i = 0; i < sizeof names / sizeof *names; ++i) {
    if (ph_scan_take(scanner, names[i].name)) {
      return &names[i];
    }
  }
  scanner->at = start;
  return NULL;
}

/// Reads the opening bracket at the cursor.
static bool
scan_opening(Parser* parser, const Name* function, PhOperation operation)
{
  PhScanner* const scanner = parser->scanner;
  if (parser->brackets++ == MAX_BRACKETS) {
    return ph_scan_fail(scanner, "brackets go over 16 deep; use fewer");
  }
  char* const opened = scanner->at++;
  operation.inputs = 1;
  return push(parser, (Waiting){operation, BRACKET, opened, closer_of(*opened),
                                function});
}

/// Two signs are enough for "+ -0.5x", as programs print it.
static bool
scan_signs(Parser* parser)
{
  PhScanner* const scanner = parser->scanner;
  const PhOperation negate =
    here(scanner, (PhOperation){.op = PH_OP_NEGATE, 1});
  bool negative = false;
  for (int signs = 0; signs < 2; ++signs) {
    if (ph_scan_take(scanner, "-")) {
      negative = !negative;
    } else {
      ph_scan_take(scanner, "+");
    }
  }
  return !negative || push(parser, (Waiting){negate, .precedence = SIGN});
}

/// Reads signs, functions and opening brackets, up to and with one value.
static bool
scan_operand(Parser* parser)
{
  PhScanner* const scanner = parser->scanner;
  while (scan_signs(parser)) {
    PhOperation number = here(scanner, (PhOperation){.op = PH_OP_NUMBER});
    char* const start = scanner->at;
    if (ph_scan_at_number(scanner)) {
      const PhComma comma = in_argument_list(parser) && !parser->semicolons
                              ? PH_COMMA_SEPARATES
                              : PH_COMMA_DECIMAL_IF_CLEAR;
      return ph_scan_number(scanner, comma, &number.number) &&
             emit(parser, number);
    }
    if (start[0] == 't' && (ph_is_digit(start[1]) || start[1] == '_')) {
      return scan_chebyshev(parser);
    }

    const Name* const name = *start == '|' ? &bars : scan_name(scanner);
    PhOperation operation = name ? name->operation : number;
    operation.offset = number.offset;
    if (name && name->most_inputs == 0) {
      return emit(parser, operation);
    }
    if (!closer_of(ph_scan_peek(scanner))) {
      return name ? fail_at(scanner, start,
                            "this function is unknown, or lacks its brackets; "
                            "write one like tanh(3x)")
                  : fail_unexpected(scanner);
    }
    if (!scan_opening(parser, name, operation)) {
      return false;
    }
  }
  return false;
}

static bool
fail_argument_count(PhScanner* scanner)
{
  return ph_scan_fail(
    scanner, "the number of arguments is wrong; write min(a, b), "
             "max(a, b), clip(a), clip(a, limit) or clip(a, low, high)");
}

/// Reads the closing brackets that follow an operand.
static bool
scan_closings(Parser* parser)
{
  PhScanner* const scanner = parser->scanner;
  for (const Waiting* bracket = open_bracket(parser);
       bracket && ph_scan_peek(scanner) == bracket->closer;
       bracket = open_bracket(parser)) {
    const Name* const function = bracket->function;
    if (function && bracket->operation.inputs < function->operation.inputs) {
      return fail_argument_count(scanner);
    }
    if (!reduce(parser, SUM) ||
        (function && !emit(parser, bracket->operation))) {
      return false;
    }
    --parser->waiting_count;
    --parser->brackets;
    ++scanner->at;
  }
  return true;
}

static bool
raises_e_to_a_number(const PhOperation* last)
{
  if (last->op != PH_OP_POWER) {
    return false;
  }
  const PhOperation* const exponent = last - 1 - (last[-1].op == PH_OP_NEGATE);
  return exponent->op == PH_OP_NUMBER && exponent[-1].op == PH_OP_NUMBER &&
         exponent[-1].number == EULER;
}

/// Two operands with nothing between them multiply, unless that is ambiguous.
static bool
imply_product(Parser* parser)
{
  PhScanner* const scanner = parser->scanner;
  const PhExpression* const expression = parser->expression;
  const int before = expression->count;
  if (!reduce(parser, PRODUCT)) {
    return false;
  }

  // Nobody means 1/(2x) by 1/2x in a polynomial, but x/2x and e^2x are unclear.
  const PhOperation* const last =
    &expression->operations[expression->count - 1];
  const bool unbracketed = expression->count > before;
  if (unbracketed && last->op == PH_OP_DIVIDE &&
      parser->varies[parser->operands - 1]) {
    return ph_scan_fail(scanner,
                        "this could multiply or divide; add brackets or a *");
  }
  if (unbracketed && raises_e_to_a_number(last)) {
    return ph_scan_fail(scanner, "this could be in the exponent or after it; "
                                 "add brackets or a *");
  }
  return push(parser,
              (Waiting){here(scanner, (PhOperation){.op = PH_OP_MULTIPLY, 2}),
                        .precedence = PRODUCT});
}

/// Reads what joins one operand to the next.
static bool
scan_infix(Parser* parser)
{
  PhScanner* const scanner = parser->scanner;
  for (size_t i = 0; i < sizeof infixes / sizeof *infixes; ++i) {
    const Precedence precedence = infixes[i].precedence;
    if (ph_scan_take(scanner, infixes[i].text)) {
      // Powers group from the right, and the other operators from the left.
      return reduce(parser, (int)precedence + (precedence == POWER)) &&
             push(parser, (Waiting){here(scanner,
                                         (PhOperation){.op = infixes[i].op, 2}),
                                    .precedence = precedence});
    }
  }

  if (in_argument_list(parser) &&
      *scanner->at == (parser->semicolons ? ';' : ',')) {
    Waiting* const bracket = open_bracket(parser);
    if (bracket->operation.inputs++ == bracket->function->most_inputs) {
      return fail_argument_count(scanner);
    }
    ++scanner->at;
    return reduce(parser, SUM);
  }
  return at_name(scanner) || closer_of(*scanner->at) ? imply_product(parser)
                                                     : fail_unexpected(scanner);
}

bool
ph_scan_formula(PhScanner* scanner, PhExpression* expression)
{
  const char* const semicolon = strchr(scanner->at, ';');
  Parser parser = {.scanner = scanner,
                   .expression = expression,
                   .semicolons = semicolon && strpbrk(semicolon, ")]}")};
  expression->count = 0;
  while (scan_operand(&parser) && scan_closings(&parser)) {
    if (!scanner->at[strspn(scanner->at, " .,;")]) {
      const Waiting* const bracket = open_bracket(&parser);
      return bracket ? fail_at(scanner, bracket->opened,
                               "this bracket is never closed; close it")
                     : reduce(&parser, SUM);
    }
    if (!scan_infix(&parser)) {
      break;
    }
  }
  return false;
}

void
ph_scan_skip_name(PhScanner* scanner)
{
  char* const start = scanner->at;
  if (*start >= 'a' && *start <= 'z' && *start != 'x') {
    scanner->at += strspn(start, LETTERS "_0123456789");
    ph_scan_take(scanner, "(x)");
    if (!ph_scan_take(scanner, "=") && !ph_scan_take(scanner, ":=")) {
      scanner->at = start;
    }
  }
  if (!ph_scan_take(scanner, "np.array")) {
    ph_scan_take(scanner, "array");
  }
}
