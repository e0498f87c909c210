configure_file(
  output: 'bundle_dir.h',
  configuration: {
    'PH_BUNDLE_DIR': '"@0@"'.format(
      build_plugin ? bundle_install_dir : '/usr/lib/lv2/polyharm.lv2',
    ),
  },
)

cli_deps += [
  dependency('lilv-0', version: '>= 0.24.0', include_type: 'system'),
  dependency('lv2', include_type: 'system'),
  dependency('serd-0', include_type: 'system'),
  dependency('sord-0', include_type: 'system'),
]

cli_sources += files(
  'carla.c',
  'convert.c',
  'index.c',
  'list.c',
  'load.c',
  'save.c',
  'turtle.c',
  'values.c',
)
