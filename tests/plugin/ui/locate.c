// Prints the pixel of a control, or of a level on a bar, in Polyharm Mono.
// Usage: locate WIDTH HEIGHT SYMBOL, or locate WIDTH HEIGHT HARMONIC LEVEL_DB

#include "plugin/ui/editor.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int
whole(const char* text)
{
  return (int)strtol(text, NULL, 10);
}

int
main(int argc, char** argv)
{
  static PhEditor editor;
  if (argc < 4 ||
      !ph_editor_init(&editor, PH_PLUGIN_MONO, 48000.0, (PhHostLink){0})) {
    return EXIT_FAILURE;
  }

  ph_editor_resize(&editor, whole(argv[1]), whole(argv[2]));
  const PhFrame bars = ph_editor_bars_frame(&editor);
  if (argc > 4) {
    printf("%.0f %.0f\n", editor.zoom * ph_frame_x(&bars, whole(argv[3])),
           editor.zoom * ph_frame_y(&bars, whole(argv[4])));
  }
  for (int i = 0; i < PH_IN_CHANNEL; ++i) {
    if (strcmp(ph_input_control((PhInput)i)->symbol, argv[3]) == 0) {
      const PhRect at = ph_layout_control(&editor.layout, (PhInput)i)->rect;
      printf("%.0f %.0f\n", editor.zoom * (at.x + at.width / 2.0),
             editor.zoom * (at.y + at.height / 2.0));
    }
  }
  ph_editor_finish(&editor);
  return EXIT_SUCCESS;
}
