steady_dep = declare_dependency(
  link_with: static_library(
    'polyharm-steady',
    files('census.c', 'excerpt.c', 'run.c', 'steady.c'),
    dependencies: core_dep,
  ),
  dependencies: core_dep,
)
