host_lilv_dep = dependency(
  'lilv-0',
  include_type: 'system',
  required: get_option('tests'),
  disabler: true,
)

# The benchmark uses this host too.
plugin_host_dep = declare_dependency(
  link_with: static_library(
    'host',
    files('host.c'),
    dependencies: [host_lilv_dep, lv2_dep, m_dep],
    include_directories: root_inc,
  ),
  dependencies: [host_lilv_dep, lv2_dep, m_dep],
  include_directories: root_inc,
)

rig_dep = declare_dependency(
  link_with: static_library(
    'rig',
    files('programme.c', 'rig.c'),
    dependencies: [plugin_host_dep, ports_dep, support_dep],
  ),
  dependencies: [plugin_host_dep, ports_dep, support_dep],
)

plugin_test_env = {
  'LV2_PATH': bundle_lv2_path,
  'SOURCE_ROOT': meson.project_source_root(),
}

foreach name : [
  'accuracy',
  'auto_gain',
  'blocks',
  'bursts',
  'clicks',
  'delta',
  'faults',
  'latency',
  'meter',
  'overdrive',
  'path',
  'ports',
  'presets',
  'readings',
]
  test(
    name,
    executable(
      'test_' + name,
      'test_@0@.c'.format(name),
      dependencies: [rig_dep, dependency('threads')],
    ),
    depends: bundle,
    env: plugin_test_env,
    suite: 'plugin',
    timeout: 600,
  )
endforeach

test(
  'realtime',
  executable(
    'test_realtime',
    files('guard.c', 'test_realtime.c'),
    c_args: '-D_GNU_SOURCE',
    dependencies: [rig_dep, dependency('threads'), cc.find_library('dl', required: false)],
    export_dynamic: true,
  ),
  depends: bundle,
  env: plugin_test_env,
  suite: 'plugin',
  timeout: 600,
)

test(
  'allocation',
  executable(
    'test_allocation',
    'test_allocation.c',
    objects: plugin_module.extract_all_objects(recursive: false),
    dependencies: [inline_dep, lv2_dep, ports_dep, support_dep],
    link_args: '-Wl,--wrap=malloc,--wrap=calloc,--wrap=aligned_alloc,--wrap=free',
  ),
  suite: 'plugin',
  timeout: 300,
)

test(
  'bundle',
  find_program('bundle.sh'),
  depends: bundle,
  env: plugin_test_env,
  suite: 'plugin',
  timeout: 300,
)

subdir('inline')
subdir('ui')
if build_cli
  command_test_env = plugin_test_env + {'POLYHARM': polyharm_exe.full_path()}
  subdir('hosts')
endif
