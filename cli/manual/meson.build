manual_generator = executable('generate', 'generate.c', dependencies: cli_dep)

man_page = custom_target(
  output: 'polyharm.1',
  command: [manual_generator, 'man'],
  capture: true,
  install: true,
  install_dir: get_option('mandir') / 'man1',
)

bash_completion = custom_target(
  output: 'polyharm',
  command: [manual_generator, 'bash'],
  capture: true,
  install: true,
  install_dir: get_option('datadir') / 'bash-completion' / 'completions',
)
