// Places the widgets. A new control needs only its place in `sections` below:
// its widget, label, travel, text and help follow from the table of controls.

#include "core/text/format.h"
#include "core/text/unicode.h"
#include "plugin/ui/editor/layout.h"
#include "plugin/ui/state/values.h"

#include <math.h>
#include <stddef.h>
#include <string.h>

#define EDGE 10.0
#define GAP 8.0
#define HEADER_HEIGHT 42.0
#define HELP_HEIGHT 30.0
#define FORMULA_HEIGHT 38.0
#define DECK_HEIGHT 150.0 ///< The row of panels with the knobs
#define BAND_HEIGHT 84.0  ///< The knobs of an EQ's selected band
#define READINGS_WIDTH 214.0
#define ROW 22.0     ///< The height of a menu, switch, toggle or button
#define CAPTION 16.0 ///< The room above a menu for its label

#define SHAPE (1U << PH_PAGE_SHAPE)
#define EQ (1U << PH_PAGE_EQ)
#define COEFFICIENTS (1U << PH_PAGE_COEFFICIENTS)
#define TONE (1U << PH_PAGE_TONE)
#define EVERY_PAGE (SHAPE | EQ | COEFFICIENTS | TONE)

/// Ends a list of controls.
#define END PH_INPUT_COUNT

/// A panel in the deck. Its edges are shares of the deck's width.
typedef struct {
  const char* title; ///< Left out of the labels that start with it
  double left;
  double right;
  unsigned pages;
  PhInput beside_title; ///< A toggle or switch, or END
  PhInput controls[PH_TERMS + 1];
} Section;

#define C(n) (PH_IN_C0 + (n))

// clang-format off
static const Section sections[] = {
  {"Drive", 0.0, 0.2, EVERY_PAGE, PH_IN_AUTO_GAIN, {PH_IN_DRIVE, END}},
  {"Bias", 0.2, 0.455, SHAPE, END,
   {PH_IN_BIAS, PH_IN_BIAS_FOLLOW, PH_IN_BIAS_TIME, END}},
  {"Shaped signal", 0.455, 0.755, SHAPE, END,
   {PH_IN_OVERSAMPLING, PH_IN_DC_BLOCK, PH_IN_CLEAN, PH_IN_WET_GAIN, END}},
  {"Filter", 0.2, 0.755, EQ, END,
   {PH_IN_FILTER, PH_IN_FILTER_FREQ, PH_IN_FILTER_ORDER, PH_IN_FILTER_Q, END}},
  {"Coefficients", 0.2, 0.755, COEFFICIENTS, PH_IN_BASIS,
   {C(0), C(1), C(2), C(3), C(4), C(5), C(6), C(7), C(8), C(9), C(10), C(11),
    C(12), C(13), C(14), C(15), C(16), END}},
  {"Tone", 0.2, 0.755, TONE, END,
   {PH_IN_SOURCE, PH_IN_TONE_SHAPE, PH_IN_TONE_FREQ, PH_IN_TONE_LEVEL,
    PH_IN_TONE_DUTY, PH_IN_BURST_RATE, END}},
  {"Output", 0.755, 1.0, EVERY_PAGE, PH_IN_DELTA, {PH_IN_MIX, PH_IN_GAIN, END}},
};
// clang-format on

/// Widgets that are added get these pages and this condition.
typedef struct {
  PhLayout* layout;
  unsigned pages;
  PhCondition condition;
} Builder;

static Builder
when(Builder builder, PhCondition condition)
{
  builder.condition = condition;
  return builder;
}

static void
add(Builder builder, PhWidgetType type, int id, const char* label, PhRect rect)
{
  PhWidget* const widget = &builder.layout->widgets[builder.layout->count++];
  *widget = (PhWidget){type,
                       id,
                       "",
                       rect,
                       builder.pages,
                       builder.condition,
                       builder.pages == EVERY_PAGE};
  ph_text_clean(widget->label, sizeof(widget->label), label);
}

