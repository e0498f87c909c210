#include "tests/plugin/ui/rig.h"

#include "core/math/constants.h"
#include "core/text/unicode.h"

#include <check.h>

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define RATE_HZ 48000.0
#define BLOCK 480

static int
input_at(const TestRig* rig, uint32_t port)
{
  const PhPortMap* const map = &rig->editor.state.map;
  ck_assert(port < map->count && map->ports[port].type == PH_PORT_INPUT);
  return map->ports[port].id;
}

static void
on_write(void* handle, uint32_t port, float value)
{
  TestRig* const rig = handle;
  const int input = input_at(rig, port);
  ck_assert(rig->touched[input]);
  ck_assert(value == ph_control_limit(ph_input_control((PhInput)input), value));
  rig->inputs[input] = value;
  ++rig->writes;
}

static void
on_touch(void* handle, uint32_t port, bool grabbed)
{
  TestRig* const rig = handle;
  const int input = input_at(rig, port);
  ck_assert(rig->touched[input] != grabbed);
  rig->touched[input] = grabbed;
  rig->touches += grabbed;
}

static void
send_ports(TestRig* rig)
{
  const PhPortMap* const map = &rig->editor.state.map;
  for (uint32_t i = 0; i < map->count; ++i) {
    const int id = map->ports[i].id;
    if (map->ports[i].type == PH_PORT_INPUT) {
      ph_editor_port_event(&rig->editor, i, rig->inputs[id]);
    } else if (map->ports[i].type == PH_PORT_OUTPUT) {
      ph_editor_port_event(&rig->editor, i, ph_engine_outputs(rig->engine)[id]);
    }
  }
}

TestRig*
test_rig_new(PhPluginKind kind, const char* settings)
{
  TestRig* const rig = calloc(1, sizeof(TestRig));
  ck_assert_ptr_nonnull(rig);
  rig->engine = ph_engine_new(RATE_HZ, 1, PH_ENGINE_READINGS);
  ck_assert_ptr_nonnull(rig->engine);
  ck_assert(ph_editor_init(&rig->editor, kind, RATE_HZ,
                           (PhHostLink){rig, on_write, on_touch}));
  ph_inputs_reset(rig->inputs);
  test_rig_set(rig, settings);
  test_rig_run(rig, 0.1);
  return rig;
}

void
test_rig_free(TestRig* rig)
{
  for (int i = 0; i < PH_INPUT_COUNT; ++i) {
    ck_assert(!rig->touched[i]);
  }
  ph_editor_finish(&rig->editor);
  ph_engine_free(rig->engine);
  free(rig);
}

static int
input_named(const char* name, size_t length)
{
  for (int i = 0; i < PH_INPUT_COUNT; ++i) {
    const char* const symbol = ph_input_control((PhInput)i)->symbol;
    if (strlen(symbol) == length && strncmp(symbol, name, length) == 0) {
      return i;
    }
  }
  ck_abort_msg("no control at \"%s\"", name);
  return 0;
}

void
test_rig_set(TestRig* rig, const char* settings)
{
  while (*settings) {
    char* end = NULL;
    const size_t length = strcspn(settings, "=");
    rig->inputs[input_named(settings, length)] =
      strtof(settings + length + 1, &end);
    settings = end + strspn(end, " ");
  }
  send_ports(rig);
}

void
test_rig_run(TestRig* rig, double seconds)
{
  const PhSettings settings = ph_settings_from_inputs(rig->inputs);
  ph_engine_set(rig->engine, &settings);
  rig->output_peak = 0.0;

  for (long block = lround(seconds * RATE_HZ / BLOCK); block > 0; --block) {
    float audio[BLOCK];
    for (int i = 0; i < BLOCK; ++i) {
      const double t = rig->time_s + i / RATE_HZ;
      const double phase =
        rig->input_hz > 0.0 ? PH_TAU * rig->input_hz * t : 1e9 * sin(t);
      const double wave =
        rig->input_is_square ? copysign(1.0, sin(phase)) : sin(phase);
      audio[i] = (float)(rig->input_amplitude * wave);
    }

    const float* const in = audio;
    float* const out = audio;
    ph_engine_process(rig->engine, &in, &out, BLOCK);
    for (int i = 0; i < BLOCK; ++i) {
      rig->output_peak = fmax(rig->output_peak, fabs((double)audio[i]));
    }
    rig->time_s += BLOCK / RATE_HZ;
    send_ports(rig);
    ph_editor_tick(&rig->editor, rig->time_s);
  }
}

double
test_rig_output(const TestRig* rig, PhOutput first, int offset)
{
  return (double)ph_engine_outputs(rig->engine)[(int)first + offset];
}

static PhPointer
pointer_at(const TestRig* rig, double x, double y)
{
  const double zoom = rig->editor.zoom;
  return (PhPointer){zoom * x, zoom * y, false, rig->editor.clicked_at_s + 1.0};
}

static PhPointer
middle_of(const TestRig* rig, const PhWidget* widget)
{
  const PhRect rect = widget->rect;
  return pointer_at(rig, rect.x + rect.width / 2.0, rect.y + rect.height / 2.0);
}

