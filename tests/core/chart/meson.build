# Fontconfig keeps its settings until exit, behind offsets that LSan cannot follow.
font_leaks = 'suppressions=' + meson.current_source_dir() / 'leaks.supp'
font_env = {'LSAN_OPTIONS': font_leaks + ':print_suppressions=0'}

core_test_deps += [chart_dep]
core_tests += files(
  'test_axis.c',
  'test_drawing.c',
)
