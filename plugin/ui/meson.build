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
      'editor/actions.c',
      'editor/arrange.c',
      'editor/commands.c',
      'editor/drag.c',
      'editor/editor.c',
      'editor/entry.c',
      'editor/help.c',
      'editor/keys.c',
      'editor/layout.c',
      'editor/pointer.c',
      'editor/text_field.c',
      'editor/typed.c',
      'state/bands.c',
      'state/bar_edit.c',
      'state/bend.c',
      'state/curve_edit.c',
      'state/headroom.c',
      'state/history.c',
      'state/state.c',
      'state/readings.c',
      'state/status.c',
      'state/trend.c',
      'state/values.c',
      'view/bars.c',
      'view/controls.c',
      'view/curve.c',
      'view/eq_graph.c',
      'view/formula.c',
      'view/meters.c',
      'view/overlays.c',
      'view/style.c',
      'view/view.c',
    ),
    dependencies: [chart_dep, ports_dep],
    gnu_symbol_visibility: 'hidden',
    pic: true,
  ),
  dependencies: [chart_dep, ports_dep],
)

bundle_files += shared_module(
  'polyharm_ui',
  files(
    'lv2.c',
    'x11/clipboard.c',
    'x11/connection.c',
    'x11/events.c',
    'x11/window.c',
  ),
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
