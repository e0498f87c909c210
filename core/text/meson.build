text_sources = files(
  'format.c',
  'formula.c',
  'list.c',
  'polynomial.c',
  'scanner.c',
  'suggest.c',
  'unicode.c',
  'unit.c',
)
