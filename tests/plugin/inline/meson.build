if not inline_dep.found()
  subdir_done()
endif

race_args = []
if get_option('b_sanitize') == 'none'
  if cc.links('int main(void) { return 0; }', args: '-fsanitize=thread')
    race_args = ['-fsanitize=thread', '-g']
  else
    warning('No ThreadSanitizer: the inline display is tested without it')
  endif
endif

# Both threads' code is compiled again here, for the sanitizer to see
test(
  race_args.length() > 0 ? 'strip_tsan' : 'strip',
  find_program('fixed_addresses.sh'),
  args: executable(
    'test_strip',
    files(
      '../../../plugin/connections.c',
      '../../../plugin/shaper.c',
      '../../../plugin/strip.c',
      'test_strip.c',
    ) + inline_sources,
    c_args: race_args + ['-DPH_INLINE_DISPLAY'],
    link_args: race_args,
    dependencies: [
      chart_dep,
      dependency('threads'),
      lv2_dep,
      ports_dep,
      support_dep,
    ],
  ),
  env: font_env + {'TSAN_OPTIONS': 'halt_on_error=1'},
  suite: 'ui',
  timeout: 600,
)
