if get_option('inline_display').disabled() or not cairo_dep.found()
  subdir_done()
endif

inline_sources = files('display.c', 'picture.c')

inline_dep = declare_dependency(
  link_with: static_library(
    'polyharm-inline',
    inline_sources,
    dependencies: [core_dep, chart_dep],
    gnu_symbol_visibility: 'hidden',
    pic: true,
  ),
  compile_args: '-DPH_INLINE_DISPLAY',
  dependencies: [core_dep, chart_dep],

  # Cairo and fontconfig keep global caches, and are not safe to unload.
  link_args: cc.get_supported_link_arguments('-Wl,-z,nodelete'),
)

manifest_parts += files('../../ttl/ui_inline.ttl')
