# The rest run the command itself, with the bundle's presets and the manual.
if build_plugin and meson.can_run_host_binaries()
  shell_lib = static_library(
    'cli-shell',
    files('picture.c', 'shell.c', 'sound.c'),
    dependencies: [cli_dep, support_dep],
  )

  foreach name : [
    'input',
    'measure',
    'modelling',
    'output',
    'predict',
    'samples',
    'usage',
  ]
    test(
      name,
      executable(
        'test_' + name,
        'test_@0@.c'.format(name),
        dependencies: [cli_dep, plugin_host_dep, support_dep],
        link_with: shell_lib,
      ),
      depends: [bash_completion, bundle, man_page, polyharm_exe],
      env: font_env + {
        'COMPLETION': bash_completion.full_path(),
        'LV2_PATH': bundle_lv2_path,
        'MAN_PAGE': man_page.full_path(),
        'POLYHARM': polyharm_exe.full_path(),
      },
      suite: 'cli',
      timeout: 600,
    )
  endforeach
endif
