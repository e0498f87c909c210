#include "core/text/scanner.h"

#include "core/text/format.h"

#include <math.h>
#include <string.h>

#define IGNORED '\002'
#define UNKNOWN '?'

typedef struct {
  uint32_t first;
  uint32_t last;
  char ascii;
} Fold;

static const Fold folds[] = {
  {0x01, 0x08, UNKNOWN},
  {0x09, 0x0D, ' '},
  {0xA0, 0xA0, ' '},
  {0xAD, 0xAD, '-'}, // Some PDFs give a soft hyphen for a minus sign
  {0xB0, 0xB0, '@'}, // Degrees
  {0xB1, 0xB1, PH_PLUS_MINUS},
  {0xB7, 0xB7, '*'},
  {0xD7, 0xD7, '*'},
  {0xF7, 0xF7, '/'},
  {0x3C0, 0x3C0, '\003'}, // PH_PI_SIGN
  {0x2000, 0x200A, ' '},
  {0x200B, 0x200F, IGNORED},
  {0x2010, 0x2015, '-'},
  {0x2018, 0x201F, '"'},
  {0x2028, 0x2029, ' '},
  {0x202A, 0x202E, IGNORED},
  {0x202F, 0x202F, ' '},
  {0x2044, 0x2044, '/'},
  {0x2060, 0x2062, IGNORED},
  {0x2212, 0x2212, '-'},
  {0x2215, 0x2215, '/'},
  {0x2217, 0x2219, '*'},
  {0x221A, 0x221A, '\004'}, // PH_ROOT_SIGN
  {0x22C5, 0x22C5, '*'},
  {0x3000, 0x3000, ' '},
  {0xFEFF, 0xFEFF, IGNORED},
  {0x1D44B, 0x1D44B, 'x'}, // Italic letters, as equation editors copy them
  {0x1D453, 0x1D453, 'f'},
  {0x1D465, 0x1D465, 'x'},
  {0x1D466, 0x1D466, 'y'},
};

static char
fold(uint32_t code)
{
  for (size_t i = 0; i < sizeof folds / sizeof *folds; ++i) {
    if (code >= folds[i].first && code <= folds[i].last) {
      return folds[i].ascii;
    }
  }
  if (code >= 0x2080 && code <= 0x2089) { // Subscripts, as in T₃
    return (char)('0' + (code - 0x2080));
  }
  if (code >= 0xFF01 && code <= 0xFF5E) { // Full-width forms
    code -= 0xFF01 - '!';
  }
  return ph_ascii_lower((char)(code < 0x80 ? code : UNKNOWN));
}

/// The plain form of a superscript, or 0.
static char
superscript(uint32_t code)
{
  static const uint32_t codes[] = {0x2070, 0xB9,   0xB2,   0xB3,
                                   0x2074, 0x2075, 0x2076, 0x2077,
                                   0x2078, 0x2079, 0x207B};
  for (size_t i = 0; i < sizeof codes / sizeof *codes; ++i) {
    if (code == codes[i]) {
      return "0123456789-"[i];
    }
  }
  return 0;
}

static void
put(PhScanner* scanner, char c, size_t offset)
{
  scanner->source[scanner->at - scanner->text] = (unsigned short)offset;
  *scanner->at++ = c;
}

bool
ph_scan_start(PhScanner* scanner, const char* text)
{
  scanner->typed = text;
  scanner->at = scanner->text;
  scanner->error = (PhTextError){NULL, 0};
  if (strlen(text) > PH_MAX_TEXT) {
    scanner->error.problem = "the text is over 4096 bytes; shorten it";
    return false;
  }

  // A run of superscripts becomes "^", its digits and a space.
  bool raised = false;
  for (const char* next = text; *next;) {
    const size_t offset = (size_t)(next - text);
    const uint32_t code = ph_next_character(&next);
    if (code == PH_INVALID_CHARACTER) {
      scanner->error =
        (PhTextError){"this is not UTF-8; type it in plain ASCII", offset};
      return false;
    }

    const char high = superscript(code);
    if (!high != !raised) { // The space keeps x²3 from becoming x^23
      put(scanner, high ? '^' : ' ', offset);
    }
    raised = high != 0;
    if (raised) {
      put(scanner, high, offset);
    } else if (fold(code) != IGNORED) {
      put(scanner, fold(code), offset);
    }
  }

  char* end = scanner->at;
  put(scanner, '\0', strlen(text));
  while (end > scanner->text && strchr(" \"'`$", end[-1])) {
    *--end = '\0';
  }
  scanner->at = scanner->text + strspn(scanner->text, " \"'`$");
  return true;
}

bool
ph_scan_fail(PhScanner* scanner, const char* problem)
{
  if (!scanner->error.problem) {
    scanner->error =
      (PhTextError){problem, scanner->source[scanner->at - scanner->text]};
  }
  return false;
}

char
ph_scan_peek(PhScanner* scanner)
{
  scanner->at += strspn(scanner->at, " ");
  return *scanner->at;
}

bool
ph_scan_take(PhScanner* scanner, const char* word)
{
  ph_scan_peek(scanner);
  const bool found = strncmp(scanner->at, word, strlen(word)) == 0;
  scanner->at += found ? strlen(word) : 0;
  return found;
}

bool
ph_scan_at_number(const PhScanner* scanner)
{
  return ph_is_digit(scanner->at[scanner->at[0] == '.']);
}

static size_t
count_digits(const char* text)
{
  return strspn(text, "0123456789");
}

bool
ph_scan_number(PhScanner* scanner, PhComma comma, double* value)
{
  if (!ph_scan_at_number(scanner)) {
    return ph_scan_fail(scanner, "a number is missing; put one here");
  }

  const size_t whole = count_digits(scanner->at);
  char* end = scanner->at + whole;
  if (comma != PH_COMMA_SEPARATES && *end == ',' && ph_is_digit(end[1])) {
    if (comma == PH_COMMA_DECIMAL_IF_CLEAR && whole <= 3 &&
        *scanner->at != '0' && count_digits(end + 1) == 3) {
      scanner->at = end;
      return ph_scan_fail(scanner,
                          "this comma could mark thousands or decimals; use a "
                          "decimal point, or leave it out");
    }
    *end = '.';
  }
  if (*end == '.') {
    end += 1 + count_digits(end + 1);
  }
  if (*end == 'e') {
    char* const exponent = end + 1 + (end[1] == '-' || end[1] == '+');
    end = ph_is_digit(*exponent) ? exponent + count_digits(exponent) : end;
  }

  // The number is cut off from what follows, or 0x1 would be hexadecimal.
  const char after = *end;
  *end = '\0';
  *value = ph_read_double(scanner->at);
  *end = after;
  if (!isfinite(*value)) {
    return ph_scan_fail(scanner,
                        "this number is too large; check its exponent");
  }
  scanner->at = end;
  return !ph_scan_at_number(scanner) ||
         ph_scan_fail(scanner,
                      "this number has two decimal marks; keep one of them");
}
