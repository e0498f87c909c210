# Fontconfig keeps its settings until exit, behind offsets that LSan cannot follow.
font_leaks = 'suppressions=' + meson.current_source_dir() / 'leaks.supp'
font_env = {'LSAN_OPTIONS': font_leaks + ':print_suppressions=0'}

foreach name : ['axis', 'drawing']
  test(
    name,
    executable(
      'test_' + name,
      'test_' + name + '.c',
      dependencies: [chart_dep, support_dep],
    ),
    env: font_env,
    suite: 'chart',
    timeout: 300,
  )
endforeach
