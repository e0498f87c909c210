jansson_dep = dependency('jansson', include_type: 'system')
mpg123_dep = dependency('libmpg123', include_type: 'system')
ogg_dep = dependency('ogg', include_type: 'system')
sndfile_dep = dependency('sndfile', include_type: 'system')

# The folders below add to both lists.
cli_deps = [core_dep, model_dep, jansson_dep, mpg123_dep, ogg_dep, sndfile_dep]
cli_sources = files(
  'args.c',
  'audio/aiff.c',
  'audio/au.c',
  'audio/bytes.c',
  'audio/caf.c',
  'audio/chunks.c',
  'audio/container.c',
  'audio/decoder.c',
  'audio/doubts.c',
  'audio/flac.c',
  'audio/format.c',
  'audio/id3.c',
  'audio/input.c',
  'audio/metadata.c',
  'audio/mpeg.c',
  'audio/ogg.c',
  'audio/quantise.c',
  'audio/reader.c',
  'audio/sample_format.c',
  'audio/scan.c',
  'audio/speakers.c',
  'audio/vorbis_comment.c',
  'audio/wav.c',
  'audio/writer.c',
  'base/descriptor.c',
  'base/escape.c',
  'commands.c',
  'compare.c',
  'compare_file.c',
  'comparison.c',
  'engine.c',
  'groups.c',
  'help.c',
  'measure.c',
  'message.c',
  'outfile.c',
  'parse.c',
  'predict.c',
  'progress.c',
  'render.c',
  'report/echo.c',
  'report/harmonics.c',
  'report/json.c',
  'report/limits.c',
  'report/notes.c',
  'report/table.c',
  'setup.c',
  'tone.c',
)

subdir('model')
subdir('plot')
subdir('preset')

cli_dep = declare_dependency(
  link_with: static_library('cli', cli_sources, dependencies: cli_deps),
  dependencies: cli_deps,
)

polyharm_exe = executable(
  'polyharm',
  'main.c',
  dependencies: cli_dep,
  install: true,
)

# The manual is printed by a program, which a cross build may be unable to run.
if meson.can_run_host_binaries()
  subdir('manual')
endif
