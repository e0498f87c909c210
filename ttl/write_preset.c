// Completes a factory preset at build time. Its file in presets/ lists only the
// controls that differ from their defaults, but a host leaves every control
// that a preset omits as it was. Usage: write_preset FILE

#include "core/controls/controls.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int
main(int argc, char** argv)
{
  static char text[16384];
  FILE* const file = argc == 2 ? fopen(argv[1], "rb") : NULL;
  if (!file) {
    perror("write_preset");
    return EXIT_FAILURE;
  }
  const size_t size = fread(text, 1, sizeof text - 1U, file);
  fclose(file);
  const char* const uri = strstr(text, "<urn:polyharm:preset#");
  if (!uri || size == sizeof text - 1U) {
    fprintf(stderr, "write_preset: %s is too long, or no preset\n", argv[1]);
    return EXIT_FAILURE;
  }

  puts(text);
  for (PhInput i = 0; i < PH_INPUT_COUNT; ++i) {
    const PhControl* const control = ph_input_control(i);
    char port[64];
    snprintf(port, sizeof port, "lv2:symbol \"%s\"", control->symbol);
    if (ph_input_is_in_presets(i) && !strstr(text, port)) {
      printf("%.*s> lv2:port [ %s ; pset:value %f ] .\n",
             (int)strcspn(uri, ">"), uri, port, (double)control->initial);
    }
  }
  return fflush(stdout) == 0 && !ferror(stdout) ? EXIT_SUCCESS : EXIT_FAILURE;
}
