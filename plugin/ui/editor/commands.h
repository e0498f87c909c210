// The buttons that stand for no control: what each says, and what it does.

#ifndef PH_PLUGIN_UI_EDITOR_COMMANDS_H
#define PH_PLUGIN_UI_EDITOR_COMMANDS_H

#include "plugin/ui/editor/editor.h"

#include <stdbool.h>

typedef struct {
  const char* label;
  const char* help;
  bool disabled; ///< There is nothing for it to do.
  bool on;       ///< It is the selected one, or it is switched on.
  bool marked;   ///< It leads to something that is changing the sound.
} PhCommandInfo;

/// `command` is a PhCommand, plus its EQ, page or band.
PhCommandInfo
ph_command_info(const PhEditor* editor, int command);

void
ph_command_run(PhEditor* editor, int command);

#endif
