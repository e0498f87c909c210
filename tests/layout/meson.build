test(
  'includes',
  find_program('includes.sh'),
  env: {'SOURCE_ROOT': meson.project_source_root()},
  suite: 'layout',
)

# The headers name every library that the plugin and the command use.
if build_cli and build_plugin and build_ui
  test(
    'headers',
    find_program('headers.sh'),
    args: [meson.project_build_root(), cc.cmd_array()],
    env: {'SOURCE_ROOT': meson.project_source_root()},
    suite: 'layout',
    timeout: 300,
  )
endif
