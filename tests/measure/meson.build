foreach name : ['clipping', 'meter', 'steady', 'weighting']
  test(
    name,
    executable(
      'test_' + name,
      'test_' + name + '.c',
      dependencies: [core_dep, support_dep],
    ),
    suite: 'core',
    timeout: 300,
  )
endforeach
