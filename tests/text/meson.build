foreach name, sources : {'format': [], 'function': [], 'parse': ['fuzz/text.c']}
  test(
    name,
    executable(
      'test_' + name,
      ['test_' + name + '.c'] + sources,
      dependencies: [core_dep, support_dep],
    ),
    suite: 'text',
    timeout: 300,
  )
endforeach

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
