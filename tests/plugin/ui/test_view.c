// What the window shows of the host's values, and when it draws.

#include "plugin/ui/state/status.h"
#include "tests/plugin/ui/print.h"
#include "tests/plugin/ui/rig.h"
#include "tests/support/runner.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

// x - 0.4x³ at full scale has H1 0.7 and H3 0.1: a THD of 1/7
static const char* const sights[][2] = {
  {"source=1 tone_level=0 c3=-0.4",
   "Predicted THD|−16.90 dB|14.29 %|Measured THD|−16.90 dB|14.29 %|"
   "Difference|0.000 dB|THD+N|−16.90 dB|Frequency|997.00 Hz|"},
  {"source=1 tone_level=0 c3=-0.4", "|−3|1|2|−20|3|4|"},
  {"source=1 c0=0.5 c3=-0.4", "f(x) = |0.5| + |x| − 0.4|x|3|"},
  {"basis=1 c1=-1 c12=2", "f(x) = |−|T|1| + 2|T|12|"},
  {"c1=0", "f(x) = |0|"},
  {"mix=0.35", "Mix|35 %|"},
  {"source=1 c2=0.1", "THD is predicted from the settings alone"},
  {"source=1", "Difference|under the floor|"},
  {"source=0", "No signal|"},
  {"source=0", "Distortion|no signal|"},
  {"source=1 drive=13", "Past the limit|"},
  {"source=2", "Ideal THD|48.34 %|"},
  {"source=2", "the other two stop at 20 kHz"},
  {"source=7", "burst's peak level"},
  {"source=1 c3=0.1 tone_freq=15000",
   "Predicted THD|undefined|no harmonic in the band|"
   "Measured THD|undefined|no harmonic in the band|Difference|undefined|"},
  {"source=1 c3=0.1 tone_freq=15000", "THD undefined|No harmonic of this tone"},
  {"source=1 c1=0 c2=1", "Predicted THD|undefined|no fundamental|"},
  {"meter=0", "Meter off|"},
  {"source=1 meter=0", "Output|meter off|Distortion|meter off|"},
  {"enabled=0", "Bypassed|"},
  {"delta=1", "only what the distortion adds"},
};

START_TEST(the_window_says_what_is_so)
{
  TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, sights[_i][0]);
  test_rig_run(rig, 3.0);
  ASSERT_SAYS(test_print(&rig->editor)->all, sights[_i][1]);
  ck_assert_int_eq(rig->writes + rig->touches, 0);
  test_rig_free(rig);
}
END_TEST

START_TEST(on_music_it_opens_on_the_mix_and_nothing_is_blank)
{
  static const char* const shown[] = {
    "CURVE|",       "HARMONICS|",      "DRIVE|",           "Mix|100 %|",
    "Gain|0.0 dB|", "Playing|",        "Input|−6.0 dBFS|", "Held level|",
    "Recent peak|", "THD, held level|"};

  TestRig* const rig = test_rig_new(PH_PLUGIN_STEREO, "c3=-0.4");
  rig->input_amplitude = 0.5;
  test_rig_run(rig, 3.0);
  const char* const all = test_print(&rig->editor)->all;
  for (int i = 0; i < COUNT(shown); ++i) {
    ASSERT_SAYS(all, shown[i]);
  }
  ASSERT_SAYS(all, ph_words("Distortion|−%.1f dB|",
                            -test_rig_output(rig, PH_OUT_DISTORTION_DB, 0))
                     .text);
  ck_assert(!strstr(all, PH_DASH) && !strstr(all, "steady") &&
            !strstr(all, "c16") && !strstr(all, "Duty"));
  ASSERT_NEAR(rig->editor.trend.above_floor_db[PH_TREND_POINTS - 1],
              test_rig_output(rig, PH_OUT_DISTORTION_DB, 0) - PH_TREND_FLOOR_DB,
              1.0);
  test_rig_free(rig);
}
END_TEST

// A peak of -6 dBFS lies 54 dB along the meter's 66.
START_TEST(a_level_meter_holds_a_peak_for_a_while)
{
  TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, "");
  const PhRect row =
    ph_layout_find(&rig->editor.layout, PH_WIDGET_LEVEL, PH_OUT_DRIVEN_LEVEL)
      ->rect;
  const PhRect mark = {row.x + row.width * 54.0 / 66.0 - 3.0,
                       row.y + row.height / 2.0 + 5.0, 3.0, 3.0};
  rig->input_amplitude = 0.5;
  test_rig_run(rig, 0.05);
  rig->input_amplitude = 0.01;
  test_rig_run(rig, 2.0);
  ck_assert_int_gt(test_brightest(&rig->editor, mark), 200);
  test_rig_run(rig, 2.0);
  ck_assert_int_lt(test_brightest(&rig->editor, mark), 50);
  test_rig_free(rig);
}
END_TEST

