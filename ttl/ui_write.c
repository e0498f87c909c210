// Writes ui.ttl: the window's features, and the readings that it asks to hear.

#include "core/controls/controls.h"
#include "plugin/ports.h"

#include <stdio.h>
#include <stdlib.h>

static const char head[] =
  "@prefix lv2: <http://lv2plug.in/ns/lv2core#> .\n"
  "@prefix opts: <http://lv2plug.in/ns/ext/options#> .\n"
  "@prefix param: <http://lv2plug.in/ns/ext/parameters#> .\n"
  "@prefix ui: <http://lv2plug.in/ns/extensions/ui#> .\n"
  "@prefix urid: <http://lv2plug.in/ns/ext/urid#> .\n"
  "\n"
  "<" PH_URI_UI ">\n"
  "\tlv2:requiredFeature ui:idleInterface ;\n"
  "\tlv2:optionalFeature ui:parent , ui:touch , opts:options , urid:map ;\n"
  "\tlv2:extensionData ui:idleInterface , ui:showInterface ;\n"
  "\topts:supportedOption param:sampleRate , ui:scaleFactor , ui:windowTitle";

int
main(void)
{
  fputs(head, stdout);
  for (int kind = 0; kind < PH_PLUGIN_COUNT; ++kind) {
    const PhPortMap map = ph_port_map((PhPluginKind)kind);
    for (uint32_t i = 0; i < map.count; ++i) {
      if (map.ports[i].type == PH_PORT_OUTPUT) {
        printf(" ;\n\tui:portNotification [\n"
               "\t\tui:plugin <%s> ;\n"
               "\t\tlv2:symbol \"%s\" ;\n"
               "\t\tui:protocol ui:floatProtocol\n"
               "\t]",
               map.uri, ph_output_control((PhOutput)map.ports[i].id)->symbol);
      }
    }
  }
  puts(" .");
  return fflush(stdout) == 0 && !ferror(stdout) ? EXIT_SUCCESS : EXIT_FAILURE;
}
