core_test_lib = static_library(
  'core_test',
  files('faint.c', 'quadrature.c', 'rig.c', 'table_one.c'),
  dependencies: [core_dep, support_dep],
)

foreach name : [
  'aliasing',
  'closed_form',
  'engine',
  'etap',
  'filter',
  'generator',
  'ideal',
  'kernels',
  'monitor',
  'poly',
  'predictor',
  'pulse',
  'rounding',
  'table_audio',
]
  test(
    name,
    executable(
      'test_' + name,
      'test_' + name + '.c',
      link_with: core_test_lib,
      dependencies: [core_dep, support_dep],
    ),
    suite: 'core',
    timeout: 600,
  )
endforeach
