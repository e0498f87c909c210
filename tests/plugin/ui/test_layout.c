// Nothing overlaps, is cut short or leaves its panel, at any size or setting.

#include "tests/plugin/ui/print.h"
#include "tests/plugin/ui/rig.h"
#include "tests/support/runner.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

/// As multiples of the first size. The last two are stretched.
static const PhSize sizes[] = {{PH_SMALLEST_ZOOM, PH_SMALLEST_ZOOM},
                               {1.0, 1.0},
                               {1.5, 1.5},
                               {2.0, 2.0},
                               {2.2, 1.1},
                               {0.9, 1.6}};

static const char* const scenes[] = {
  "source=0",
  "source=1 tone_level=-1 c2=0.12 c3=-0.3 c4=-0.04 c5=0.07",
  "source=1 tone_level=-119.99 tone_freq=19999 gain=-47.55 drive=-47.55",
  "source=6 tone_shape=1 tone_freq=20.55 drive=48 gain=48 filter=2 "
  "filter_q=999.9 filter_freq=12345 oversampling=16 c16=32",
  "source=7 burst_rate=0.1234 tone_duty=0.123 drive=20 filter=1 enabled=1",
  "source=2 tone_freq=5555.5 c1=0 c2=1",
  "source=1 enabled=0 meter=0",
  "source=1 tone_freq=15000 bias=-0.123 bias_follow=-1.234 bias_time=123.4 "
  "clean=-0.555 wet_gain=-33.33 pre_bell2_gain=-35.55 pre_bell2_freq=12345 "
  "post_bell2_q=0.1234 mix=0.555",
  "source=1 tone_level=0 basis=1 c2=-1e-6 c3=2e-6 c4=3e-6 c5=1e-6 c6=2e-6",
  "source=1 c0=-1.2345e-30 c1=-31.234 c2=-0.00012345 c3=-1.2345e-12 "
  "c4=-0.00012345 c5=-0.00012345 c6=-1.2345e-12 c7=-1.2345e-12 c8=-1.2345e-12 "
  "c9=-0.00012345 c10=-1.2345e-12 c11=-1.2345e-12 c12=-1.2345e-12 "
  "c13=-1.2345e-12 c14=-0.00012345 c15=-0.012345 c16=-1.2345e-12",
};

static bool
overlap(PhRect a, PhRect b, double slack)
{
  return fmin(a.x + a.width, b.x + b.width) - fmax(a.x, b.x) > slack &&
         fmin(a.y + a.height, b.y + b.height) - fmax(a.y, b.y) > slack;
}

static bool
holds(PhRect outer, PhRect inner)
{
  outer = ph_rect_inset(outer, -0.5, -0.5);
  return ph_rect_contains(outer, inner.x, inner.y) &&
         ph_rect_contains(outer, inner.x + inner.width, inner.y + inner.height);
}

static bool
is_frame(const PhWidget* widget)
{
  return widget->type == PH_WIDGET_PANEL || widget->type == PH_WIDGET_FORMULA;
}

static bool
in_a_panel(const PhLayout* layout, PhRect rect)
{
  bool inside = holds(layout->header, rect) || holds(layout->help, rect);
  for (int i = 0; i < layout->count; ++i) {
    const PhWidget* const widget = &layout->widgets[i];
    inside |= is_frame(widget) && ph_layout_shows(layout, widget) &&
              holds(widget->rect, rect);
  }
  return inside;
}

static void
resize(TestRig* rig, int size)
{
  const PhSize first = ph_layout_size(rig->editor.state.map.kind);
  ph_editor_resize(&rig->editor, (int)(sizes[size].width * first.width),
                   (int)(sizes[size].height * first.height));
}

static void
check_places(const PhLayout* layout)
{
  const PhRect window = {0.0, 0.0, layout->size.width, layout->size.height};
  for (int i = 0; i < layout->count; ++i) {
    const PhWidget* const widget = &layout->widgets[i];
    if (!ph_layout_shows(layout, widget) ||
        widget->type == PH_WIDGET_BAR_AXES) {
      continue;
    }

    ck_assert(holds(window, widget->rect) && in_a_panel(layout, widget->rect));
    ck_assert(widget->rect.width >= 20.0 && widget->rect.height >= 20.0);
    ck_assert(widget->type != PH_WIDGET_MENU ||
              holds(window, ph_layout_list(layout, widget)));
    for (int j = 0; j < i; ++j) {
      const PhWidget* const other = &layout->widgets[j];
      if (ph_layout_shows(layout, other) && other->type != PH_WIDGET_BAR_AXES &&
          is_frame(other) == is_frame(widget) &&
          overlap(widget->rect, other->rect, 1e-6)) {
        ck_abort_msg("widgets %d and %d overlap", i, j);
      }
    }
  }
}

