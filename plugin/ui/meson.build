x11_dep = dependency('x11', include_type: 'system', required: get_option('ui'))
build_ui = x11_dep.found() and cairo_dep.found()
if not build_ui
  subdir_done()
endif

# All that needs no display, which is what most of the tests link.
editor_dep = declare_dependency(
  link_with: static_library(
    'editor',
    files(
      'actions.c',
      'editor.c',
      'harmonics.c',
      'help.c',
      'keys.c',
      'layout.c',
      'model.c',
      'pointer.c',
      'status.c',
      'style.c',
      'values.c',
      'view.c',
      'view_bars.c',
      'view_formula.c',
      'view_readings.c',
      'view_transfer.c',
      'widgets.c',
    ),
    dependencies: [chart_dep, ports_dep],
    gnu_symbol_visibility: 'hidden',
    pic: true,
  ),
  dependencies: [chart_dep, ports_dep],
)

bundle_files += shared_module(
  'polyharm_ui',
  files('connection.c', 'lv2.c', 'x11.c', 'x11_input.c'),
  dependencies: [editor_dep, lv2_dep, x11_dep],
  gnu_symbol_visibility: 'hidden',
  install: true,
  install_dir: bundle_install_dir,

  # Cairo and fontconfig keep global caches, and are not safe to unload.
  link_args: bundle_link_args + cc.get_supported_link_arguments(
    '-Wl,-z,nodelete',
  ) + ['-Wl,--version-script=' + meson.current_source_dir() / 'exports.map'],
  link_depends: 'exports.map',
  name_prefix: '',
  name_suffix: 'so',
)

add_languages('c', native: true)
bundle_files += custom_target(
  'ui.ttl',
  output: 'ui.ttl',
  command: executable(
    'write_ui',
    port_table_sources + files('../../ttl/ui_write.c'),
    dependencies: meson.get_compiler('c', native: true).find_library(
      'm',
      required: false,
    ),
    include_directories: root_inc,
    native: true,
  ),
  capture: true,
  install: true,
  install_dir: bundle_install_dir,
)

manifest_parts += files('../../ttl/ui_manifest.ttl')
