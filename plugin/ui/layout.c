#include "plugin/ui/layout.h"

#include "plugin/ui/values.h"

#include <math.h>
#include <stddef.h>

#define EDGE 10.0
#define GAP 8.0
#define PATH_GAP 14.0 ///< Between stages of the path, with room for an arrow
#define HEADER_HEIGHT 42.0
#define HELP_HEIGHT 30.0
#define FORMULA_HEIGHT 42.0
#define PATH_HEIGHT 150.0
#define READINGS_WIDTH 214.0
#define ROW 22.0 ///< Of a menu, switch or toggle

typedef struct {
  PhInput input;
  const char* label;
} Knob;

static void
add(PhLayout* layout, PhWidgetType type, int id, const char* label, PhRect rect)
{
  layout->widgets[layout->count++] = (PhWidget){type, id, label, rect};
}

// Cuts a strip off the top of `rect`, and a gap after it.
static PhRect
cut_top(PhRect* rect, double height, double gap)
{
  const PhRect strip = {rect->x, rect->y, rect->width, height};
  rect->y += height + gap;
  rect->height -= height + gap;
  return strip;
}

static PhRect
cut_left(PhRect* rect, double width, double gap)
{
  const PhRect strip = {rect->x, rect->y, width, rect->height};
  rect->x += width + gap;
  rect->width -= width + gap;
  return strip;
}

// Part `index` of `count` equal parts, side by side with `gap` between.
static PhRect
column(PhRect rect, int index, int count, double gap)
{
  const double pitch = (rect.width + gap) / count;
  return (PhRect){rect.x + index * pitch, rect.y, pitch - gap, rect.height};
}

// What is left of a panel under its title.
static PhRect
body(PhRect panel)
{
  PhRect rect = ph_rect_inset(panel, PH_PANEL_MARGIN, 0.0);
  cut_top(&rect, PH_TITLE_HEIGHT, 0.0);
  rect.height -= PH_PANEL_MARGIN;
  return rect;
}

// A place at the right of a panel's title.
static PhRect
title_slot(PhRect panel, double width)
{
  return (PhRect){panel.x + panel.width - PH_PANEL_MARGIN - width,
                  panel.y + 5.0, width, ROW - 2.0};
}

// The row for a stage's menus, above its knobs.
static PhRect
menu_row(const PhLayout* layout, PhPanel panel)
{
  PhRect rect = body(layout->panels[panel]);
  return cut_top(&rect, ROW, 0.0);
}

// `knobs` ends with a NULL label.
static void
add_knobs(PhLayout* layout, PhPanel panel, const Knob* knobs)
{
  PhRect row = ph_rect_inset(body(layout->panels[panel]), -6.0, 0.0);
  cut_top(&row, ROW, 6.0);
  row.height += 4.0;

  int count = 0;
  while (knobs[count].label) {
    ++count;
  }
  for (int i = 0; i < count; ++i) {
    add(layout, PH_WIDGET_KNOB, (int)knobs[i].input, knobs[i].label,
        column(row, i, count, 0.0));
  }
}

static void
add_source(PhLayout* layout)
{
  static const Knob knobs[] = {{PH_IN_TONE_FREQ, "Frequency"},
                               {PH_IN_TONE_LEVEL, "Level"},
                               {PH_IN_TONE_DUTY, "Duty"},
                               {PH_IN_BURST_RATE, "Burst rate"},
                               {0, NULL}};

  PhRect row = menu_row(layout, PH_PANEL_SOURCE);
  add(layout, PH_WIDGET_MENU, PH_IN_SOURCE, NULL,
      cut_left(&row, round(0.4 * row.width), 6.0));
  add(layout, PH_WIDGET_MENU, PH_IN_TONE_SHAPE, NULL, row);
  add_knobs(layout, PH_PANEL_SOURCE, knobs);
}

static void
add_curve(PhLayout* layout)
{
  const PhRect panel = layout->panels[PH_PANEL_CURVE];
  add(layout, PH_WIDGET_SWITCH, PH_IN_BASIS, NULL, title_slot(panel, 168.0));

  PhRect rest = body(panel);
  const double height = (rest.height - 2.0 * 4.0) / 3.0;
  PhRect row = rest;
  for (int n = 0; n <= PH_TERMS; ++n) {
    row = n % 6 == 0 ? cut_top(&rest, height, 4.0) : row;
    const PhRect cell = column(row, n % 6, 6, 4.0);
    if (n < PH_TERMS) {
      add(layout, PH_WIDGET_FIELD, PH_IN_C0 + n, NULL, cell);
    } else {
      add(layout, PH_WIDGET_RESET, 0, "Reset", cell);
    }
  }
}

