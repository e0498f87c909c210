#include "plugin/ui/editor/commands.h"

#include "core/math/constants.h"
#include "plugin/ui/state/readings.h"

#include <math.h>

static bool
eq_is_flat(const PhState* state, int eq)
{
  bool flat = true;
  for (int i = 0; i < PH_EQ_BANDS; ++i) {
    flat &= !ph_band_is_active(state, eq * PH_EQ_BANDS + i);
  }
  return flat;
}

static PhCommandInfo
page_info(const PhEditor* editor, PhPage page)
{
  static const PhCommandInfo pages[PH_PAGE_COUNT] = {
    {"Shape", .help = "The curve and its harmonics, with the bias."},
    {"EQ", .help = "An equaliser on each side of the curve, and the filter. "
                   "A dot shows that one of them is in use."},
    {"Coefficients", .help = "The curve's 17 coefficients, and their basis."},
    {"Test tone", .help = "A tone in place of the input, to measure THD. "
                          "A dot shows that it is playing."}};

  const PhState* const state = &editor->state;
  PhCommandInfo info = pages[page];
  info.on = editor->layout.mode.page == page;
  if (page == PH_PAGE_EQ) {
    info.marked = !eq_is_flat(state, 0) || !eq_is_flat(state, 1) ||
                  state->inputs[PH_IN_FILTER] > 0.0F;
  } else if (page == PH_PAGE_TONE) {
    info.marked = state->inputs[PH_IN_SOURCE] > 0.0F;
  }
  return info;
}

static PhCommandInfo
side_info(const PhEditor* editor, int command)
{
  const int side = editor->history.side;
  if (command == PH_COMMAND_COPY_SIDE) {
    return (PhCommandInfo){side == 0 ? "Copy to B" : "Copy to A",
                           .help = "Copies the settings that you hear over the "
                                   "other side's."};
  }
  return (PhCommandInfo){
    command == PH_COMMAND_SIDE_A ? "A" : "B",
    "Two settings to compare. The host saves the one that you hear; the other "
    "lasts while this window is open.",
    .on = side == command - PH_COMMAND_SIDE_A};
}

PhCommandInfo
ph_command_info(const PhEditor* editor, int command)
{
  const PhState* const state = &editor->state;
  if (command >= PH_COMMAND_BAND) {
    const int band = command - PH_COMMAND_BAND;
    return (PhCommandInfo){
      ph_band(band).short_name, "Shows the controls of this band.",
      .on = editor->layout.mode.bands[ph_band_eq(band)] == band,
      .marked = ph_band_is_active(state, band)};
  }
  if (command >= PH_COMMAND_PAGE) {
    return page_info(editor, (PhPage)(command - PH_COMMAND_PAGE));
  }
  if (command >= PH_COMMAND_RESET_EQ) {
    return (PhCommandInfo){"Reset", .help = "Makes this EQ flat."};
  }

  switch (command) {
  case PH_COMMAND_UNDO:
    return (PhCommandInfo){
      "Undo", "Takes back the last edit in this window. Ctrl+Z does the same.",
      .disabled = !ph_history_can_undo(&editor->history)};
  case PH_COMMAND_REDO:
    return (PhCommandInfo){
      "Redo", "Makes the undone edit again. Ctrl+Shift+Z does the same.",
      .disabled = !ph_history_can_redo(&editor->history)};
  case PH_COMMAND_SYMMETRY:
    return (PhCommandInfo){"Symmetric",
                           "On, a drag bends both halves of the curve and adds "
                           "odd harmonics. Off, it adds even ones too.",
                           .on = editor->symmetric};
  case PH_COMMAND_RESET_CURVE:
    return (PhCommandInfo){"Reset",
                           .help = "Restores the straight line, f(x) = x."};
  case PH_COMMAND_HOLD_PEAK:
    return (PhCommandInfo){"Use peak",
                           "Sets the held level to the input's recent peak.",
                           .disabled = !ph_has_signal(state)};
  default:
    return side_info(editor, command);
  }
}

static void
reset_curve(PhEditor* editor)
{
  PhPoly line = ph_poly_identity();
  line.basis = (PhBasis)editor->state.inputs[PH_IN_BASIS];
  ph_editor_notify(editor, ph_curve_replace(&editor->state, line));
}

static void
hold_peak(PhState* state)
{
  const double peak_db = ph_state_output(state, PH_OUT_IN_LEVEL, 0);
  ph_state_write(state, PH_IN_TONE_LEVEL,
                 ph_control_limit(ph_input_control(PH_IN_TONE_LEVEL),
                                  (float)(round(10.0 * peak_db) / 10.0)));
}

void
ph_command_run(PhEditor* editor, int command)
{
  PhState* const state = &editor->state;
  PhLayoutMode* const mode = &editor->layout.mode;
  if (ph_command_info(editor, command).disabled) {
    return;
  }

  ph_editor_notify(editor, (PhNotice){{""}, false});
  if (command >= PH_COMMAND_BAND) {
    const int band = command - PH_COMMAND_BAND;
    mode->bands[ph_band_eq(band)] = band;
  } else if (command >= PH_COMMAND_PAGE) {
    mode->page = (PhPage)(command - PH_COMMAND_PAGE);
  } else if (command >= PH_COMMAND_RESET_EQ) {
    for (int i = 0; i < PH_EQ_BANDS; ++i) {
      ph_band_reset(state, (command - PH_COMMAND_RESET_EQ) * PH_EQ_BANDS + i);
    }
  } else if (command == PH_COMMAND_UNDO) {
    ph_history_undo(&editor->history, state);
  } else if (command == PH_COMMAND_REDO) {
    ph_history_redo(&editor->history, state);
  } else if (command == PH_COMMAND_COPY_SIDE) {
    ph_history_copy(&editor->history, state);
    ph_editor_notify(editor,
                     (PhNotice){ph_words("A and B are now the same."), false});
  } else if (command == PH_COMMAND_SYMMETRY) {
    editor->symmetric = !editor->symmetric;
  } else if (command == PH_COMMAND_RESET_CURVE) {
    reset_curve(editor);
  } else if (command == PH_COMMAND_HOLD_PEAK) {
    hold_peak(state);
  } else {
    ph_history_switch(&editor->history, state, command - PH_COMMAND_SIDE_A);
  }
}
