core_tests += files(
  'test_closed_form.c',
  'test_etap.c',
  'test_poly.c',
  'test_pulse.c',
)
