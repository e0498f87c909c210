check_dep = dependency(
  'check',
  include_type: 'system',
  required: get_option('tests'),
)
if not check_dep.found()
  subdir_done()
endif

support_dep = declare_dependency(
  link_with: static_library(
    'support',
    files('support/random.c', 'support/reference.c', 'support/runner.c'),
    dependencies: [check_dep, m_dep],
    include_directories: root_inc,
  ),
  dependencies: [check_dep, m_dep],
  include_directories: root_inc,
)

subdir('core')
subdir('text')
subdir('measure')
subdir('model')
if cairo_dep.found()
  subdir('chart')
endif
if build_plugin
  subdir('plugin')
  subdir('ui')
  subdir('bench')
endif
if build_cli
  subdir('cli')
endif
if build_cli and build_plugin
  subdir('released')

  # The manual's examples use other projects' plugins.
  test(
    'manual',
    find_program('manual.sh'),
    depends: [bundle, polyharm_exe],
    env: command_test_env,
    suite: 'hosts',
    timeout: 1800,
  )
endif
