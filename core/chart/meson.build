chart_lib = static_library(
  'polyharm-chart',
  files(
    'axis.c',
    'chart.c',
    'frame.c',
    'legend.c',
    'series.c',
    'text.c',
    'theme.c',
  ),
  dependencies: [core_dep, cairo_dep],
  gnu_symbol_visibility: 'hidden',
  include_directories: root_inc,
  pic: true,
)

chart_dep = declare_dependency(
  link_with: chart_lib,
  dependencies: [core_dep, cairo_dep],
  include_directories: root_inc,
)
