support_dep = declare_dependency(
  link_with: static_library(
    'support',
    files(
      'random.c',
      'reference.c',
      'runner.c',
    ),
    dependencies: [check_dep, m_dep],
    include_directories: root_inc,
  ),
  dependencies: [check_dep, m_dep],
  include_directories: root_inc,
)
