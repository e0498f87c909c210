// The Turtle and the port reference both match the table of controls.

#include "tests/plugin/rig.h"
#include "tests/support/runner.h"

#include <lv2/port-props/port-props.h>
#include <lv2/units/units.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static TestPlugin* plugin;
static const LilvPlugin* description;

static LilvNode*
uri(const char* text)
{
  return lilv_new_uri(test_plugin_world(plugin), text);
}

/// Asserts a node's text, and frees the node.
static void
take_text(LilvNode* node, const char* expected)
{
  ck_assert_msg(node != NULL, "no \"%s\"", expected);
  ck_assert_str_eq(lilv_node_as_string(node), expected);
  lilv_node_free(node);
}

static void
take_number(LilvNode* node, float expected)
{
  ck_assert_ptr_nonnull(node);
  ASSERT_NEAR(lilv_node_as_float(node), expected, 0);
  lilv_node_free(node);
}

static LilvNode*
value_of(const LilvPort* port, const char* property)
{
  LilvNode* const node = uri(property);
  LilvNode* const value = lilv_port_get(description, port, node);
  lilv_node_free(node);
  return value;
}

static bool
ask(bool (*question)(const LilvPlugin*, const LilvPort*, const LilvNode*),
    const LilvPort* port,
    const char* term)
{
  LilvNode* const node = uri(term);
  const bool answer = question(description, port, node);
  lilv_node_free(node);
  return answer;
}

static const char* const unit_symbols[] = {
  [PH_UNIT_NONE] = "", [PH_UNIT_DB] = "dB",     [PH_UNIT_DBFS] = "dBFS",
  [PH_UNIT_HZ] = "Hz", [PH_UNIT_PERCENT] = "%", [PH_UNIT_FRAMES] = "frames",
  [PH_UNIT_MS] = "ms", [PH_UNIT_SHARE] = "",
};

static void
check_unit(const LilvPort* port, PhUnit unit)
{
  static const char* const standard[] = {
    [PH_UNIT_DB] = LV2_UNITS__db,        [PH_UNIT_DBFS] = LV2_UNITS__db,
    [PH_UNIT_HZ] = LV2_UNITS__hz,        [PH_UNIT_PERCENT] = LV2_UNITS__pc,
    [PH_UNIT_FRAMES] = LV2_UNITS__frame, [PH_UNIT_MS] = LV2_UNITS__ms,
  };

  LilvNode* const node = value_of(port, LV2_UNITS__unit);
  if (!*unit_symbols[unit]) {
    ck_assert_ptr_null(node);
  } else if (lilv_node_is_blank(node)) {
    LilvNode* const symbol = uri(LV2_UNITS__symbol);
    take_text(lilv_world_get(test_plugin_world(plugin), node, symbol, NULL),
              unit_symbols[unit]);
    lilv_node_free(symbol);
    lilv_node_free(node);
  } else {
    take_text(node, standard[unit]);
  }
}

static void
check_choices(const LilvPort* port, const PhChoice* choices)
{
  LilvScalePoints* const points = lilv_port_get_scale_points(description, port);
  unsigned count = 0;
  for (; choices && choices[count].label; ++count) {
    int matches = 0;
    LILV_FOREACH(scale_points, i, points)
    {
      const LilvScalePoint* const point = lilv_scale_points_get(points, i);
      matches += lilv_node_as_float(lilv_scale_point_get_value(point)) ==
                   choices[count].value &&
                 strcmp(lilv_node_as_string(lilv_scale_point_get_label(point)),
                        choices[count].label) == 0;
    }
    ck_assert_int_eq(matches, 1);
  }
  ck_assert_uint_eq(lilv_scale_points_size(points), count);
  lilv_scale_points_free(points);
}

static void
check_control(const LilvPort* port, const PhControl* control)
{
  take_text(value_of(port, LV2_CORE__symbol), control->symbol);
  take_text(value_of(port, LV2_CORE__name), control->name);
  take_text(value_of(port, LILV_NS_RDFS "comment"), control->help);
  take_number(value_of(port, LV2_CORE__default), control->initial);
  take_number(value_of(port, LV2_CORE__minimum), control->min);
  take_number(value_of(port, LV2_CORE__maximum), control->max);
  check_unit(port, control->unit);
  check_choices(port, control->choices);

  ck_assert(ask(lilv_port_has_property, port, LV2_CORE__connectionOptional) ==
            ph_control_is_optional(control));

  const PhScale scale = control->scale;
  ck_assert(ask(lilv_port_has_property, port, LV2_CORE__toggled) ==
            (scale == PH_SCALE_TOGGLE));
  ck_assert(ask(lilv_port_has_property, port, LV2_CORE__enumeration) ==
            (scale == PH_SCALE_CHOICE));
  ck_assert(ask(lilv_port_has_property, port, LV2_CORE__integer) ==
            (scale == PH_SCALE_CHOICE || scale == PH_SCALE_INTEGER));
  ck_assert(ask(lilv_port_has_property, port, LV2_PORT_PROPS__logarithmic) ==
            (scale == PH_SCALE_LOG));
  ck_assert(scale != PH_SCALE_LOG || control->min > 0.0F);
}

static PhPortMap
open_kind(int kind)
{
  const PhPortMap map = ph_port_map((PhPluginKind)kind);
  plugin = test_open(map.uri, TEST_RATE_HZ, "");
  description = test_plugin_description(plugin);
  return map;
}

