#include "cli/device/lv2_ports.h"

#include "cli/audio/bytes.h"
#include "cli/base/message.h"
#include "core/text/suggest.h"
#include "core/text/unit.h"

#include <lv2/atom/atom.h>
#include <lv2/core/lv2.h>
#include <lv2/resize-port/resize-port.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/// An error lists the controls of a plugin that has no more than this.
#define MAX_LISTED 24

typedef bool
PortTest(const LilvPlugin* plugin, const LilvPort* port, const LilvNode* node);

/// Calls lilv_port_is_a() or lilv_port_has_property() with a URI.
static bool
ask(const CliLv2Plugin* plugin, uint32_t index, PortTest* test, const char* uri)
{
  LilvNode* const node = lilv_new_uri(plugin->world, uri);
  const bool result = test(
    plugin->plugin, lilv_plugin_get_port_by_index(plugin->plugin, index), node);
  lilv_node_free(node);
  return result;
}

static float
get_number(const CliLv2Plugin* plugin,
           uint32_t index,
           const char* property,
           float fallback)
{
  LilvNode* const node = lilv_new_uri(plugin->world, property);
  LilvNode* const value = lilv_port_get(
    plugin->plugin, lilv_plugin_get_port_by_index(plugin->plugin, index), node);
  const bool is_number = lilv_node_is_float(value) || lilv_node_is_int(value);
  const float number = is_number ? lilv_node_as_float(value) : fallback;
  lilv_node_free(value);
  lilv_node_free(node);
  return number;
}

static CliPortType
get_type(const CliLv2Plugin* plugin, uint32_t index, bool is_input)
{
  if (ask(plugin, index, lilv_port_is_a, LV2_CORE__AudioPort)) {
    // A side chain gets silence, as it does in a host where nothing feeds it.
    return is_input && ask(plugin, index, lilv_port_has_property,
                           LV2_CORE_PREFIX "isSideChain")
             ? CLI_PORT_CV
             : CLI_PORT_AUDIO;
  }
  if (ask(plugin, index, lilv_port_is_a, LV2_CORE__ControlPort)) {
    return CLI_PORT_CONTROL;
  }
  if (ask(plugin, index, lilv_port_is_a, LV2_CORE__CVPort)) {
    return CLI_PORT_CV;
  }
  return ask(plugin, index, lilv_port_is_a, LV2_ATOM__AtomPort)
           ? CLI_PORT_ATOM
           : CLI_PORT_UNUSED;
}

static CliLv2Port
read_port(const CliLv2Plugin* plugin, uint32_t index)
{
  const LilvNode* const symbol = lilv_port_get_symbol(
    plugin->plugin, lilv_plugin_get_port_by_index(plugin->plugin, index));
  const bool is_input = ask(plugin, index, lilv_port_is_a, LV2_CORE__InputPort);
  CliLv2Port port = {
    .type = get_type(plugin, index, is_input),
    .is_input = is_input,
    .symbol = lilv_node_as_string(symbol),
    .min = get_number(plugin, index, LV2_CORE__minimum, -INFINITY),
    .max = get_number(plugin, index, LV2_CORE__maximum, INFINITY),
    .min_bytes = (size_t)fmaxf(
      get_number(plugin, index, LV2_RESIZE_PORT__minimumSize, 0.0F), 0.0F)};
  port.value = get_number(plugin, index, LV2_CORE__default,
                          fminf(fmaxf(0.0F, port.min), port.max));

  // Plugins differ on whether such a port's default is scaled like its range.
  if (ask(plugin, index, lilv_port_has_property, LV2_CORE__sampleRate)) {
    const float rate_hz = (float)plugin->rate_hz;
    port.value *= port.value <= port.max ? rate_hz : 1.0F;
    port.min *= rate_hz;
    port.max *= rate_hz;
  }
  return port;
}

/// Turns on the control with this designation, if there is one.
static void
turn_on(CliLv2Plugin* plugin, const char* designation)
{
  LilvNode* const input = lilv_new_uri(plugin->world, LV2_CORE__InputPort);
  LilvNode* const role = lilv_new_uri(plugin->world, designation);
  const LilvPort* const port =
    lilv_plugin_get_port_by_designation(plugin->plugin, input, role);
  if (port) {
    plugin->ports[lilv_port_get_index(plugin->plugin, port)].value = 1.0F;
  }
  lilv_node_free(role);
  lilv_node_free(input);
}

