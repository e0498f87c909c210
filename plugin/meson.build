lv2_dep = dependency('lv2', version: '>= 1.18.0', include_type: 'system')

lv2_dir = get_option('lv2dir')
if lv2_dir == ''
  lv2_dir = 'lib' / 'lv2' # Hosts do not look in Meson's libdir
endif
bundle_install_dir = get_option('prefix') / lv2_dir / 'polyharm.lv2'

# The build folder holds a whole bundle too: LV2_PATH=BUILD/lv2.
bundle_lv2_path = meson.project_build_root() / 'lv2'
bundle_build_dir = bundle_lv2_path / 'polyharm.lv2'

# A symbol that is bound lazily would be looked up on the audio thread.
bundle_link_args = cc.get_supported_link_arguments(
  '-Wl,-z,now',
  '-Wl,-z,relro',
  '-Wl,--exclude-libs,ALL',
)

ports_dep = declare_dependency(
  link_with: static_library(
    'ports',
    files('ports.c'),
    dependencies: core_dep,
    gnu_symbol_visibility: 'hidden',
    pic: true,
  ),
  dependencies: core_dep,
)

# The programs that write the Turtle run on the build machine, and compile these.
port_table_sources = files(
  '../core/controls/controls.c',
  '../core/controls/inputs.c',
  '../core/controls/outputs.c',
  'ports.c',
)

# The optional parts add to these. Each installs its own files.
bundle_files = []
manifest_parts = files('../ttl/manifest.ttl')
inline_dep = dependency('', required: false)
subdir('ui')
subdir('inline')
subdir('package')

plugin_module = shared_module(
  'polyharm',
  files('connections.c', 'descriptors.c', 'meter.c', 'shaper.c', 'strip.c'),
  dependencies: [inline_dep, lv2_dep, ports_dep],
  gnu_symbol_visibility: 'hidden',
  install: true,
  install_dir: bundle_install_dir,
  link_args: bundle_link_args,
  name_prefix: '',
  name_suffix: 'so',
)
bundle_files += plugin_module

version_parts = meson.project_version().split('.')
bundle_files += configure_file(
  input: '../ttl/polyharm.ttl.in',
  output: 'polyharm.ttl',
  configuration: {'MINOR': version_parts[1], 'MICRO': version_parts[2]},
  install_dir: bundle_install_dir,
)

add_languages('c', native: true)
writers = {}
foreach name : ['write_ports', 'write_preset']
  writer = executable(
    name,
    port_table_sources,
    files('../core/text/format.c', '../ttl' / name + '.c'),
    c_args: '-D_XOPEN_SOURCE=700',
    dependencies: meson.get_compiler('c', native: true).find_library(
      'm',
      required: false,
    ),
    include_directories: root_inc,
    native: true,
  )
  writers += {name: writer}
endforeach

bundle_files += custom_target(
  'ports.ttl',
  output: 'ports.ttl',
  command: writers['write_ports'],
  capture: true,
  install: true,
  install_dir: bundle_install_dir,
)

foreach name : [
  'bench-chebyshev-2',
  'bench-chebyshev-3',
  'bench-chebyshev-5',
  'bench-clean-tone',
  'bench-etap-example',
  'bench-pulse-low-pass',
  'bench-saw-low-pass',
  'bench-square',
  'bench-square-band-pass',
  'bench-thd-0.1',
  'bench-thd-1',
  'dark-fuzz',
  'exciter',
  'neutral',
  'soft-clip',
  'tanh-gentle',
  'tanh-hot',
  'valve',
  'warmer',
  'with-eq-bass-drive',
  'with-eq-mid-hump',
  'with-eq-sagging-fuzz',
  'with-eq-tape',
]
  bundle_files += custom_target(
    name + '.ttl',
    input: '..' / 'presets' / name + '.ttl',
    output: name + '.ttl',
    command: [writers['write_preset'], '@INPUT@'],
    capture: true,
    install: true,
    install_dir: bundle_install_dir,
  )
endforeach
manifest_parts += files('../presets/manifest.ttl')

bundle_files += custom_target(
  'manifest.ttl',
  input: manifest_parts,
  output: 'manifest.ttl',
  command: [find_program('cat'), '@INPUT@'],
  capture: true,
  install: true,
  install_dir: bundle_install_dir,
)

# Whatever loads the bundle from the build folder depends on this.
bundle = custom_target(
  'bundle',
  input: bundle_files,
  output: 'bundle.stamp',
  command: [files('assemble.sh'), bundle_build_dir, '@OUTPUT@', '@INPUT@'],
  build_by_default: true,
)
