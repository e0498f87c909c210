core_sources += files(
  'control_text.c',
  'controls.c',
  'settings.c',
)
