// The line of help at the foot of the window.

#ifndef PH_PLUGIN_UI_EDITOR_HELP_H
#define PH_PLUGIN_UI_EDITOR_HELP_H

#include "core/text/format.h"
#include "plugin/ui/editor/editor.h"

typedef struct {
  PhWords subject; ///< A name and its exact value; may be empty
  PhWords text;
} PhHelp;

/// Help for what is being typed or dragged, under the pointer, or in focus.
/// With none of those, it explains the plugin's state.
PhHelp
ph_help(const PhEditor* editor);

#endif
