cli_sources += files(
  'child.c',
  'device.c',
  'lv2.c',
  'lv2_find.c',
  'lv2_host.c',
  'lv2_ports.c',
  'program.c',
)

jack_dep = dependency(
  'jack',
  include_type: 'system',
  required: get_option('jack'),
)
if jack_dep.found()
  cli_sources += files('jack.c', 'jack_client.c')
  cli_deps += [jack_dep, declare_dependency(compile_args: '-DCLI_HAS_JACK')]
endif
