if not build_ui
  subdir_done()
endif

editor_rig = static_library(
  'editor_rig',
  files('rig.c'),
  dependencies: [editor_dep, support_dep],
)

foreach name, extra : {
  'bars': files('print.c'),
  'ceiling': [],
  'controls': [],
  'curve': files('print.c'),
  'entry': [],
  'eq': files('print.c'),
  'history': [],
  'layout': files('print.c'),
  'view': files('print.c'),
}
  test(
    'ui_' + name,
    executable(
      'test_' + name,
      ['test_' + name + '.c', extra],
      link_with: editor_rig,
      dependencies: [editor_dep, support_dep],
    ),
    env: font_env,
    suite: 'ui',
    timeout: 600,
  )
endforeach

# This needs Xvfb but is not in the suite of hosts, so that ASan runs it too.
test(
  'window',
  executable(
    'test_window',
    files('server.c', 'test_window.c'),
    dependencies: [
      cc.find_library('dl', required: false),
      editor_dep,
      lv2_dep,
      support_dep,
      x11_dep,
    ],
  ),
  depends: bundle,
  env: font_env + {'PH_UI_BINARY': bundle_build_dir / 'polyharm_ui.so'},
  suite: 'ui',
  timeout: 600,
)

test(
  'window_in_jalv',
  find_program('jalv.sh'),
  args: executable('locate', 'locate.c', dependencies: editor_dep),
  depends: bundle,
  env: {'LV2_PATH': bundle_lv2_path},
  suite: 'hosts',
  timeout: 900,
)

test(
  'without_a_window',
  find_program('options.sh'),
  args: [meson.project_source_root(), bundle_lv2_path],
  depends: bundle,
  suite: 'hosts',
  timeout: 900,
)