/// Cuts a strip off the top of `rect`, and a gap after it.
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

static PhRect
cut_right(PhRect* rect, double width, double gap)
{
  rect->width -= width + gap;
  return (PhRect){rect->x + rect->width + gap, rect->y, width, rect->height};
}

/// Part `index` of `count` equal parts, side by side with `gap` between.
static PhRect
column(PhRect rect, int index, int count, double gap)
{
  const double pitch = (rect.width + gap) / count;
  return (PhRect){rect.x + index * pitch, rect.y, pitch - gap, rect.height};
}

typedef struct {
  PhRect title; ///< The title's row, for small widgets
  PhRect body;
} Panel;

static Panel
add_panel(Builder builder, const char* title, PhRect rect)
{
  add(builder, PH_WIDGET_PANEL, 0, title, rect);
  PhRect body = ph_rect_inset(rect, PH_PANEL_MARGIN, 0.0);
  const PhRect row = cut_top(&body, PH_TITLE_HEIGHT, 0.0);
  body.height -= PH_PANEL_MARGIN;
  return (Panel){ph_rect_inset(row, 0.0, 5.0), body};
}

static PhWidgetType
widget_type(PhInput input)
{
  switch (ph_input_control(input)->scale) {
  case PH_SCALE_TOGGLE:
    return PH_WIDGET_TOGGLE;
  case PH_SCALE_CHOICE:
    return ph_choice_count(input) == 2 ? PH_WIDGET_SWITCH : PH_WIDGET_MENU;
  default:
    return ph_is_coefficient(input) ? PH_WIDGET_FIELD : PH_WIDGET_KNOB;
  }
}

/// The label is the control's name without `prefix`: "Filter order" in the
/// panel "Filter" is "Order".
static void
add_control(Builder builder, PhInput input, const char* prefix, PhRect rect)
{
  const char* const name = ph_input_control(input)->name;
  const size_t length = strlen(prefix);
  PhWords label = ph_words("%s", name);
  if (builder.pages == EVERY_PAGE && strcmp(name, prefix) == 0) {
    label.text[0] = '\0'; // The panel's title says it, and the knob can grow.
  } else if (strncmp(name, prefix, length) == 0 && name[length] == ' ') {
    label = ph_words("%s", name + length + 1);
    label.text[0] = ph_ascii_upper(label.text[0]);
  }
  add(builder, widget_type(input), (int)input, label.text, rect);
}

static int
count_of(const PhInput* controls, PhWidgetType type)
{
  int count = 0;
  for (; *controls != END; ++controls) {
    count += widget_type(*controls) == type;
  }
  return count;
}

/// Menus, switches and toggles are stacked at the left, and knobs share the
/// rest. Fields fill a grid of three rows.
static void
add_controls(Builder builder,
             const PhInput* controls,
             const char* prefix,
             PhRect area)
{
  const int knobs = count_of(controls, PH_WIDGET_KNOB);
  const int fields = count_of(controls, PH_WIDGET_FIELD);
  const int field_columns = fields > 3 ? (fields + 2) / 3 : 1;
  const double field_pitch = (area.height + 4.0) / 3.0;
  PhRect stack = area;
  if (widget_type(controls[0]) != PH_WIDGET_KNOB && knobs > 0) {
    stack = cut_left(&area, round(0.38 * area.width), GAP);
  }
  area.height += 4.0;

  int knob = 0;
  int field = 0;
  for (; *controls != END; ++controls) {
    const PhWidgetType type = widget_type(*controls);
    PhRect rect;
    if (type == PH_WIDGET_KNOB) {
      rect = column(area, knob++, knobs, 0.0);
    } else if (type == PH_WIDGET_FIELD) {
      const int row = field / field_columns;
      rect = column(area, field++ % field_columns, field_columns, 4.0);
      rect.y += row * field_pitch;
      rect.height = field_pitch - 4.0;
    } else {
      cut_top(&stack, CAPTION + 4.0, 0.0);
      rect = cut_top(&stack, ROW, 10.0);
    }
    add_control(builder, *controls, prefix, rect);
  }
}