static void
add_path(PhLayout* layout, PhRect row)
{
  static const double widths[] = {258.0, 84.0, 376.0, 194.0, 132.0};
  static const Knob drive[] = {{PH_IN_DRIVE, "Drive"}, {0, NULL}};
  static const Knob filter[] = {{PH_IN_FILTER_FREQ, "Frequency"},
                                {PH_IN_FILTER_ORDER, "Order"},
                                {PH_IN_FILTER_Q, "Q"},
                                {0, NULL}};
  static const Knob output[] = {
    {PH_IN_MIX, "Mix"}, {PH_IN_GAIN, "Gain"}, {0, NULL}};

  double total = 0.0;
  for (int i = 0; i < 5; ++i) {
    total += widths[i];
  }
  const double stretch = (row.width - 4.0 * PATH_GAP) / total;
  for (int i = 0; i < 5; ++i) {
    layout->panels[PH_PANEL_SOURCE + i] =
      cut_left(&row, widths[i] * stretch, PATH_GAP);
  }

  add_source(layout);
  add_knobs(layout, PH_PANEL_DRIVE, drive);
  add(layout, PH_WIDGET_MENU, PH_IN_OVERSAMPLING, "OS ",
      menu_row(layout, PH_PANEL_DRIVE));
  add_curve(layout);
  add(layout, PH_WIDGET_MENU, PH_IN_FILTER, NULL,
      menu_row(layout, PH_PANEL_FILTER));
  add_knobs(layout, PH_PANEL_FILTER, filter);
  add(layout, PH_WIDGET_TOGGLE, PH_IN_DC_BLOCK, "DC block",
      menu_row(layout, PH_PANEL_OUTPUT));
  add_knobs(layout, PH_PANEL_OUTPUT, output);
}

static void
add_meter_controls(PhLayout* layout, PhPluginKind kind)
{
  const PhRect slot = title_slot(layout->panels[PH_PANEL_READINGS], 68.0);
  add(layout, PH_WIDGET_TOGGLE, PH_IN_METER, "Meter", slot);
  if (kind == PH_PLUGIN_STEREO) {
    add(layout, PH_WIDGET_SWITCH, PH_IN_CHANNEL, NULL,
        (PhRect){slot.x - 90.0, slot.y, 84.0, slot.height});
  }
}

// Two large figures share what the rows under them leave.
static void
add_readings(PhLayout* layout, PhPluginKind kind)
{
  static const PhWidget shaper[] = {
    {PH_WIDGET_FIGURE, PH_OUT_PRED_THD_DB, "Predicted", {.height = 0.0}},
    {PH_WIDGET_FIGURE, PH_OUT_MEAS_THD_DB, "Measured", {.height = 0.0}},
    {PH_WIDGET_READING, PH_OUT_DIFFERENCE_DB, "Difference", {.height = 23.0}},
    {PH_WIDGET_READING, PH_OUT_MEAS_THDN_DB, "THD+N", {.height = 23.0}},
    {PH_WIDGET_READING, PH_OUT_MEAS_FREQ, "Frequency", {.height = 23.0}},
    {PH_WIDGET_READING, PH_OUT_IDEAL_THD, "Ideal THD", {.height = 23.0}},
    {.label = NULL}};
  static const PhWidget meter[] = {
    {PH_WIDGET_FIGURE, PH_OUT_MEAS_THD_DB, "THD", {.height = 0.0}},
    {PH_WIDGET_FIGURE, PH_OUT_MEAS_THDN_DB, "THD+N", {.height = 0.0}},
    {PH_WIDGET_READING, PH_OUT_MEAS_FREQ, "Frequency", {.height = 32.0}},
    {PH_WIDGET_FIELD, PH_IN_FUNDAMENTAL, "Fundamental", {.height = 32.0}},
    {.label = NULL}};

  const PhWidget* const rows = kind == PH_PLUGIN_METER ? meter : shaper;
  PhRect rest = body(layout->panels[PH_PANEL_READINGS]);
  double spare = rest.height;
  for (const PhWidget* row = rows; row->label; ++row) {
    spare -= row->rect.height;
  }
  for (const PhWidget* row = rows; row->label; ++row) {
    add(layout, row->type, row->id, row->label,
        row->type == PH_WIDGET_FIGURE ? cut_top(&rest, spare / 2.0 - 6.0, 6.0)
                                      : cut_top(&rest, row->rect.height, 0.0));
  }
}

