# Each folder adds to both lists, and includes headers only from those before it.
cli_deps = [core_dep, fit_dep]
cli_sources = files('commands.c')
subdir('base')
subdir('preset')
subdir('options')
subdir('audio')
subdir('device')
subdir('analysis')
subdir('report')
subdir('plot')
subdir('commands')

cli_dep = declare_dependency(
  link_with: static_library('cli', cli_sources, dependencies: cli_deps),
  dependencies: cli_deps,
)

polyharm_exe = executable(
  'polyharm',
  'main.c',
  dependencies: cli_dep,
  install: true,
)

# The manual is printed by a program, which a cross build may be unable to run.
if meson.can_run_host_binaries()
  subdir('manual')
endif
