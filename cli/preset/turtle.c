#include "cli/preset/turtle.h"

#include "core/text/format.h"
#include "core/text/unicode.h"
#include "plugin/ports.h"

#include <string.h>

bool
cli_turtle_is_line(const char* text)
{
  while (*text) {
    const uint32_t c = ph_next_character(&text);
    if (c == PH_INVALID_CHARACTER || c < ' ' || (c >= 0x7F && c < 0xA0)) {
      return false;
    }
  }
  return true;
}

static void
write_text(FILE* stream, const char* property, const char* text)
{
  fprintf(stream, "\t%s \"", property);
  for (; *text; ++text) {
    fprintf(stream, "%s%c", strchr("\"\\", *text) ? "\\" : "", *text);
  }
  fputs("\" ;\n", stream);
}

static void
write_head(FILE* stream, const char* name)
{
  fputs("@prefix dcterms: <" CLI_DCTERMS "> .\n"
        "@prefix lv2: <http://lv2plug.in/ns/lv2core#> .\n"
        "@prefix pset: <http://lv2plug.in/ns/ext/presets#> .\n"
        "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n\n"
        "<" CLI_PRESET_FILE ">\n"
        "\ta pset:Preset ;\n"
        "\tlv2:appliesTo <" PH_URI_MONO "> , <" PH_URI_STEREO "> ;\n",
        stream);
  write_text(stream, "rdfs:label", name);
}

void
cli_turtle_write_manifest(FILE* stream, const char* name)
{
  write_head(stream, name);
  fputs("\trdfs:seeAlso <" CLI_PRESET_FILE "> .\n", stream);
}

void
cli_turtle_write_preset(FILE* stream,
                        const char* name,
                        const char* description,
                        const CliPreset* preset)
{
  write_head(stream, name);
  if (*description) {
    write_text(stream, "dcterms:description", description);
  }

  const char* separator = "\tlv2:port";
  for (int i = 0; i < PH_INPUT_COUNT; ++i) {
    if (ph_input_is_in_presets((PhInput)i)) {
      fprintf(stream, "%s\n\t\t[ lv2:symbol \"%s\" ; pset:value ", separator,
              ph_input_control((PhInput)i)->symbol);
      // Ardour ignores a value unless it has a point and no exponent.
      fputs(ph_format_decimals(preset->inputs[i], 1).text, stream);
      separator = " ] ,";
    }
  }
  fputs(" ] .\n", stream);
}