static void
add_deck(PhLayout* layout, PhRect deck)
{
  const double width = deck.width + GAP;
  for (size_t i = 0; i < sizeof(sections) / sizeof(sections[0]); ++i) {
    const Section* const section = &sections[i];
    const Builder builder = {layout, section->pages, PH_ALWAYS};
    const double left = round(section->left * width);
    Panel panel = add_panel(builder, section->title,
                            (PhRect){deck.x + left, deck.y,
                                     round(section->right * width) - left - GAP,
                                     deck.height});
    if (section->beside_title != END) {
      const bool wide = widget_type(section->beside_title) == PH_WIDGET_SWITCH;
      add_control(builder, section->beside_title, "",
                  cut_right(&panel.title, wide ? 168.0 : 88.0, 0.0));
    }
    add_controls(builder, section->controls, section->title, panel.body);
  }
}

static void
add_button(Builder builder, int command, PhRect rect)
{
  add(builder, PH_WIDGET_BUTTON, command, NULL, rect);
}

static void
add_header(Builder builder, bool predicts)
{
  static const double tab_widths[PH_PAGE_COUNT] = {64.0, 52.0, 98.0, 88.0};

  PhRect row = ph_rect_inset(builder.layout->header, EDGE, 9.0);
  cut_left(&row, 178.0, 0.0); // The plugin's name
  PhRect buttons = cut_right(&row, predicts ? 350.0 : 0.0, 0.0);
  for (int page = 0; predicts && page < PH_PAGE_COUNT; ++page) {
    add_button(builder, PH_COMMAND_PAGE + page,
               cut_left(&row, tab_widths[page], 2.0));
  }
  add(builder, PH_WIDGET_STATUS, 0, NULL,
      ph_rect_inset(row, predicts ? 12.0 : 0.0, 0.0));

  if (predicts) {
    add_button(builder, PH_COMMAND_UNDO, cut_left(&buttons, 54.0, 2.0));
    add_button(builder, PH_COMMAND_REDO, cut_left(&buttons, 54.0, 12.0));
    add_button(builder, PH_COMMAND_SIDE_A, cut_left(&buttons, 28.0, 2.0));
    add_button(builder, PH_COMMAND_SIDE_B, cut_left(&buttons, 28.0, 2.0));
    add_button(builder, PH_COMMAND_COPY_SIDE, cut_left(&buttons, 70.0, 12.0));
    add_control(builder, PH_IN_ENABLED, "", buttons);
  }
}

/// A plot, with room for its tick labels at the left and below.
static PhRect
plot_in(PhRect area)
{
  cut_left(&area, 32.0, 0.0);
  cut_top(&area, 2.0, 0.0);
  area.height -= 14.0;
  return area;
}

static void
add_curve(Builder builder, PhRect rect)
{
  Panel panel = add_panel(builder, "Curve", rect);
  const PhRect reset = cut_right(&panel.title, 54.0, 4.0);
  add_button(builder, PH_COMMAND_SYMMETRY, cut_right(&panel.title, 84.0, 0.0));
  add_button(builder, PH_COMMAND_RESET_CURVE, reset);
  add(builder, PH_WIDGET_CURVE, 0, NULL, plot_in(panel.body));
}

static void
add_bar_title(Builder builder, PhRect row)
{
  const Builder held = when(builder, PH_WHEN_HELD);
  const Builder not_held = when(builder, PH_WHEN_NOT_HELD);
  const PhRect marks = cut_right(&row, 94.0, 0.0);
  const PhRect bars = cut_right(&row, 82.0, 4.0);
  cut_left(&row, 88.0, 0.0); // The title

  add(not_held, PH_WIDGET_SIGNAL, 0, NULL, row);
  add(not_held, PH_WIDGET_LEGEND, PH_LEGEND_PREDICTED, "Predicted", bars);
  add(not_held, PH_WIDGET_LEGEND, PH_LEGEND_MEASURED, "Measured", marks);
  add(held, PH_WIDGET_FIELD, PH_IN_TONE_LEVEL, "Held level",
      cut_left(&row, 164.0, 4.0));
  add_button(held, PH_COMMAND_HOLD_PEAK, cut_left(&row, 76.0, 0.0));
  add(held, PH_WIDGET_LEGEND, PH_LEGEND_HELD, "Held level", bars);
  add(held, PH_WIDGET_LEGEND, PH_LEGEND_PEAK, "Recent peak", marks);
}

