core_test_sources += files('fuzz/text.c')

core_tests += files(
  'test_format.c',
  'test_function.c',
  'test_parse.c',
)

# Built only on request, by a compiler that has libFuzzer. See fuzz/text.c.
if cc.get_id() == 'clang'
  executable(
    'fuzz-text',
    ['fuzz/text.c'] + text_sources,
    c_args: '-fsanitize=fuzzer-no-link',
    link_args: '-fsanitize=fuzzer',
    dependencies: core_dep,
    build_by_default: false,
  )
endif
