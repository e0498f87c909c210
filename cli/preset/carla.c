#include "cli/preset/carla.h"

#include "cli/base/message.h"
#include "cli/preset/values.h"
#include "core/math/constants.h"
#include "plugin/ports.h"

#include <serd/serd.h>

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/// The top of Carla's Volume knob, as a factor.
#define MAX_VOLUME 1.27

typedef struct {
  CliPresetValues values;
  char symbol[64]; ///< Of the parameter that is open
  bool inside;     ///< The plugin that is open is ours
  bool ended;
  int plugins;

  // Carla's own controls, which act on the plugin's output.
  double dry_wet;
  double volume;
  bool balance_moved;
  bool inactive;
} Reader;

bool
cli_carla_recognises(const char* file)
{
  char head[256] = {0};
  FILE* const stream = fopen(file, "rb");
  if (stream) {
    head[fread(head, 1, sizeof(head) - 1, stream)] = '\0';
    fclose(stream);
  }
  return strstr(head, "<CARLA-PRESET") || strstr(head, "<CARLA-PROJECT");
}

// Unlike strtod, this takes a point in every locale.
static double
parse_number(const char* text)
{
  char* end = NULL;
  const double value = serd_strtod(text, &end);
  return end != text && *end == '\0' ? value : (double)NAN;
}

/// Reads one of Carla's controls, and limits it as Carla does.
static void
read_host_control(Reader* reader,
                  const char* tag,
                  const char* text,
                  double max,
                  double* value)
{
  const double number = parse_number(text);
  *value = fmax(0.0, fmin(number, max));
  if (isnan(number) && !reader->values.failed) {
    reader->values.failed = true;
    cli_error("\"%s\": the value of %s is not a number such as 0.5",
              reader->values.file, tag);
  }
}

// Carla also stores Panning, but does not apply it to an LV2 plugin.
static void
read_setting(Reader* reader, const char* tag, const char* text)
{
  if (strcmp(tag, "Symbol") == 0 || strcmp(tag, "/Parameter") == 0) {
    snprintf(reader->symbol, sizeof(reader->symbol), "%s",
             tag[0] == '/' ? "" : text);
  } else if (strcmp(tag, "Value") == 0 && reader->symbol[0]) {
    cli_preset_values_set(&reader->values, reader->symbol, parse_number(text));
  } else if (strcmp(tag, "DryWet") == 0) {
    read_host_control(reader, tag, text, 1.0, &reader->dry_wet);
  } else if (strcmp(tag, "Volume") == 0) {
    read_host_control(reader, tag, text, MAX_VOLUME, &reader->volume);
  } else if (strcmp(tag, "Balance-Left") == 0) {
    reader->balance_moved |= parse_number(text) != -1.0;
  } else if (strcmp(tag, "Balance-Right") == 0) {
    reader->balance_moved |= parse_number(text) != 1.0;
  } else if (strcmp(tag, "Active") == 0) {
    reader->inactive = strcmp(text, "Yes") != 0;
  }
}

static void
read_element(Reader* reader, const char* tag, const char* text)
{
  if (strcmp(tag, "URI") == 0) {
    reader->inside =
      strcmp(text, PH_URI_MONO) == 0 || strcmp(text, PH_URI_STEREO) == 0;
    reader->plugins += reader->inside ? 1 : 0;
  } else if (strcmp(tag, "/Data") == 0) {
    reader->inside = false;
  } else if (strncmp(tag, "/CARLA-", 7) == 0) {
    reader->ended = true;
  } else if (reader->inside && reader->plugins == 1) {
    read_setting(reader, tag, text);
  }
}

/**
   Carla plays volume * (dry_wet * output + (1 - dry_wet) * input), and delays
   that input by the plugin's latency. The plugin's mix and gain have the same
   form, so they can take Carla's two controls in.
*/
static void
apply_host_controls(const Reader* reader, float inputs[PH_INPUT_COUNT])
{
  const char* const file = reader->values.file;
  if (reader->inactive) {
    cli_warn(
      "\"%s\": the plugin is switched off in Carla; it is used switched on",
      file);
  }
  if (reader->balance_moved) {
    cli_warn("\"%s\": Carla's Balance is left out, since the plugin has none",
             file);
  }

  double dry_wet = reader->dry_wet;
  if (dry_wet < 1.0 && inputs[PH_IN_SOURCE] > 0.0F) {
    cli_warn("\"%s\": Carla's DryWet is left out, since it mixes the track "
             "with the test tone",
             file);
    dry_wet = 1.0;
  }
  if (dry_wet == 1.0 && reader->volume == 1.0) {
    return;
  }

  const double wet = dry_wet * ph_from_db((double)inputs[PH_IN_GAIN]);
  const double sum = wet + (1.0 - dry_wet);
  const float gain_db = (float)(20.0 * log10(sum * reader->volume));
  inputs[PH_IN_MIX] = (float)((double)inputs[PH_IN_MIX] * wet / sum);
  inputs[PH_IN_GAIN] = ph_control_limit(ph_input_control(PH_IN_GAIN), gain_db);
  if (inputs[PH_IN_GAIN] != gain_db) {
    cli_warn("\"%s\": with Carla's Volume of %g the gain is out of range, so "
             "it is %g dB",
             file, reader->volume, (double)inputs[PH_IN_GAIN]);
  }
}

bool
cli_carla_load(CliPreset* preset, const char* file)
{
  FILE* const stream = fopen(file, "rb");
  if (!stream) {
    return CLI_FAIL("cannot read \"%s\": %s", file, strerror(errno));
  }

  // Carla escapes every '<' in text, so each piece is "tag>text<".
  Reader reader = {.values = cli_preset_values_start(preset, file),
                   .dry_wet = 1.0,
                   .volume = 1.0};
  reader.values.take_nearest = true;
  char* piece = NULL;
  size_t size = 0;
  while (getdelim(&piece, &size, '<', stream) > 0) {
    piece[strcspn(piece, "<")] = '\0';
    char* const close = strchr(piece, '>');
    if (close) {
      *close = '\0';
      read_element(&reader, piece, close + 1);
    }
  }
  free(piece);
  fclose(stream);

  if (reader.values.failed) {
    return false;
  }
  if (!reader.ended) {
    return CLI_FAIL("\"%s\" is cut short; save it again", file);
  }
  if (reader.plugins != 1) {
    return CLI_FAIL("\"%s\" holds %d of Polyharm Mono and Stereo; use "
                    "Carla's Save State on one",
                    file, reader.plugins);
  }
  apply_host_controls(&reader, preset->inputs);
  return cli_preset_values_finish(&reader.values);
}