static void
add_bars(Builder builder, PhRect rect, bool predicts)
{
  const Panel panel = add_panel(builder, "Harmonics", rect);
  if (predicts) {
    add_bar_title(builder, panel.title);
  }

  const PhRect plot = plot_in(panel.body);
  add(builder, PH_WIDGET_BAR_AXES, 0, NULL, plot);
  for (int k = 1; k <= PH_MAX_DEGREE; ++k) {
    PhRect bar = column(plot, k - 1, PH_MAX_DEGREE, 0.0);
    bar.height += 20.0; // Its number is part of it.
    add(builder, PH_WIDGET_BAR, k, NULL, bar);
  }
}

static void
add_eq(Builder builder, int eq, PhRect rect)
{
  Panel panel = add_panel(
    builder, eq == 0 ? "Pre EQ, before the curve" : "Post EQ, after the curve",
    rect);
  add_button(builder, PH_COMMAND_RESET_EQ + eq,
             cut_right(&panel.title, 54.0, 0.0));

  const double graph_height = panel.body.height - BAND_HEIGHT - ROW - 2.0 * GAP;
  add(builder, PH_WIDGET_EQ_GRAPH, eq, NULL,
      plot_in(cut_top(&panel.body, graph_height, GAP + 4.0)));

  const PhRect row = cut_top(&panel.body, ROW, GAP - 4.0);
  for (int i = 0; i < PH_EQ_BANDS; ++i) {
    add_button(builder, PH_COMMAND_BAND + eq * PH_EQ_BANDS + i,
               column(row, i, PH_EQ_BANDS, 2.0));
  }
  for (int i = 0; i < PH_EQ_BANDS; ++i) {
    const PhBand band = ph_band(eq * PH_EQ_BANDS + i);
    const PhInput controls[] = {band.amount, band.freq, band.q, END};
    add_controls(when(builder, PH_WHEN_BAND), controls, band.name.text,
                 ph_rect_inset(panel.body, 40.0, 0.0));
  }
}

static void
add_rows(Builder builder, const PhWidget* rows, PhRect area)
{
  int count = 0;
  while (rows[count].label[0]) {
    ++count;
  }

  const double height = area.height / count;
  for (int i = 0; i < count; ++i) {
    add(builder, rows[i].type, rows[i].id, rows[i].label,
        cut_top(&area, height, 0.0));
  }
}

/// Two large figures share what `rows_height` leaves. Returns the rows' area.
static PhRect
add_figures(Builder builder,
            PhOutput first,
            PhOutput second,
            PhRect area,
            double rows_height)
{
  const double height = (area.height - rows_height) / 2.0 - 6.0;
  add(builder, PH_WIDGET_FIGURE, (int)first, NULL, cut_top(&area, height, 6.0));
  add(builder, PH_WIDGET_FIGURE, (int)second, NULL,
      cut_top(&area, height, 6.0));
  return area;
}

