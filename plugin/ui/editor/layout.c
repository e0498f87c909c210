// Finds widgets in a layout. arrange.c places them.

#include "plugin/ui/editor/layout.h"

#include "plugin/ui/state/values.h"

#include <stddef.h>

bool
ph_layout_shows(const PhLayout* layout, const PhWidget* widget)
{
  const PhLayoutMode* const mode = &layout->mode;
  if (!(widget->pages & 1U << mode->page)) {
    return false;
  }

  switch (widget->condition) {
  case PH_WHEN_HELD:
  case PH_WHEN_NOT_HELD:
    return mode->held == (widget->condition == PH_WHEN_HELD);
  case PH_WHEN_TONE:
  case PH_WHEN_NO_TONE:
    return mode->tone == (widget->condition == PH_WHEN_TONE);
  case PH_WHEN_BAND: {
    const int band = ph_band_of((PhInput)widget->id);
    return mode->bands[ph_band_eq(band)] == band;
  }
  default:
    return true;
  }
}

const PhWidget*
ph_layout_at(const PhLayout* layout, double x, double y)
{
  for (int i = 0; i < layout->count; ++i) {
    const PhWidget* const widget = &layout->widgets[i];
    if (widget->type < PH_WIDGET_BAR_AXES && ph_layout_shows(layout, widget) &&
        ph_rect_contains(widget->rect, x, y)) {
      return widget;
    }
  }
  return NULL;
}

const PhWidget*
ph_layout_find(const PhLayout* layout, PhWidgetType type, int id)
{
  for (int i = 0; i < layout->count; ++i) {
    if (layout->widgets[i].type == type && layout->widgets[i].id == id) {
      return &layout->widgets[i];
    }
  }
  return NULL;
}

const PhWidget*
ph_layout_control(const PhLayout* layout, PhInput input)
{
  const PhWidget* found = NULL;
  for (int i = 0; i < layout->count; ++i) {
    const PhWidget* const widget = &layout->widgets[i];
    if (ph_widget_is_control(widget) && widget->id == (int)input &&
        !(found && ph_layout_shows(layout, found))) {
      found = widget;
    }
  }
  return found;
}

PhRect
ph_layout_list(const PhLayout* layout, const PhWidget* menu)
{
  const PhRect at = menu->rect;
  const double height = PH_MENU_ROW * ph_choice_count((PhInput)menu->id);
  const double below = at.y + at.height + 4.0;
  const bool fits = below + height <= layout->help.y + 4.0;
  return (PhRect){at.x, fits ? below : at.y - 4.0 - height, at.width, height};
}

bool
ph_widget_is_control(const PhWidget* widget)
{
  return widget->type <= PH_WIDGET_TOGGLE;
}
