# One source, compiled for each instruction set. Only these files may use more
# than the architecture's baseline, and kernels.c asks the processor first.
kernel_sets = {'base': []}
if host_machine.cpu_family() == 'x86_64'
  kernel_sets += {
    'avx2': ['-mavx2', '-mfma'],
    'avx512': ['-mavx512f', '-mfma', '-mprefer-vector-width=512'],
  }
endif

kernel_sources = files(
  'curve.c',
  'fold.c',
  'mix.c',
  'set.c',
  'shape.c',
  'sinusoid.c',
  'steep.c',
)

kernel_libs = []
foreach name, flags : kernel_sets
  kernel_libs += static_library(
    'kernels_' + name,
    kernel_sources,
    c_args: flags + ['-DPH_KERNEL_SET=' + name, '-O3', '-ffp-contract=fast'],
    gnu_symbol_visibility: 'hidden',
    include_directories: root_inc,
    pic: true,
  )
endforeach