START_TEST(every_entry_of_the_legend_is_explained)
{
  TestRig* const rig =
    test_rig_new(PH_PLUGIN_MONO, _i < PH_LEGEND_HELD ? "source=1" : "source=0");
  const PhWidget* const entry =
    ph_layout_find(&rig->editor.layout, PH_WIDGET_LEGEND, _i);
  ph_editor_motion(&rig->editor, test_rig_on(rig, entry));
  ASSERT_SAYS(
    test_print(&rig->editor)->all,
    ph_words("%s|Each %s is", entry->label, _i % 2 ? "mark" : "bar").text);
  test_rig_free(rig);
}
END_TEST

START_TEST(the_meter_shows_the_measured_half)
{
  TestRig* const rig = test_rig_new(PH_PLUGIN_METER, sights[0][0]);
  test_rig_run(rig, 2.0);
  const char* const all = test_print(&rig->editor)->all;
  ASSERT_SAYS(all, "THD|−16.90 dB|14.29 %|THD+N|");
  ASSERT_SAYS(all, "|−3|1|2|−20|3|4|");
  ASSERT_SAYS(all, "Fundamental|Auto|");
  ck_assert(!strstr(all, "Predicted"));

  test_rig_drag_bar(rig, 3, -40.0);
  ck_assert_int_eq(rig->writes, 0);
  test_rig_click(rig, test_rig_on_control(rig, PH_IN_FUNDAMENTAL));
  test_rig_type(rig, "1k\n");
  ASSERT_NEAR(rig->inputs[PH_IN_FUNDAMENTAL], 1000.0, 0.0);
  test_rig_free(rig);
}
END_TEST

static const char* const modes[][2] = {
  {"source=0", "tone_duty tone_shape burst_rate "
               "filter_freq filter_order filter_q "},
  {"source=1 filter=1", "tone_duty tone_shape burst_rate filter_q "},
  {"source=5 filter=2", "tone_shape burst_rate filter_order "},
  {"source=6 filter=2 meter=0", "tone_duty burst_rate filter_order channel "},
  {"source=7 filter=1", "filter_q "},
};

START_TEST(controls_that_do_nothing_are_idle)
{
  TestRig* const rig = test_rig_new(PH_PLUGIN_STEREO, modes[_i][0]);
  char idle[512] = "";
  for (int i = 0; i < PH_INPUT_COUNT; ++i) {
    const size_t used = strlen(idle);
    if (ph_band_of((PhInput)i) < 0 && i != PH_IN_BIAS_TIME &&
        ph_idle_reason(&rig->editor.state, (PhInput)i)) {
      snprintf(idle + used, sizeof(idle) - used, "%s ",
               ph_input_control((PhInput)i)->symbol);
    }
  }
  ck_assert_str_eq(idle, modes[_i][1]);
  test_rig_free(rig);
}
END_TEST

START_TEST(an_idle_control_is_dimmed)
{
  static const char* const causes[] = {"filter=1", "mix=0", "enabled=0"};

  TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, "filter=2");
  const PhRect knob =
    ph_layout_control(&rig->editor.layout, PH_IN_FILTER_Q)->rect;
  test_rig_on_control(rig, PH_IN_FILTER_Q);
  ck_assert_int_gt(test_brightest(&rig->editor, knob), 220);
  test_rig_set(rig, causes[_i]);
  ck_assert_int_lt(test_brightest(&rig->editor, knob), 150);
  test_rig_free(rig);
}
END_TEST

/// A sine of 0.5 reaches x = 0.75 with each of these.
static const char* const reaches[] = {"drive=5",
                                      "pre_bell2_freq=997 pre_bell2_gain=5",
                                      "bias=0.3", "bias_follow=0.9"};

// The plot runs from -1.25 to 1.25, so x = 0.75 is four fifths along.
START_TEST(the_curve_is_lit_as_far_as_the_signal_reaches)
{
  TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, "source=1 tone_level=-6");
  PhRect slice = ph_editor_curve_frame(&rig->editor).plot;
  slice.x += 0.8 * slice.width;
  slice.width = 2.0;
  test_rig_set(rig, "post_bell2_gain=9 wet_gain=9 clean=1");
  test_rig_run(rig, 0.5);
  ck_assert_int_lt(test_brightest(&rig->editor, slice), 180);
  test_rig_set(rig, reaches[_i]);
  test_rig_run(rig, 0.5);
  ck_assert_int_gt(test_brightest(&rig->editor, slice), 220);
  test_rig_free(rig);
}
END_TEST

