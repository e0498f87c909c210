// Prints the bundle's ports.ttl from the table of controls, at build time.

#include "core/controls/controls.h"
#include "core/text/format.h"
#include "plugin/ports.h"

#include <stdio.h>
#include <stdlib.h>

#define GROUP_PREFIX PH_URI_PREFIX "group#"

typedef struct {
  const char* symbol;
  const char* name;
} Group;

static const Group groups[PH_GROUP_COUNT] = {
  [PH_GROUP_SOURCE] = {"group_source", "Source and test tone"},
  [PH_GROUP_PRE_EQ] = {"group_pre_eq", "Pre EQ"},
  [PH_GROUP_CURVE] = {"group_curve", "Curve"},
  [PH_GROUP_POST_EQ] = {"group_post_eq", "Post EQ"},
  [PH_GROUP_FILTER] = {"group_filter", "Filter"},
  [PH_GROUP_OUTPUT] = {"group_output", "Output"},
  [PH_GROUP_ANALYSIS] = {"group_analysis", "Analysis"},
  [PH_GROUP_READINGS] = {"group_readings", "Readings"},
  [PH_GROUP_DETAILS] = {"group_details", "Further readings"},
  [PH_GROUP_PREDICTED] = {"group_predicted", "Predicted harmonics"},
  [PH_GROUP_MEASURED] = {"group_measured", "Measured harmonics"},
};

/// The Meter has few other outputs, and so has room for this many harmonics.
#define METER_SHOWN_HARMONICS 5

static bool
is_port(PhPort port, PhPortType type, int id)
{
  return port.type == type && port.id == id;
}

// Ardour puts all outputs in one row, which has room for about a dozen.
static bool
is_hidden(const PhPortMap* map, PhPort port)
{
  if (port.type != PH_PORT_OUTPUT) {
    return false;
  }
  return map->kind == PH_PLUGIN_METER
           ? port.id >= PH_OUT_MEAS_H1 + METER_SHOWN_HARMONICS
           : ph_output_control((PhOutput)port.id)->group != PH_GROUP_READINGS;
}

static void
print_text(const char* property, const char* text)
{
  printf(" ;\n\t\t%s \"", property);
  for (const char* c = text; *c; ++c) {
    if (*c == '"' || *c == '\\') {
      putchar('\\');
    }
    putchar(*c);
  }
  putchar('"');
}

// Never with an exponent, and with a point unless the control moves in steps.
static void
print_number(const PhControl* control, float value)
{
  const bool smooth =
    control->scale == PH_SCALE_LINEAR || control->scale == PH_SCALE_LOG;
  fputs(ph_format_decimals(value, smooth ? 1 : 0).text, stdout);
}

static void
print_value(const char* property, const PhControl* control, float value)
{
  printf(" ;\n\t\t%s ", property);
  print_number(control, value);
}

static void
print_term(const char* property, const char* term)
{
  if (term) {
    printf(" ;\n\t\t%s %s", property, term);
  }
}

static void
print_audio(const PhPortMap* map, PhPort port)
{
  static const char* const symbols[2][3] = {{"in", "in_l", "in_r"},
                                            {"out", "out_l", "out_r"}};
  static const char* const names[2][3] = {{"In", "In left", "In right"},
                                          {"Out", "Out left", "Out right"}};
  static const char* const channels[3] = {"pg:center", "pg:left", "pg:right"};

  const bool out = port.type == PH_PORT_AUDIO_OUT;
  const bool stereo = map->channels == 2;
  const int channel = stereo ? 1 + port.id : 0;
  print_text("lv2:symbol", symbols[out][channel]);
  print_text("lv2:name", names[out][channel]);
  print_text("rdfs:comment", out ? "Audio output" : "Audio input");
  print_term("lv2:designation", channels[channel]);
  printf(" ;\n\t\tpg:group <" GROUP_PREFIX "%s_%s>", stereo ? "stereo" : "mono",
         symbols[out][0]);
}

// Ardour has room for seven characters under a meter. The standard units cut
// their own suffix in half there, and give a percentage one decimal.
static void
print_unit(PhUnit unit, bool under_meter)
{
  static const struct {
    const char* standard;
    const char* symbol;
    const char* render;
  } units[] = {
    [PH_UNIT_DB] = {"units:db", "dB", "%.2f"},
    [PH_UNIT_DBFS] = {"units:db", "dBFS", "%.2f"},
    [PH_UNIT_HZ] = {"units:hz", "Hz", "%.1f"},
    [PH_UNIT_PERCENT] = {"units:pc", "%", "%.3f"},
    [PH_UNIT_FRAMES] = {"units:frame", NULL, NULL},
    [PH_UNIT_MS] = {"units:ms", NULL, NULL},
    [PH_UNIT_WHOLE] = {NULL, NULL, NULL},
  };

  if (under_meter && units[unit].render) {
    printf(" ;\n\t\tunits:unit [ a units:Unit ; rdfs:label \"%s\" ; "
           "units:symbol \"%s\" ; units:render \"%s\" ]",
           units[unit].symbol, units[unit].symbol, units[unit].render);
  } else {
    print_term("units:unit", units[unit].standard);
  }
}

