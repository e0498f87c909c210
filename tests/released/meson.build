foreach name, pins : {
  'harmonics': '0.2/harmonics.jsonl',
  'interface': '0.2/interface.txt',
}
  test(
    'released_' + name,
    find_program(name + '.sh'),
    args: meson.current_source_dir() / pins,
    depends: [bundle, polyharm_exe],
    env: command_test_env,
    # lv2apply, which gives the latency, cannot load a plugin built for ASan.
    suite: name == 'interface' ? ['released', 'unsanitised'] : 'released',
    timeout: 600,
  )
endforeach