bool
cli_lv2_read_ports(CliLv2Plugin* plugin, int channel)
{
  plugin->port_count = lilv_plugin_get_num_ports(plugin->plugin);
  plugin->ports = cli_alloc(plugin->port_count, sizeof *plugin->ports);
  int inputs = 0;
  int outputs = 0;
  for (uint32_t i = 0; i < plugin->port_count; ++i) {
    const CliLv2Port port = plugin->ports[i] = read_port(plugin, i);
    if (port.type == CLI_PORT_UNUSED &&
        !ask(plugin, i, lilv_port_has_property, LV2_CORE__connectionOptional)) {
      return CLI_FAIL("%s has a port of an unknown type, %s; run it in another "
                      "host, with --command or --jack",
                      plugin->name, port.symbol);
    }
    inputs += port.type == CLI_PORT_AUDIO && port.is_input;
    if (port.type == CLI_PORT_AUDIO && !port.is_input && ++outputs == channel) {
      plugin->output = i;
    }
  }
  turn_on(plugin, LV2_CORE_PREFIX "enabled");
  turn_on(plugin, LV2_CORE__freeWheeling);

  if (inputs == 0 || outputs == 0) {
    return CLI_FAIL("%s has no audio %s; choose an effect", plugin->name,
                    inputs == 0 ? "input" : "output");
  }
  return channel <= outputs ||
         CLI_FAIL("%s has no output %d; give a --channel from 1 to %d",
                  plugin->name, channel, outputs);
}

static bool
is_control(const CliLv2Port* port)
{
  return port->is_input &&
         (port->type == CLI_PORT_CONTROL || port->type == CLI_PORT_CV);
}

static void
report_symbol(const CliLv2Plugin* plugin, const char* symbol)
{
  PhSuggestion suggestion = {.word = symbol};
  CliBytes list = {0};
  int count = 0;
  for (uint32_t i = 0; i < plugin->port_count; ++i) {
    if (is_control(&plugin->ports[i])) {
      ph_suggest(&suggestion, plugin->ports[i].symbol);
      cli_put_text(&list, count++ > 0 ? ", " : "Its controls are ");
      cli_put_text(&list, plugin->ports[i].symbol);
    }
  }
  if (count == 0 || count > MAX_LISTED) {
    list.size = 0;
    cli_put_text(&list, count ? "lv2info lists its controls" : "It has none");
  }

  const char* const best = suggestion.best;
  cli_error("%s has no control \"%s\"%s%s%s %.*s", plugin->name, symbol,
            best ? "; did you mean " : "", best ? best : "", best ? "?" : ".",
            (int)list.size, list.data);
  free(list.data);
}

/// Reads a number, the label of one of the port's values, or "on" or "off".
static bool
parse_value(const CliLv2Plugin* plugin,
            uint32_t index,
            const char* text,
            double* value)
{
  bool found = !ph_parse_value(text, PH_UNIT_NONE, value).problem;
  LilvScalePoints* const points = lilv_port_get_scale_points(
    plugin->plugin, lilv_plugin_get_port_by_index(plugin->plugin, index));
  LILV_FOREACH(scale_points, i, points)
  {
    const LilvScalePoint* const point = lilv_scale_points_get(points, i);
    const LilvNode* const label = lilv_scale_point_get_label(point);
    if (!found && strcasecmp(lilv_node_as_string(label), text) == 0) {
      *value = (double)lilv_node_as_float(lilv_scale_point_get_value(point));
      found = true;
    }
  }
  lilv_scale_points_free(points);

  if (!found && (ph_is_word(text, "on") || ph_is_word(text, "off"))) {
    *value = ph_is_word(text, "on");
    found = ask(plugin, index, lilv_port_has_property, LV2_CORE__toggled);
  }
  return found;
}

/// The index of the control with this symbol, or else with it in another case.
static uint32_t
find_control(const CliLv2Plugin* plugin, const char* symbol)
{
  uint32_t found = plugin->port_count;
  for (uint32_t i = 0; i < plugin->port_count; ++i) {
    const CliLv2Port* const port = &plugin->ports[i];
    if (is_control(port) && strcasecmp(port->symbol, symbol) == 0 &&
        (found == plugin->port_count || strcmp(port->symbol, symbol) == 0)) {
      found = i;
    }
  }
  return found;
}

bool
cli_lv2_set(CliLv2Plugin* plugin, const char* setting)
{
  const size_t length = strcspn(setting, "=");
  char* const symbol = cli_format("%.*s", (int)length, setting);
  const uint32_t index = find_control(plugin, symbol);
  if (index == plugin->port_count) {
    report_symbol(plugin, symbol);
  }
  free(symbol);
  if (index == plugin->port_count) {
    return false;
  }

  CliLv2Port* const port = &plugin->ports[index];
  double value = 0.0;
  if (!setting[length] ||
      !parse_value(plugin, index, setting + length + 1, &value) ||
      (float)value < port->min || (float)value > port->max) {
    return CLI_FAIL("--set %s is not a value that %s takes; give %s=NUMBER, "
                    "from %g to %g and with no unit",
                    setting, plugin->name, port->symbol, (double)port->min,
                    (double)port->max);
  }
  port->value = (float)value;
  return true;
}