static void
print_control(const PhPortMap* map, PhPort port)
{
  static const char* const scales[] = {
    [PH_SCALE_LOG] = "pprops:logarithmic",
    [PH_SCALE_INTEGER] = "lv2:integer",
    [PH_SCALE_TOGGLE] = "lv2:toggled",
    [PH_SCALE_CHOICE] = "lv2:integer , lv2:enumeration",
  };

  const bool input = port.type == PH_PORT_INPUT;
  const PhControl* const control = input ? ph_input_control((PhInput)port.id)
                                         : ph_output_control((PhOutput)port.id);
  print_text("lv2:symbol", control->symbol);
  print_text("lv2:name", control->name);
  print_text("rdfs:comment", control->help);
  print_value("lv2:default", control, control->initial);
  print_value("lv2:minimum", control, control->min);
  print_value("lv2:maximum", control, control->max);
  print_unit(control->unit, !input && !is_hidden(map, port));
  print_term("lv2:portProperty", scales[control->scale]);

  if (is_port(port, PH_PORT_INPUT, PH_IN_ENABLED)) {
    print_term("lv2:designation", "lv2:enabled");
  } else if (is_port(port, PH_PORT_OUTPUT, PH_OUT_LATENCY)) {
    print_term("lv2:designation", "lv2:latency");
    print_term("lv2:portProperty", "lv2:reportsLatency");
  }
  if (is_hidden(map, port)) {
    print_term("lv2:portProperty", "pprops:notOnGUI");
  }
  if (ph_control_is_optional(control)) {
    print_term("lv2:portProperty", "lv2:connectionOptional");
  }
  if (control->group != PH_GROUP_NONE) {
    printf(" ;\n\t\tpg:group <" GROUP_PREFIX "%s>",
           groups[control->group].symbol);
  }

  for (const PhChoice* c = control->choices; c && c->label; ++c) {
    printf(" ;\n\t\tlv2:scalePoint [ rdfs:label \"%s\" ; rdf:value ", c->label);
    print_number(control, c->value);
    printf(" ]");
  }
}

static void
print_plugin(const PhPortMap* map)
{
  static const char* const classes[] = {
    [PH_PORT_AUDIO_IN] = "lv2:InputPort , lv2:AudioPort",
    [PH_PORT_AUDIO_OUT] = "lv2:OutputPort , lv2:AudioPort",
    [PH_PORT_INPUT] = "lv2:InputPort , lv2:ControlPort",
    [PH_PORT_OUTPUT] = "lv2:OutputPort , lv2:ControlPort",
  };

  printf("\n<%s>\n\tlv2:port ", map->uri);
  for (uint32_t i = 0; i < map->count; ++i) {
    const PhPort port = map->ports[i];
    printf("[\n\t\ta %s ;\n\t\tlv2:index %u", classes[port.type], i);
    if (port.type == PH_PORT_AUDIO_IN || port.type == PH_PORT_AUDIO_OUT) {
      print_audio(map, port);
    } else {
      print_control(map, port);
    }
    printf("\n\t] %s", i + 1 < map->count ? ", " : ".\n");
  }
}

int
main(void)
{
  puts("@prefix lv2: <http://lv2plug.in/ns/lv2core#> .\n"
       "@prefix pg: <http://lv2plug.in/ns/ext/port-groups#> .\n"
       "@prefix pprops: <http://lv2plug.in/ns/ext/port-props#> .\n"
       "@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .\n"
       "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n"
       "@prefix units: <http://lv2plug.in/ns/extensions/units#> .");

  // Hosts differ in which of the two properties names a group.
  for (int g = PH_GROUP_NONE + 1; g < PH_GROUP_COUNT; ++g) {
    const Group* const group = &groups[g];
    printf("\n<" GROUP_PREFIX "%s>\n\ta pg:%sGroup ;\n\tlv2:symbol \"%s\" ;\n"
           "\tlv2:name \"%s\" ;\n\trdfs:label \"%s\" .\n",
           group->symbol, g < PH_GROUP_READINGS ? "Input" : "Output",
           group->symbol, group->name, group->name);
  }

  for (int kind = 0; kind < PH_PLUGIN_COUNT; ++kind) {
    const PhPortMap map = ph_port_map((PhPluginKind)kind);
    print_plugin(&map);
  }
  return fflush(stdout) == 0 && !ferror(stdout) ? EXIT_SUCCESS : EXIT_FAILURE;
}
