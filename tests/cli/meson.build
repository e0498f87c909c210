# These run the command itself, with the bundle's presets and the manual.
cli_tests = files(
  'test_fit.c',
  'test_input.c',
  'test_measure.c',
  'test_metadata.c',
  'test_modelling.c',
  'test_output.c',
  'test_path_options.c',
  'test_predict.c',
  'test_probing.c',
  'test_recordings.c',
  'test_samples.c',
  'test_usage.c',
  'test_whole.c',
)
subdir('preset')

cli_test_lib = static_library(
  'cli_test',
  files(
    'picture.c',
    'shell.c',
    'sound.c',
  ),
  dependencies: [cli_dep, support_dep],
)

foreach source : cli_tests
  test(
    fs.stem(source).substring(5), # What follows "test_"
    executable(
      fs.stem(source),
      source,
      dependencies: [cli_dep, rig_dep],
      link_with: cli_test_lib,
    ),
    depends: [bash_completion, bundle, man_page, polyharm_exe],
    env: command_test_env + font_env + {
      'COMPLETION': bash_completion.full_path(),
      'MAN_PAGE': man_page.full_path(),
    },
    suite: 'cli',
    timeout: 600,
  )
endforeach

subdir('device')
