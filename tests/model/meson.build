model_support = static_library(
  'model-support',
  files('devices.c', 'signals.c'),
  dependencies: [model_dep, support_dep],
)

foreach name : ['design', 'fit_pair', 'fit_sine', 'imd']
  test(
    name,
    executable(
      'test_' + name,
      'test_' + name + '.c',
      dependencies: [model_dep, support_dep],
      link_with: model_support,
    ),
    suite: 'model',
    timeout: 600,
  )
endforeach

if build_cli
  test(
    'outside_devices',
    find_program('accuracy.sh'),
    args: polyharm_exe,
    suite: 'hosts',
    timeout: 900,
  )
endif
