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
