# One source, compiled for each instruction set. Only these files may use more
# than the architecture's baseline, and kernels.c asks the processor first.
kernel_sets = {'base': []}
if host_machine.cpu_family() == 'x86_64'
  kernel_sets += {
    'avx2': ['-mavx2', '-mfma'],
    'avx512': ['-mavx512f', '-mfma', '-mprefer-vector-width=512'],
  }
endif

# These are also compiled in double precision: see real.h.
real_kernel_sources = files('curve.c', 'fold.c', 'upsample.c')

kernel_sources = real_kernel_sources + files(
  'antialias.c',
  'crossings.c',
  'decimate.c',
  'eq.c',
  'mix.c',
  'set.c',
  'shape.c',
  'sinusoid.c',
)

kernel_libs = []
foreach name, flags : kernel_sets
  foreach wide, sources : {'0': kernel_sources, '1': real_kernel_sources}
    kernel_libs += static_library(
      'kernels_@0@_@1@'.format(name, wide),
      sources,
      c_args: flags + [
        '-DPH_KERNEL_SET=' + name,
        '-DPH_KERNEL_WIDE=' + wide,
        '-O3',
        '-ffp-contract=fast',
      ],
      gnu_symbol_visibility: 'hidden',
      include_directories: root_inc,
      pic: true,
    )
  endforeach
endforeach
