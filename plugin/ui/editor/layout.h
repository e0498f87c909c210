// Where everything in the window is, in units that are pixels at scale 1.

#ifndef PH_PLUGIN_UI_EDITOR_LAYOUT_H
#define PH_PLUGIN_UI_EDITOR_LAYOUT_H

#include "core/chart/theme.h"
#include "plugin/ports.h"
#include "plugin/ui/state/bands.h"

#include <stdbool.h>

/// One for each control, and room for the panels, plots, buttons and readings.
#define PH_MAX_WIDGETS (PH_INPUT_COUNT + 128)

/// How far the window may shrink from its first size, and still be read.
#define PH_SMALLEST_ZOOM 0.85

#define PH_MENU_ROW 22.0
#define PH_TITLE_HEIGHT 30.0
#define PH_PANEL_MARGIN 10.0

typedef enum {
  PH_PAGE_SHAPE,
  PH_PAGE_EQ,
  PH_PAGE_COEFFICIENTS,
  PH_PAGE_TONE,
  PH_PAGE_COUNT,
} PhPage;

typedef enum {
  // For these, `id` is a PhInput.
  PH_WIDGET_KNOB,
  PH_WIDGET_FIELD,  ///< A number in a box
  PH_WIDGET_MENU,   ///< One of several choices, from a list that opens
  PH_WIDGET_SWITCH, ///< One of two choices, side by side
  PH_WIDGET_TOGGLE, ///< On or off

  // These can be edited too.
  PH_WIDGET_BUTTON,   ///< `id` is a PhCommand.
  PH_WIDGET_BAR,      ///< `id` is the harmonic, from 1.
  PH_WIDGET_CURVE,    ///< The plot of the transfer curve
  PH_WIDGET_FORMULA,  ///< The curve as text
  PH_WIDGET_EQ_GRAPH, ///< `id` is 0 for the pre EQ and 1 for the post EQ.

  // These only show something.
  PH_WIDGET_FIGURE,  ///< A large reading; `id` is a PhOutput in dB.
  PH_WIDGET_READING, ///< A small one; `id` is a PhOutput.
  PH_WIDGET_LEVEL,   ///< A bar meter; `id` is a PhOutput in dB.
  PH_WIDGET_TREND,   ///< The distortion over the last seconds
  PH_WIDGET_LEGEND,  ///< `id` is a PhLegendEntry.
  PH_WIDGET_SIGNAL,  ///< The name of the tone that the bars are for
  PH_WIDGET_STATUS,

  // These lie behind other widgets.
  PH_WIDGET_BAR_AXES,
  PH_WIDGET_PANEL,
} PhWidgetType;

typedef enum {
  PH_COMMAND_UNDO,
  PH_COMMAND_REDO,
  PH_COMMAND_SIDE_A,
  PH_COMMAND_SIDE_B,
  PH_COMMAND_COPY_SIDE,
  PH_COMMAND_SYMMETRY,
  PH_COMMAND_RESET_CURVE,
  PH_COMMAND_HOLD_PEAK,
  PH_COMMAND_RESET_EQ,                                 ///< Add the EQ.
  PH_COMMAND_PAGE = PH_COMMAND_RESET_EQ + PH_EQ_COUNT, ///< Add the PhPage.
  PH_COMMAND_BAND = PH_COMMAND_PAGE + PH_PAGE_COUNT,   ///< Add the band.
} PhCommand;

typedef enum {
  PH_LEGEND_PREDICTED,
  PH_LEGEND_MEASURED,
  PH_LEGEND_HELD,
  PH_LEGEND_PEAK,
} PhLegendEntry;

typedef enum {
  PH_ALWAYS,
  PH_WHEN_HELD, ///< The bars are for the held level.
  PH_WHEN_NOT_HELD,
  PH_WHEN_TONE, ///< The meter has a steady tone, or is about to.
  PH_WHEN_NO_TONE,
  PH_WHEN_BAND, ///< The widget's control belongs to the selected band.
} PhCondition;

typedef struct {
  PhWidgetType type;
  int id;
  char label[32];
  PhRect rect;
  unsigned pages; ///< A bit for each PhPage that it is on
  PhCondition condition;
  bool large; ///< The knobs that are on every page are drawn large.
} PhWidget;

typedef struct {
  double width;
  double height;
} PhSize;

/// What decides which widgets are shown.
typedef struct {
  PhPage page;
  int bands[PH_EQ_COUNT]; ///< The selected band of each EQ
  bool held;
  bool tone;
} PhLayoutMode;

typedef struct {
  PhLayoutMode mode;
  PhSize size;
  PhRect header;
  PhRect help;
  int count;
  PhWidget widgets[PH_MAX_WIDGETS]; ///< In the order of drawing, and of Tab
} PhLayout;

/// The size that the layout is made for.
PhSize
ph_layout_size(PhPluginKind kind);

/// Places the widgets, and keeps the mode. `size` is at least
/// ph_layout_size(). The same widgets come at every size, in the same order.
void
ph_layout_arrange(PhLayout* layout, PhPluginKind kind, PhSize size);

bool
ph_layout_shows(const PhLayout* layout, const PhWidget* widget);

/// The widget that is shown at a point, or NULL. Backgrounds do not count.
const PhWidget*
ph_layout_at(const PhLayout* layout, double x, double y);

/// The widget of a type and id, shown or not; or NULL.
const PhWidget*
ph_layout_find(const PhLayout* layout, PhWidgetType type, int id);

/// The widget of an input, or NULL. One that is shown is preferred.
const PhWidget*
ph_layout_control(const PhLayout* layout, PhInput input);

/// Where a menu's list opens. Its rows are PH_MENU_ROW high.
PhRect
ph_layout_list(const PhLayout* layout, const PhWidget* menu);

/// Whether the widget stands for an input.
bool
ph_widget_is_control(const PhWidget* widget);

#endif
