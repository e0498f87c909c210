// Where everything in the window is, in units that are pixels at scale 1.

#ifndef PH_PLUGIN_UI_LAYOUT_H
#define PH_PLUGIN_UI_LAYOUT_H

#include "core/chart/theme.h"
#include "core/controls/controls.h"
#include "plugin/ports.h"

#include <stdbool.h>

#define PH_MAX_WIDGETS 72
#define PH_MENU_ROW 22.0

/// How far the window may shrink from its first size, and still be read.
#define PH_SMALLEST_ZOOM 0.85

/// The height of a panel's title row, and its margin.
#define PH_TITLE_HEIGHT 30.0
#define PH_PANEL_MARGIN 10.0

typedef enum {
  PH_WIDGET_KNOB,    ///< `id` is a PhInput, here and in the next four
  PH_WIDGET_FIELD,   ///< A number in a box
  PH_WIDGET_MENU,    ///< One of several choices, from a list that opens
  PH_WIDGET_SWITCH,  ///< One of two choices, side by side
  PH_WIDGET_TOGGLE,  ///< On or off
  PH_WIDGET_RESET,   ///< The button that restores f(x) = x
  PH_WIDGET_BAR,     ///< `id` is the harmonic, from 1
  PH_WIDGET_FIGURE,  ///< A large reading; `id` is a PhOutput in dB
  PH_WIDGET_READING, ///< A small one; `id` is a PhOutput
} PhWidgetType;

typedef struct {
  PhWidgetType type;
  int id;
  const char* label;
  PhRect rect;
} PhWidget;

/// From PH_PANEL_SOURCE on, in the order of the signal path.
typedef enum {
  PH_PANEL_TRANSFER,
  PH_PANEL_HARMONICS,
  PH_PANEL_READINGS,
  PH_PANEL_FORMULA,
  PH_PANEL_SOURCE,
  PH_PANEL_DRIVE,
  PH_PANEL_CURVE,
  PH_PANEL_FILTER,
  PH_PANEL_OUTPUT,
  PH_PANEL_COUNT,
} PhPanel;

typedef struct {
  double width;
  double height;
} PhSize;

typedef struct {
  PhSize size;
  PhRect header;
  PhRect status; ///< In the header
  PhRect help;
  PhRect panels[PH_PANEL_COUNT]; ///< Of no width where the plugin has none
  PhRect transfer_plot;
  PhRect bars_plot;
  int count;
  PhWidget widgets[PH_MAX_WIDGETS]; ///< In the order of the Tab key
} PhLayout;

/// The size that the layout is made for.
PhSize
ph_layout_size(PhPluginKind kind);

/// `size` is at least ph_layout_size(). The same widgets come at every size.
void
ph_layout_init(PhLayout* layout, PhPluginKind kind, PhSize size);

/// The widget at a point, or NULL.
const PhWidget*
ph_layout_at(const PhLayout* layout, double x, double y);

/// The widget of an input, or NULL.
const PhWidget*
ph_layout_control(const PhLayout* layout, PhInput input);

/// The bar of harmonic `k`.
const PhWidget*
ph_layout_bar(const PhLayout* layout, int k);

/// Where a menu's list opens. Its rows are PH_MENU_ROW high.
PhRect
ph_layout_list(const PhLayout* layout, const PhWidget* menu);

/// Whether the widget stands for an input.
bool
ph_widget_is_control(const PhWidget* widget);

#endif
