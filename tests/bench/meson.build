soxr_dep = dependency('soxr', include_type: 'system', required: false)
if soxr_dep.found()
  subject_dep = declare_dependency(
    link_with: static_library(
      'subject',
      files('baseline.c', 'subject.c'),
      c_args: ['-O3', '-ffp-contract=fast'],
      dependencies: [core_dep, rig_dep, soxr_dep],
    ),
    dependencies: [core_dep, rig_dep, soxr_dep],
  )
  executable('speed', files('inputs.c', 'speed.c'), dependencies: subject_dep)
  executable('peers', files('peers.c'), dependencies: subject_dep)
endif

executable(
  'accuracy',
  'accuracy.c',
  dependencies: core_test_dep,
)
