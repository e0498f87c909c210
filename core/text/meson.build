text_sources = files(
  'expression.c',
  'format.c',
  'formula.c',
  'function.c',
  'list.c',
  'polynomial.c',
  'scanner.c',
  'suggest.c',
  'unicode.c',
  'unit.c',
)
core_sources += text_sources