static void
add_readings(Builder builder, PhPluginKind kind, PhRect rect)
{
  static const PhWidget rows[] = {
    {PH_WIDGET_READING, PH_OUT_DIFFERENCE_DB, .label = "Difference"},
    {PH_WIDGET_READING, PH_OUT_MEAS_THDN_DB, .label = "THD+N"},
    {PH_WIDGET_READING, PH_OUT_MEAS_FREQ, .label = "Frequency"},
    {PH_WIDGET_READING, PH_OUT_IDEAL_THD, .label = "Ideal THD"},
    {.label = ""}};
  static const PhWidget levels[] = {
    {PH_WIDGET_LEVEL, PH_OUT_IN_LEVEL, .label = "Input"},
    {PH_WIDGET_LEVEL, PH_OUT_DRIVEN_LEVEL, .label = "Driven"},
    {PH_WIDGET_LEVEL, PH_OUT_OUT_LEVEL, .label = "Output"},
    {PH_WIDGET_LEVEL, PH_OUT_DISTORTION_DB, .label = "Distortion"},
    {.label = ""}};

  Panel panel = add_panel(builder, NULL,
                          cut_top(&rect, rect.height - DECK_HEIGHT - GAP, GAP));
  add_control(builder, PH_IN_METER, "", cut_left(&panel.title, 72.0, 0.0));
  if (kind == PH_PLUGIN_STEREO) {
    add_control(builder, PH_IN_CHANNEL, "", cut_right(&panel.title, 96.0, 0.0));
  }

  const PhRect rest = add_figures(builder, PH_OUT_PRED_THD_DB,
                                  PH_OUT_MEAS_THD_DB, panel.body, 116.0);
  add_rows(when(builder, PH_WHEN_TONE), rows, rest);
  add(when(builder, PH_WHEN_NO_TONE), PH_WIDGET_TREND, 0, NULL, rest);
  add_rows(builder, levels, add_panel(builder, "Levels", rect).body);
}

static void
add_meter_readings(Builder builder, PhRect rect)
{
  static const PhWidget rows[] = {
    {PH_WIDGET_READING, PH_OUT_MEAS_FREQ, .label = "Frequency"},
    {PH_WIDGET_FIELD, PH_IN_FUNDAMENTAL, .label = "Fundamental"},
    {.label = ""}};

  const PhRect body = add_panel(builder, "Measured", rect).body;
  add_rows(
    builder, rows,
    add_figures(builder, PH_OUT_MEAS_THD_DB, PH_OUT_MEAS_THDN_DB, body, 64.0));
}

static void
add_pages(PhLayout* layout, PhRect area)
{
  PhRect top = cut_top(&area, area.height - DECK_HEIGHT - GAP, GAP);
  for (int eq = 0; eq < PH_EQ_COUNT; ++eq) {
    add_eq((Builder){layout, EQ, PH_ALWAYS}, eq,
           column(top, eq, PH_EQ_COUNT, GAP));
  }

  const Builder builder = {layout, EVERY_PAGE & ~EQ, PH_ALWAYS};
  PhRect plots = cut_top(&top, top.height - FORMULA_HEIGHT - GAP, GAP);
  add_curve(builder, cut_left(&plots, round(0.355 * plots.width), GAP));
  add_bars(builder, plots, true);
  add(builder, PH_WIDGET_FORMULA, 0, NULL, top);
  add_deck(layout, area);
}

PhSize
ph_layout_size(PhPluginKind kind)
{
  return kind == PH_PLUGIN_METER ? (PhSize){820.0, 400.0}
                                 : (PhSize){1120.0, 620.0};
}

void
ph_layout_arrange(PhLayout* layout, PhPluginKind kind, PhSize size)
{
  PhRect rest = {0.0, 0.0, size.width, size.height - HELP_HEIGHT};
  layout->size = size;
  layout->count = 0;
  layout->help = (PhRect){0.0, rest.height, size.width, HELP_HEIGHT};
  layout->header = cut_top(&rest, HEADER_HEIGHT, GAP);
  rest = ph_rect_inset(rest, EDGE, 0.0);

  const Builder builder = {layout, EVERY_PAGE, PH_ALWAYS};
  const PhRect readings = cut_right(&rest, READINGS_WIDTH, GAP);
  add_header(builder, kind != PH_PLUGIN_METER);
  if (kind == PH_PLUGIN_METER) {
    add_bars(builder, rest, false);
    add_meter_readings(builder, readings);
  } else {
    add_pages(layout, rest);
    add_readings(builder, kind, readings);
  }
}
