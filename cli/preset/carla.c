#include "cli/preset/carla.h"

#include "cli/preset/message.h"
#include "cli/preset/values.h"
#include "plugin/ports.h"

#include <serd/serd.h>

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  PhPresetValues values;
  char symbol[64]; ///< Of the parameter that is open
  bool inside;     ///< The plugin that is open is ours
  bool ended;
  int plugins;
} Reader;

bool
ph_carla_recognises(const char* file)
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

static void
read_element(Reader* reader, const char* tag, const char* text)
{
  if (strcmp(tag, "URI") == 0) {
    reader->inside =
      strcmp(text, PH_URI_MONO) == 0 || strcmp(text, PH_URI_STEREO) == 0;
    reader->plugins += reader->inside ? 1 : 0;
  } else if (strcmp(tag, "/Data") == 0) {
    reader->inside = false;
  } else if (strcmp(tag, "Symbol") == 0 || strcmp(tag, "/Parameter") == 0) {
    snprintf(reader->symbol, sizeof(reader->symbol), "%s",
             tag[0] == '/' ? "" : text);
  } else if (strcmp(tag, "Value") == 0 && reader->inside && reader->symbol[0] &&
             reader->plugins == 1) {
    ph_preset_values_set(&reader->values, reader->symbol, parse_number(text));
  } else if (strncmp(tag, "/CARLA-", 7) == 0) {
    reader->ended = true;
  }
}

bool
ph_carla_load(PhPreset* preset, const char* file, PhPresetMessage* error)
{
  FILE* const stream = fopen(file, "rb");
  if (!stream) {
    return PH_PRESET_FAIL(error, "cannot read \"%s\": %s", file,
                          strerror(errno));
  }

  // Carla escapes every '<' in text, so each piece is "tag>text<".
  Reader reader = {.values = ph_preset_values_start(preset, file, error)};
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

  if (!reader.ended) {
    return PH_PRESET_FAIL(error, "\"%s\" is cut short; save it again", file);
  }
  if (reader.plugins != 1) {
    return PH_PRESET_FAIL(error,
                          "\"%s\" holds %d of Polyharm Mono and Stereo; use "
                          "Carla's Save State on one",
                          file, reader.plugins);
  }
  return ph_preset_values_finish(&reader.values);
}
