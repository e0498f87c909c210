// What the text of an entry means: a control's value, a bar's level or a curve.

#ifndef PH_PLUGIN_UI_EDITOR_TYPED_H
#define PH_PLUGIN_UI_EDITOR_TYPED_H

#include "plugin/ui/editor/editor.h"

#include <stdbool.h>

/// Writes the widget's present value as text; or says why it cannot be typed
/// and returns false.
bool
ph_typed_start(PhEditor* editor,
               const PhWidget* widget,
               char text[PH_TEXT_FIELD_SIZE]);

/// If the open entry is the formula, works out what Enter would give. A
/// function can take 0.1 s, so this is called once for each round of events.
void
ph_typed_preview(PhEditor* editor);

/// Writes the open entry's value to the ports. If it cannot, the notice is an
/// error, and the caret is at the fault.
void
ph_typed_apply(PhEditor* editor);

/// How near a polynomial is to its function: "degree 15, largest error …".
PhWords
ph_typed_approximation(const PhTypedCurve* curve);

#endif