static void
press_button(TestRig* rig, int command)
{
  test_rig_click(rig,
                 middle_of(rig, ph_layout_find(&rig->editor.layout,
                                               PH_WIDGET_BUTTON, command)));
}

PhPointer
test_rig_on(TestRig* rig, const PhWidget* widget)
{
  const PhLayout* const layout = &rig->editor.layout;
  ck_assert_ptr_nonnull(widget);
  for (int page = 0; !(widget->pages & 1U << layout->mode.page); ++page) {
    press_button(rig, PH_COMMAND_PAGE + page);
  }
  if (widget->condition == PH_WHEN_BAND && !ph_layout_shows(layout, widget)) {
    press_button(rig, PH_COMMAND_BAND + ph_band_of((PhInput)widget->id));
  }
  ck_assert(ph_layout_shows(layout, widget));
  return middle_of(rig, widget);
}

static PhPointer
on_widget(TestRig* rig, PhWidgetType type, int id)
{
  return test_rig_on(rig, ph_layout_find(&rig->editor.layout, type, id));
}

PhPointer
test_rig_on_button(TestRig* rig, int command)
{
  return on_widget(rig, PH_WIDGET_BUTTON, command);
}

static PhPointer
in_frame(const TestRig* rig, PhFrame frame, double x, double y)
{
  return pointer_at(rig, ph_frame_x(&frame, x), ph_frame_y(&frame, y));
}

PhPointer
test_rig_on_curve(TestRig* rig, double x, double y)
{
  on_widget(rig, PH_WIDGET_CURVE, 0);
  return in_frame(rig, ph_editor_curve_frame(&rig->editor), x, y);
}

PhPointer
test_rig_on_graph(TestRig* rig, int eq, double freq_hz, double gain_db)
{
  on_widget(rig, PH_WIDGET_EQ_GRAPH, eq);
  return in_frame(rig, ph_editor_eq_frame(&rig->editor, eq), freq_hz, gain_db);
}

PhPointer
test_rig_on_control(TestRig* rig, PhInput input)
{
  return test_rig_on(rig, ph_layout_control(&rig->editor.layout, input));
}

PhPointer
test_rig_on_bar(TestRig* rig, int k, double level_db)
{
  on_widget(rig, PH_WIDGET_BAR, k);
  return in_frame(rig, ph_editor_bars_frame(&rig->editor), k, level_db);
}

void
test_rig_click(TestRig* rig, PhPointer at)
{
  ph_editor_motion(&rig->editor, at);
  ph_editor_press(&rig->editor, PH_BUTTON_LEFT, at);
  ph_editor_release(&rig->editor);
}

void
test_rig_double_click(TestRig* rig, PhPointer at)
{
  test_rig_click(rig, at);
  at.time_s += 0.15;
  test_rig_click(rig, at);
}

void
test_rig_drag(TestRig* rig, PhPointer from, double dx, double dy)
{
  ph_editor_press(&rig->editor, PH_BUTTON_LEFT, from);
  for (int i = 1; i <= 8; ++i) {
    ph_editor_motion(&rig->editor,
                     (PhPointer){from.x + dx * i / 8.0, from.y + dy * i / 8.0,
                                 from.shift, from.time_s});
  }
  ph_editor_release(&rig->editor);
}

void
test_rig_drag_to(TestRig* rig, PhPointer from, PhPointer to)
{
  test_rig_drag(rig, from, to.x - from.x, to.y - from.y);
}

void
test_rig_drag_bar(TestRig* rig, int k, double level_db)
{
  const PhPointer from = test_rig_on_bar(rig, k, level_db > -90 ? -110 : -70);
  test_rig_drag_to(rig, from, test_rig_on_bar(rig, k, level_db));
}

bool
test_rig_key(TestRig* rig, int code)
{
  return ph_editor_key(&rig->editor, (PhKey){.code = code});
}

void
test_rig_type(TestRig* rig, const char* text)
{
  while (*text) {
    const int code = (int)ph_next_character(&text);
    ck_assert(test_rig_key(rig, code == '\n' ? PH_KEY_ENTER : code));
  }
}

void
test_rig_enter(TestRig* rig, PhPointer at, const char* text)
{
  ph_editor_press(&rig->editor, PH_BUTTON_RIGHT, at);
  test_rig_type(rig, text);
  test_rig_type(rig, "\n");
}

void
test_rig_enter_formula(TestRig* rig, const char* text)
{
  test_rig_click(rig, on_widget(rig, PH_WIDGET_FORMULA, 0));
  test_rig_type(rig, text);
  test_rig_type(rig, "\n");
}

PhPoly
test_rig_curve(const TestRig* rig)
{
  return ph_settings_from_inputs(rig->inputs).path.curve;
}

void
test_assert_says(const char* text, const char* part, int line)
{
  ck_assert_msg(strstr(text, part), "line %d: \"%s\" does not say \"%s\"", line,
                text, part);
}