// A panel's plot, with room for the tick labels.
static PhRect
plot_in(PhRect panel)
{
  PhRect plot = body(panel);
  cut_left(&plot, 32.0, 0.0);
  cut_top(&plot, 2.0, 0.0);
  plot.height -= 14.0;
  return plot;
}

PhSize
ph_layout_size(PhPluginKind kind)
{
  return kind == PH_PLUGIN_METER ? (PhSize){820.0, 400.0}
                                 : (PhSize){1120.0, 620.0};
}

void
ph_layout_init(PhLayout* layout, PhPluginKind kind, PhSize size)
{
  const bool predicts = kind != PH_PLUGIN_METER;
  *layout = (PhLayout){.size = size};

  PhRect rest = {0.0, 0.0, size.width, size.height - HELP_HEIGHT};
  layout->help = (PhRect){0.0, rest.height, size.width, HELP_HEIGHT};
  layout->header = cut_top(&rest, HEADER_HEIGHT, GAP);
  layout->status =
    (PhRect){196.0, 0.0, size.width - 196.0 - EDGE, HEADER_HEIGHT};
  rest = ph_rect_inset(rest, EDGE, 0.0);

  const double under =
    predicts ? FORMULA_HEIGHT + PATH_HEIGHT + 2.0 * GAP : 0.0;
  PhRect top = cut_top(&rest, rest.height - under, GAP);
  if (predicts) {
    layout->panels[PH_PANEL_FORMULA] = cut_top(&rest, FORMULA_HEIGHT, GAP);
    layout->panels[PH_PANEL_TRANSFER] =
      cut_left(&top, round(0.27 * top.width), GAP);
    layout->transfer_plot = plot_in(layout->panels[PH_PANEL_TRANSFER]);

    layout->status.width -= 96.0;
    add(layout, PH_WIDGET_TOGGLE, PH_IN_ENABLED, "Enabled",
        (PhRect){size.width - EDGE - 88.0, 10.0, 88.0, ROW});
  }
  layout->panels[PH_PANEL_HARMONICS] =
    cut_left(&top, top.width - READINGS_WIDTH - GAP, GAP);
  layout->panels[PH_PANEL_READINGS] = top;

  layout->bars_plot = plot_in(layout->panels[PH_PANEL_HARMONICS]);
  for (int k = 1; k <= PH_MAX_DEGREE; ++k) {
    PhRect rect = column(layout->bars_plot, k - 1, PH_MAX_DEGREE, 0.0);
    rect.height += 20.0; // With its number
    add(layout, PH_WIDGET_BAR, k, NULL, rect);
  }
  if (predicts) {
    add_path(layout, rest);
    add_meter_controls(layout, kind);
  }
  add_readings(layout, kind);
}

const PhWidget*
ph_layout_at(const PhLayout* layout, double x, double y)
{
  for (int i = 0; i < layout->count; ++i) {
    if (ph_rect_contains(layout->widgets[i].rect, x, y)) {
      return &layout->widgets[i];
    }
  }
  return NULL;
}

const PhWidget*
ph_layout_control(const PhLayout* layout, PhInput input)
{
  for (int i = 0; i < layout->count; ++i) {
    const PhWidget* const widget = &layout->widgets[i];
    if (ph_widget_is_control(widget) && widget->id == (int)input) {
      return widget;
    }
  }
  return NULL;
}

const PhWidget*
ph_layout_bar(const PhLayout* layout, int k)
{
  const PhWidget* first = layout->widgets;
  while (first->type != PH_WIDGET_BAR) {
    ++first;
  }
  return first + k - 1;
}

PhRect
ph_layout_list(const PhLayout* layout, const PhWidget* menu)
{
  const PhRect at = menu->rect;
  const double height = PH_MENU_ROW * ph_choice_count((PhInput)menu->id);
  const double below = at.y + at.height + 4.0;
  const bool fits = below + height <= layout->help.y + 4.0;
  const double width = menu->id == PH_IN_TONE_SHAPE ? 180.0 : 0.0;
  return (PhRect){at.x, fits ? below : at.y - 4.0 - height,
                  fmax(at.width, width), height};
}

bool
ph_widget_is_control(const PhWidget* widget)
{
  return widget->type <= PH_WIDGET_TOGGLE;
}
