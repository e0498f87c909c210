// The line of help at the foot of the window.

#ifndef PH_PLUGIN_UI_HELP_H
#define PH_PLUGIN_UI_HELP_H

#include "core/text/format.h"
#include "plugin/ui/editor.h"

typedef struct {
  PhWords subject; ///< A name and its exact value; may be empty
  PhWords text;
} PhHelp;

/// Help for what is being dragged or typed, under the pointer, or in focus.
PhHelp
ph_help(const PhEditor* editor);

#endif
