project(
  'polyharm',
  'c',
  version: '0.4.0',
  license: 'ISC',
  meson_version: '>= 0.61.0',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=3'],
)

cc = meson.get_compiler('c')

add_project_arguments(
  '-D_XOPEN_SOURCE=700',
  '-D_FILE_OFFSET_BITS=64',
  '-DPH_VERSION="@0@"'.format(meson.project_version()),
  cc.get_supported_arguments(
    '-Wconversion',
    '-Wdouble-promotion',
    '-Wformat=2',
    '-Wmissing-prototypes',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
    '-fno-math-errno',
  ),
  language: 'c',
)

# Every include is written from the top: "core/math/poly.h".
root_inc = include_directories('.')
m_dep = cc.find_library('m', required: false)

build_cli = not get_option('cli').disabled()
build_plugin = not get_option('plugin').disabled()

cairo_dep = dependency(
  'cairo',
  include_type: 'system',
  required: (
    build_cli
    or get_option('ui').enabled()
    or get_option('inline_display').enabled()
  ),
)

subdir('core')
if build_plugin
  subdir('plugin')
endif
if build_cli
  subdir('cli')
endif
subdir('tests')