START_TEST(the_turtle_matches_the_table)
{
  const PhPortMap map = open_kind(_i);
  ck_assert_uint_eq(lilv_plugin_get_num_ports(description), map.count);
  for (uint32_t i = 0; i < map.count; ++i) {
    const LilvPort* const port = lilv_plugin_get_port_by_index(description, i);
    const PhPortType type = map.ports[i].type;
    const PhControl* const control = test_control_of(map.ports[i]);
    ck_assert(ask(lilv_port_is_a, port,
                  type == PH_PORT_AUDIO_IN || type == PH_PORT_INPUT
                    ? LV2_CORE__InputPort
                    : LV2_CORE__OutputPort));
    ck_assert(ask(lilv_port_is_a, port,
                  control ? LV2_CORE__ControlPort : LV2_CORE__AudioPort));
    if (control) {
      check_control(port, control);
    }
  }

  LilvNodes* const required = lilv_plugin_get_required_features(description);
  ck_assert_uint_eq(lilv_nodes_size(required), 0);
  lilv_nodes_free(required);
  test_plugin_free(plugin);
}
END_TEST

// A repeated index would hide a control, and leave another index empty.
START_TEST(the_indices_have_no_gap_or_repeat)
{
  const PhPortMap map = ph_port_map((PhPluginKind)_i);
  for (uint32_t i = 2U * (uint32_t)map.channels; i < map.count; ++i) {
    const PhControl* const control = test_control_of(map.ports[i]);
    ck_assert_msg(control && control->ports[_i] == i, "no port has index %u",
                  i);
  }
}
END_TEST

START_TEST(hosts_can_find_bypass_and_latency)
{
  const PhPortMap map = open_kind(_i);
  const LilvPort* const enabled = lilv_plugin_get_port_by_index(
    description, (uint32_t)ph_port_index(&map, PH_PORT_INPUT, PH_IN_ENABLED));
  const LilvPort* const latency = lilv_plugin_get_port_by_index(
    description, (uint32_t)ph_port_index(&map, PH_PORT_OUTPUT, PH_OUT_LATENCY));

  take_text(value_of(enabled, LV2_CORE__designation), LV2_CORE__enabled);
  take_text(value_of(latency, LV2_CORE__designation), LV2_CORE__latency);
  ck_assert(ask(lilv_port_has_property, latency, LV2_CORE__reportsLatency));
  test_plugin_free(plugin);
}
END_TEST

/// Writes a control's row of the reference, from its range to its end.
static void
write_row(FILE* row, const PhControl* control, bool input)
{
  const char* const unit = unit_symbols[control->unit];
  fprintf(row, "| `%s` | %s | ", control->symbol, control->name);
  for (const PhChoice* c = control->choices; c && c->label; ++c) {
    fprintf(row, "%s%g: %s", c == control->choices ? "" : ", ",
            (double)c->value, c->label);
  }
  if (!control->choices) {
    fprintf(row, "%g %s %g%s%s", (double)control->min,
            control->scale == PH_SCALE_TOGGLE ? "or" : "to",
            (double)control->max, *unit ? " " : "", unit);
  }
  if (input) {
    fprintf(row, " | %g", (double)control->initial);
  }
  fprintf(row, " | %s |\n", control->help);
}

/// Prints the row if the page lacks it.
static bool
is_documented(const char* page, const PhControl* control, bool input)
{
  char row[512] = "";
  FILE* const stream = fmemopen(row, sizeof(row), "w");
  ck_assert_ptr_nonnull(stream);
  write_row(stream, control, input);
  fclose(stream);

  const bool found = strstr(page, row) != NULL;
  fputs(found ? "" : row, stderr);
  return found;
}

// Of each numbered series, the page lists the first two and the last. Of the
// EQs, it lists the first two bands of one.
START_TEST(the_reference_matches_the_table)
{
  static char page[65536];
  const char* const root = getenv("SOURCE_ROOT");
  snprintf(page, sizeof(page), "%s/docs/ports.md", root ? root : ".");
  FILE* const stream = fopen(page, "rb");
  ck_assert_ptr_nonnull(stream);
  page[fread(page, 1, sizeof(page) - 1, stream)] = '\0';
  fclose(stream);

  int missing = 0;
  for (int i = 0; i < PH_INPUT_COUNT; ++i) {
    const bool left_out =
      (i > PH_IN_C0 + 1 && i < PH_IN_C0 + PH_MAX_DEGREE) ||
      (i >= PH_IN_PRE_EQ + 2 * PH_BAND_CONTROLS && i < PH_IN_DRIVE) ||
      (i >= PH_IN_POST_EQ && i < PH_IN_FILTER);
    if (!left_out) {
      missing += !is_documented(page, ph_input_control((PhInput)i), true);
    }
  }
  for (int i = 0; i < PH_OUTPUT_COUNT; ++i) {
    const int k = 1 + (i - PH_OUT_PRED_H1) % PH_MAX_DEGREE;
    if (k <= 2 || k == PH_MAX_DEGREE) {
      missing += !is_documented(page, ph_output_control((PhOutput)i), false);
    }
  }
  ck_assert_msg(missing == 0, "docs/ports.md lacks the rows printed above");
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("ports");
  tcase_add_loop_test(tests, the_turtle_matches_the_table, 0, PH_PLUGIN_COUNT);
  tcase_add_loop_test(tests, hosts_can_find_bypass_and_latency, 0,
                      PH_PLUGIN_METER);
  tcase_add_loop_test(tests, the_indices_have_no_gap_or_repeat, 0,
                      PH_PLUGIN_COUNT);
  tcase_add_test(tests, the_reference_matches_the_table);
  return test_run("ports", tests);
}
