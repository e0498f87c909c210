// Dragging the EQs on their graphs, judged by the engine's audio.

#include "plugin/ui/editor/drag.h"
#include "tests/plugin/ui/print.h"
#include "tests/plugin/ui/rig.h"
#include "tests/support/runner.h"

#include <math.h>

#define TONE_DB (-12.0)

static PhPointer
on_handle(TestRig* rig, int band)
{
  const PhBandHandle handle = ph_band_handle(&rig->editor.state, band);
  PhPointer at =
    test_rig_on_graph(rig, ph_band_eq(band), handle.freq_hz, handle.gain_db);
  at.x = ph_drag_handle(&rig->editor, band).x;
  return at;
}

// At its own frequency a shelf has half of its gain. The other bands have all
// of the gain that their handles show.
START_TEST(a_dragged_band_gives_the_gain_where_it_is_dropped)
{
  const int position = _i % PH_EQ_BANDS;
  const bool shelf =
    position == PH_EQ_LOW_SHELF || position == PH_EQ_HIGH_SHELF;
  TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, "source=1 tone_freq=700");
  const PhPointer from = on_handle(rig, _i);
  test_rig_drag_to(rig, from,
                   test_rig_on_graph(rig, ph_band_eq(_i), 700.0, 6.0));
  ASSERT_NEAR(rig->inputs[ph_band(_i).freq], 700.0, 0.0);

  test_rig_run(rig, 1.6);
  const double gain_db = test_rig_output(rig, PH_OUT_MEAS_H1, 0) - TONE_DB;
  ASSERT_NEAR(gain_db, shelf ? 3.0 : 6.0, 0.05);

  // Away from the handle, the line is drawn at the gain that the audio has.
  test_rig_set(rig, "tone_freq=1200");
  test_rig_run(rig, 1.2);
  const PhPointer at =
    test_rig_on_graph(rig, ph_band_eq(_i), 1200.0,
                      test_rig_output(rig, PH_OUT_MEAS_H1, 0) - TONE_DB);
  ck_assert_int_gt(
    test_brightest(&rig->editor, (PhRect){at.x, at.y - 1.0, 1.0, 2.0}), 200);

  test_rig_double_click(rig, on_handle(rig, _i));
  float defaults[PH_INPUT_COUNT];
  ph_inputs_reset(defaults);
  defaults[PH_IN_SOURCE] = 1.0F;
  defaults[PH_IN_TONE_FREQ] = 1200.0F;
  ck_assert_mem_eq(rig->inputs, defaults, sizeof(defaults));
  test_rig_free(rig);
}
END_TEST

START_TEST(the_wheel_sets_the_q_of_the_nearest_band_and_shows_its_knobs)
{
  TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, "post_bell3_gain=5");
  const int band = PH_EQ_BANDS + PH_EQ_BELL_3;
  const PhInput q = ph_band(band).q;
  const PhLayout* const layout = &rig->editor.layout;
  ph_editor_scroll(&rig->editor, 6, on_handle(rig, band));
  ASSERT_NEAR(rig->inputs[q], 2.0F * ph_input_control(q)->initial, 0.01);
  ck_assert(ph_layout_shows(layout, ph_layout_control(layout, q)));
  ck_assert_int_eq(rig->writes, 1);
  test_rig_free(rig);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("eq");
  tcase_add_loop_test(tests, a_dragged_band_gives_the_gain_where_it_is_dropped,
                      0, PH_EQ_COUNT * PH_EQ_BANDS);
  tcase_add_test(tests,
                 the_wheel_sets_the_q_of_the_nearest_band_and_shows_its_knobs);
  return test_run("eq", tests);
}
