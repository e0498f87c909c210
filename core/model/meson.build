model_dep = declare_dependency(
  link_with: static_library(
    'polyharm-model',
    files('imd.c'),
    dependencies: core_dep,
  ),
  dependencies: core_dep,
)
