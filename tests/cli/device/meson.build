subdir('bundles/fixture.lv2')

send_exe = executable('send', 'send.c', dependencies: cli_dep)
device_env = {
  'JACK_LOOP': meson.current_source_dir() / 'jack_loop.sh',
  'LV2_PATH': meson.current_build_dir() / 'bundles',
  'POLYHARM': polyharm_exe.full_path(),
  'SEND': send_exe.full_path(),
}

device_tests = {'lv2': 'cli', 'program': 'cli'}
if jack_dep.found()
  device_tests += {'jack': 'hosts'}
endif

foreach name, suite : device_tests
  test(
    name,
    executable(
      'test_' + name,
      files('reply.c', 'test_@0@.c'.format(name)),
      dependencies: [cli_dep, support_dep],
      link_with: cli_test_lib,
    ),
    depends: [fixture_plugin, send_exe],
    env: device_env,
    suite: suite,
    timeout: 600,
  )
endforeach

test(
  'plugins',
  find_program('plugins.sh'),
  depends: [polyharm_exe, send_exe],
  env: command_test_env + device_env,
  suite: 'hosts',
  timeout: 600,
)
