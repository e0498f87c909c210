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
