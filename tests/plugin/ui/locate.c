// Prints the pixel of something in the window of Polyharm Mono.
// Usage: locate WIDTH HEIGHT WHAT, where WHAT is one of these:
//
//   control SYMBOL   button LABEL   formula
//   bar HARMONIC LEVEL_DB   curve X Y   eq 0|1 FREQ_HZ GAIN_DB

#include "plugin/ui/editor/commands.h"
#include "plugin/ui/editor/editor.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static PhEditor editor;

static double
number(const char* text)
{
  return strtod(text, NULL);
}

static int
print_point(double x, double y)
{
  printf("%.0f %.0f\n", editor.zoom * x, editor.zoom * y);
  return EXIT_SUCCESS;
}

static int
print_in_frame(PhFrame frame, char** values)
{
  return print_point(ph_frame_x(&frame, number(values[0])),
                     ph_frame_y(&frame, number(values[1])));
}

static PhWords
name_of(const PhWidget* widget)
{
  if (ph_widget_is_control(widget)) {
    return ph_words("control %s",
                    ph_input_control((PhInput)widget->id)->symbol);
  }
  if (widget->type == PH_WIDGET_BUTTON) {
    return ph_words("button %s", ph_command_info(&editor, widget->id).label);
  }
  return ph_words("%s", widget->type == PH_WIDGET_FORMULA ? "formula " : "");
}

static int
locate(int count, char** what)
{
  if (count == 3 && strcmp(what[0], "bar") == 0) {
    return print_in_frame(ph_editor_bars_frame(&editor), what + 1);
  }
  if (count == 3 && strcmp(what[0], "curve") == 0) {
    return print_in_frame(ph_editor_curve_frame(&editor), what + 1);
  }
  if (count == 4 && strcmp(what[0], "eq") == 0) {
    return print_in_frame(ph_editor_eq_frame(&editor, what[1][0] == '1'),
                          what + 2);
  }

  const PhWords name = ph_words("%s %s", what[0], count > 1 ? what[1] : "");
  for (int i = 0; i < editor.layout.count; ++i) {
    const PhWidget* const widget = &editor.layout.widgets[i];
    if (ph_layout_shows(&editor.layout, widget) &&
        strcmp(name_of(widget).text, name.text) == 0) {
      return print_point(widget->rect.x + widget->rect.width / 2.0,
                         widget->rect.y + widget->rect.height / 2.0);
    }
  }
  return EXIT_FAILURE;
}

int
main(int argc, char** argv)
{
  if (argc < 4 ||
      !ph_editor_init(&editor, PH_PLUGIN_MONO, 48000.0, (PhHostLink){0})) {
    return EXIT_FAILURE;
  }

  ph_editor_resize(&editor, (int)number(argv[1]), (int)number(argv[2]));
  const int status = locate(argc - 3, argv + 3);
  ph_editor_finish(&editor);
  return status;
}
