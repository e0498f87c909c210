// Draws an editor and notes each piece of text, by standing in for
// cairo_show_text() in the program that links this.

#ifndef PH_TESTS_PLUGIN_UI_PRINT_H
#define PH_TESTS_PLUGIN_UI_PRINT_H

#include "plugin/ui/editor/editor.h"

#include <cairo.h>

typedef struct {
  char text[256];
  PhRect ink;  ///< In pixels
  double size; ///< Of the font, in pixels
} TestText;

typedef struct {
  int count;
  TestText texts[400];
  char all[8192]; ///< Every piece, each followed by a bar: "H1|−12|"
  cairo_surface_t* surface; ///< All but the text
} TestPrint;

/// The result lasts until the next call.
const TestPrint*
test_print(const PhEditor* editor);

/// Draws the editor, and gives the most blue in a part of it, from 0 to 255.
int
test_brightest(const PhEditor* editor, PhRect rect);

#endif