START_TEST(no_value_from_the_host_causes_a_write)
{
  static const float values[] = {NAN,  INFINITY, -1e30F, 0.3F,
                                 0.0F, 1.0F,     1e30F};

  TestRig* const rig = test_rig_new((PhPluginKind)_i, "");
  for (int i = 0; i < COUNT(values); ++i) {
    for (uint32_t port = 0; port < PH_MAX_PORTS + 2; ++port) {
      ph_editor_port_event(&rig->editor, port, values[i]);
    }
    ph_editor_tick(&rig->editor, 1.0 + i);
    ph_editor_motion(&rig->editor, test_rig_on_bar(rig, 2, -60.0));
    for (int page = 0; page < PH_PAGE_COUNT; ++page) {
      rig->editor.layout.mode.page = (PhPage)page;
      const char* const all = test_print(&rig->editor)->all;
      ck_assert(!strstr(all, "nan") && !strstr(all, "inf"));
    }
  }
  ck_assert_int_eq(rig->writes + rig->touches, 0);
  test_rig_free(rig);
}
END_TEST

START_TEST(automation_waits_while_a_control_is_held)
{
  TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, "");
  ph_editor_press(&rig->editor, PH_BUTTON_LEFT,
                  test_rig_on_control(rig, PH_IN_GAIN));
  ck_assert(rig->touched[PH_IN_GAIN]);
  test_rig_set(rig, "gain=7 drive=3");
  ASSERT_SAYS(test_print(&rig->editor)->all, "Auto gain|3.0 dB|");
  ASSERT_SAYS(test_print(&rig->editor)->all, "Gain|0.0 dB|");
  ph_editor_release(&rig->editor);
  ASSERT_SAYS(test_print(&rig->editor)->all, "Gain|7.0 dB|");
  test_rig_free(rig);
}
END_TEST

static bool
redraws(PhEditor* editor)
{
  const bool dirty = editor->dirty;
  editor->dirty = false;
  return dirty;
}

static bool
redraws_for(PhEditor* editor, int output, float value)
{
  ph_editor_port_event(
    editor, (uint32_t)ph_port_index(&editor->state.map, PH_PORT_OUTPUT, output),
    value);
  ph_editor_tick(editor, editor->state.now_s + 0.1);
  return redraws(editor);
}

START_TEST(only_a_change_that_shows_redraws)
{
  TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, "");
  PhEditor* const editor = &rig->editor;
  ck_assert(redraws(editor));
  test_rig_run(rig, 4.0);
  ck_assert(!redraws(editor));

  PhPointer at = test_rig_on_bar(rig, 2, -60.0);
  ph_editor_motion(editor, at);
  ck_assert(redraws(editor));
  at.y += 20.0;
  ph_editor_motion(editor, at);
  ck_assert(!redraws(editor));

  ck_assert(redraws_for(editor, PH_OUT_MEAS_H1 + 1, -170.0F)); // In the help
  ck_assert(!redraws_for(editor, PH_OUT_MEAS_H1 + 2, -170.0F));
  ck_assert(redraws_for(editor, PH_OUT_MEAS_H1 + 2, -60.0F));
  ck_assert(redraws_for(editor, PH_OUT_MEAS_H1 + 2, -170.0F));
  test_rig_free(rig);
}
END_TEST

START_TEST(a_new_window_draws_once)
{
  static PhEditor editor;
  ck_assert(ph_editor_init(&editor, PH_PLUGIN_MONO, 48000.0, (PhHostLink){0}));
  for (int ms = 1; ms < 10000; ms += 20) {
    ph_editor_tick(&editor, ms / 1000.0);
    ck_assert_msg(redraws(&editor) == (ms == 1), "wrong at %d ms", ms);
  }
  ph_editor_finish(&editor);
}
END_TEST

START_TEST(a_steady_tone_leaves_the_window_at_rest)
{
  TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, "source=1 c2=0.1 c3=-0.3");
  test_rig_run(rig, 3.0);
  ck_assert(redraws(&rig->editor));
  test_rig_run(rig, 5.0);
  ck_assert(!redraws(&rig->editor));
  test_rig_free(rig);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("view");
  tcase_add_loop_test(tests, the_window_says_what_is_so, 0, COUNT(sights));
  tcase_add_test(tests, on_music_it_opens_on_the_mix_and_nothing_is_blank);
  tcase_add_loop_test(tests, every_entry_of_the_legend_is_explained, 0,
                      PH_LEGEND_PEAK + 1);
  tcase_add_test(tests, a_level_meter_holds_a_peak_for_a_while);
  tcase_add_test(tests, the_meter_shows_the_measured_half);
  tcase_add_loop_test(tests, controls_that_do_nothing_are_idle, 0,
                      COUNT(modes));
  tcase_add_loop_test(tests, an_idle_control_is_dimmed, 0, 3);
  tcase_add_loop_test(tests, the_curve_is_lit_as_far_as_the_signal_reaches, 0,
                      COUNT(reaches));
  tcase_add_loop_test(tests, no_value_from_the_host_causes_a_write, 0,
                      PH_PLUGIN_COUNT);
  tcase_add_test(tests, automation_waits_while_a_control_is_held);
  tcase_add_test(tests, only_a_change_that_shows_redraws);
  tcase_add_test(tests, a_new_window_draws_once);
  tcase_add_test(tests, a_steady_tone_leaves_the_window_at_rest);
  return test_run("view", tests);
}
