foreach name : ['ardour', 'offline']
  test(
    name,
    find_program(name + '.sh'),
    depends: [bundle, polyharm_exe],
    env: command_test_env,
    suite: 'hosts',
    timeout: 900,
  )
endforeach