START_TEST(every_control_has_a_place_of_its_own)
{
  TestRig* const rig = test_rig_new((PhPluginKind)(_i % PH_PLUGIN_COUNT), "");
  resize(rig, _i / PH_PLUGIN_COUNT);
  PhLayout* const layout = &rig->editor.layout;
  ck_assert_int_le(layout->count, PH_MAX_WIDGETS);
  for (int i = 0; i < PH_INPUT_COUNT; ++i) {
    const bool placed = ph_layout_control(layout, (PhInput)i) != NULL;
    ck_assert_msg(placed == ph_state_has(&rig->editor.state, (PhInput)i),
                  "%s needs a place in plugin/ui/editor/arrange.c",
                  ph_input_control((PhInput)i)->symbol);
  }
  for (int i = 0; i < 2 * PH_PAGE_COUNT; ++i) {
    layout->mode = (PhLayoutMode){
      (PhPage)(i / 2), {i % 2, PH_EQ_BANDS + i % 2}, i % 2, i % 2 == 0};
    check_places(layout);
  }
  test_rig_free(rig);
}
END_TEST

static void
check_text(const PhEditor* editor)
{
  const TestPrint* const print = test_print(editor);
  const double zoom = editor->zoom;
  ck_assert_int_gt(print->count, 30);
  for (int i = 0; i < print->count; ++i) {
    const TestText* const text = &print->texts[i];
    const PhRect ink = text->ink;
    const char* const words = text->text;
    if (strstr(words, "…") && !strstr(words, "easuring…")) {
      ck_abort_msg("zoom %g: \"%s\" is cut short", zoom, words);
    }
    if (text->size < 7.99 * zoom) {
      ck_abort_msg("zoom %g: \"%s\" is %g pixels high", zoom, words,
                   text->size);
    }
    if (!in_a_panel(&editor->layout,
                    (PhRect){ink.x / zoom, ink.y / zoom, ink.width / zoom,
                             ink.height / zoom})) {
      ck_abort_msg("zoom %g: \"%s\" leaves its panel", zoom, words);
    }

    // Extents are rounded outwards to whole pixels
    for (int j = 0; j < i; ++j) {
      if (overlap(ink, print->texts[j].ink, 1.01)) {
        ck_abort_msg("zoom %g: \"%s\" runs into \"%s\"", zoom, words,
                     print->texts[j].text);
      }
    }
  }
}

START_TEST(all_text_is_whole_and_apart)
{
  const PhPluginKind kind = _i % 2 ? PH_PLUGIN_METER : PH_PLUGIN_STEREO;
  TestRig* const rig = test_rig_new(kind, scenes[_i / 2]);
  rig->input_amplitude = 0.9;
  for (int settled = 0; settled < 2; ++settled) {
    for (int size = 0; size < COUNT(sizes); ++size) {
      // Between them, the scenes and sizes show each page many times.
      resize(rig, size);
      rig->editor.layout.mode.page = (PhPage)((_i / 2 + size) % PH_PAGE_COUNT);
      check_text(&rig->editor);
    }
    test_rig_run(rig, 3.0);
  }
  test_rig_free(rig);
}
END_TEST

START_TEST(every_line_of_help_and_every_refusal_fits)
{
  static const char* const busy[] = {"source=1 c2=0.001 c3=0.001",
                                     "source=0 mix=0"};

  TestRig* const rig =
    test_rig_new(_i < 2 ? PH_PLUGIN_STEREO : PH_PLUGIN_METER, busy[_i % 2]);
  PhEditor* const editor = &rig->editor;
  test_rig_run(rig, 2.0);
  resize(rig, _i % 2);
  for (int i = 0; i < editor->layout.count; ++i) {
    const PhWidget* const widget = &editor->layout.widgets[i];
    const bool reachable = widget->condition == PH_ALWAYS ||
                           widget->condition == PH_WHEN_BAND ||
                           ph_layout_shows(&editor->layout, widget);
    if (reachable && widget->type < PH_WIDGET_BAR_AXES) {
      ph_editor_motion(editor, test_rig_on(rig, widget));
      check_text(editor);
    }
  }
  for (int k = 1; _i < 2 && k <= PH_MAX_DEGREE; k += 5) {
    test_rig_drag_bar(rig, k, k == 1 ? 9.0 : -30.0);
    ck_assert_str_ne(NOTICE(rig), "");
    check_text(editor);
  }
  test_rig_free(rig);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("layout");
  tcase_add_loop_test(tests, every_control_has_a_place_of_its_own, 0,
                      PH_PLUGIN_COUNT * COUNT(sizes));
  tcase_add_loop_test(tests, all_text_is_whole_and_apart, 0, 2 * COUNT(scenes));
  tcase_add_loop_test(tests, every_line_of_help_and_every_refusal_fits, 0, 3);
  return test_run("layout", tests);
}
