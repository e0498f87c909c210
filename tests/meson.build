check_dep = dependency(
  'check',
  include_type: 'system',
  required: get_option('tests'),
)
if not check_dep.found()
  subdir_done()
endif

fs = import('fs')

subdir('support')
subdir('layout')
subdir('core')
if build_plugin
  subdir('plugin')
  subdir('bench')
endif
if build_cli and build_plugin and meson.can_run_host_binaries()
  subdir('cli')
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
