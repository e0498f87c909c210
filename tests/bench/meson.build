soxr_dep = dependency('soxr', include_type: 'system', required: false)
if soxr_dep.found()
  executable(
    'bench',
    files('baseline.c', 'bench.c', 'subject.c'),
    c_args: ['-O3', '-ffp-contract=fast'],
    dependencies: [core_dep, plugin_host_dep, soxr_dep, support_dep],
  )
endif

executable(
  'accuracy',
  'accuracy.c',
  dependencies: core_test_dep,
)
