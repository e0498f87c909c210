fixture_plugin = shared_module(
  'fixture',
  'fixture.c',
  dependencies: [dependency('lv2', include_type: 'system'), m_dep],
  name_prefix: '',
  # jalv loads it too, and has no sanitizer's library.
  override_options: ['b_sanitize=none'],
  c_args: '-fno-sanitize=all',
  link_args: '-fno-sanitize=all',
)
configure_file(input: 'manifest.ttl', output: 'manifest.ttl', copy: true)
