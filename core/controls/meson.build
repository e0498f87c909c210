core_sources += files(
  'control_text.c',
  'controls.c',
  'inputs.c',
  'outputs.c',
  'settings.c',
)
