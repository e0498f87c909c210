chart_lib = static_library(
  'polyharm-chart',
  files(
    'axis.c',
    'chart.c',
    'format.c',
    'frame.c',
    'legend.c',
    'series.c',
    'text.c',
    'theme.c',
  ),
  dependencies: [m_dep, cairo_dep],
  gnu_symbol_visibility: 'hidden',
  include_directories: root_inc,
  pic: true,
)

chart_dep = declare_dependency(
  link_with: chart_lib,
  dependencies: [m_dep, cairo_dep],
  include_directories: root_inc,
)
