test(
  'text',
  executable(
    'test_text',
    files('fuzz/text.c', 'test_text.c'),
    dependencies: [cli_dep, support_dep],
  ),
  suite: 'cli',
)

test(
  'steady',
  executable('test_steady', 'test_steady.c', dependencies: [steady_dep, support_dep]),
  suite: 'cli',
  timeout: 300,
)

# Built only on request, by a compiler that has libFuzzer. See fuzz/text.c.
if cc.get_id() == 'clang'
  executable(
    'fuzz-text',
    files(
      '../../cli/message.c',
      '../../cli/progress.c',
      '../../cli/text/formula.c',
      '../../cli/text/list.c',
      '../../cli/text/polynomial.c',
      '../../cli/text/scanner.c',
      '../../cli/text/unicode.c',
      '../../cli/text/value.c',
      '../../core/math/poly.c',
      'fuzz/text.c',
    ),
    c_args: '-fsanitize=fuzzer-no-link',
    link_args: '-fsanitize=fuzzer',
    dependencies: m_dep,
    include_directories: root_inc,
    build_by_default: false,
  )
endif
