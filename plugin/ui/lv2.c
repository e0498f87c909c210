// The LV2 side of the window: features, options and the descriptor.

#include "core/math/constants.h"
#include "plugin/ports.h"
#include "plugin/ui/editor/editor.h"
#include "plugin/ui/x11/window.h"

#include <lv2/atom/atom.h>
#include <lv2/core/lv2.h>
#include <lv2/core/lv2_util.h>
#include <lv2/options/options.h>
#include <lv2/parameters/parameters.h>
#include <lv2/ui/ui.h>
#include <lv2/urid/urid.h>

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/// For a host that does not tell its rate.
#define USUAL_RATE_HZ 48000.0

typedef struct {
  LV2UI_Write_Function write;
  LV2UI_Controller controller;
  const LV2UI_Touch* touch;
  double opened_at_s;
  PhEditor editor;
  PhWindow* window;
} Ui;

static double
clock_s(void)
{
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void
write_port(void* handle, uint32_t port, float value)
{
  const Ui* const ui = handle;
  if (ui->write) {
    ui->write(ui->controller, port, sizeof(value), 0, &value);
  }
}

static void
touch_port(void* handle, uint32_t port, bool grabbed)
{
  const Ui* const ui = handle;
  if (ui->touch && ui->touch->touch) {
    ui->touch->touch(ui->touch->handle, port, grabbed);
  }
}

// The value of the host's option `key` if it has type `type`, or else NULL.
static const void*
option(const LV2_Feature* const* features, const char* key, const char* type)
{
  const LV2_URID_Map* const map = lv2_features_data(features, LV2_URID__map);
  const LV2_Options_Option* item =
    lv2_features_data(features, LV2_OPTIONS__options);
  for (; map && item && item->key; ++item) {
    if (item->key == map->map(map->handle, key) &&
        item->type == map->map(map->handle, type)) {
      return item->value;
    }
  }
  return NULL;
}

// 0 if the host gives none.
static double
number_option(const LV2_Feature* const* features, const char* key)
{
  const float* const single = option(features, key, LV2_ATOM__Float);
  const double* const wide = option(features, key, LV2_ATOM__Double);
  if (single) {
    return (double)*single;
  }
  return wide ? *wide : 0.0;
}

static void
cleanup(LV2UI_Handle handle)
{
  Ui* const ui = handle;
  ph_window_free(ui->window);
  ph_editor_finish(&ui->editor);
  free(ui);
}

static bool
open_window(Ui* ui, PhPluginKind kind, const LV2_Feature* const* features)
{
  double rate_hz = number_option(features, LV2_PARAMETERS__sampleRate);
  if (!(rate_hz >= PH_MIN_RATE_HZ && rate_hz <= PH_MAX_RATE_HZ)) {
    rate_hz = USUAL_RATE_HZ;
  }
  if (!ph_editor_init(&ui->editor, kind, rate_hz,
                      (PhHostLink){ui, write_port, touch_port})) {
    return false;
  }

  const char* const title =
    option(features, LV2_UI__windowTitle, LV2_ATOM__String);
  ui->window = ph_window_new(
    &ui->editor,
    (PhWindowOptions){(uintptr_t)lv2_features_data(features, LV2_UI__parent),
                      number_option(features, LV2_UI__scaleFactor),
                      title ? title : "Polyharm"});
  return ui->window != NULL;
}

static LV2UI_Handle
instantiate(const LV2UI_Descriptor* descriptor,
            const char* plugin_uri,
            const char* bundle_path,
            LV2UI_Write_Function write,
            LV2UI_Controller controller,
            LV2UI_Widget* widget,
            const LV2_Feature* const* features)
{
  (void)descriptor;
  (void)bundle_path;

  PhPortMap map;
  Ui* const ui =
    ph_port_map_for_uri(&map, plugin_uri) ? calloc(1, sizeof(Ui)) : NULL;
  if (!ui) {
    return NULL;
  }

  ui->write = write;
  ui->controller = controller;
  ui->touch = lv2_features_data(features, LV2_UI__touch);
  ui->opened_at_s = clock_s();
  if (!open_window(ui, map.kind, features)) {
    cleanup(ui);
    return NULL;
  }

  // NOLINTNEXTLINE(performance-no-int-to-ptr): LV2 passes a Window as a pointer
  *widget = (LV2UI_Widget)ph_window_id(ui->window);
  return ui;
}

static void
port_event(LV2UI_Handle handle,
           uint32_t port,
           uint32_t size,
           uint32_t format,
           const void* buffer)
{
  if (format == 0 && size == sizeof(float)) {
    float value = 0.0F;
    memcpy(&value, buffer, sizeof(value));
    ph_editor_port_event(&((Ui*)handle)->editor, port, value);
  }
}

static int
idle(LV2UI_Handle handle)
{
  Ui* const ui = handle;
  ph_editor_tick(&ui->editor, clock_s() - ui->opened_at_s);
  return ph_window_update(ui->window) ? 0 : 1;
}

static int
show(LV2UI_Handle handle)
{
  ph_window_show(((Ui*)handle)->window, true);
  return 0;
}

static int
hide(LV2UI_Handle handle)
{
  ph_window_show(((Ui*)handle)->window, false);
  return 0;
}

static const void*
extension_data(const char* uri)
{
  static const LV2UI_Idle_Interface idle_interface = {idle};
  static const LV2UI_Show_Interface show_interface = {show, hide};

  if (strcmp(uri, LV2_UI__idleInterface) == 0) {
    return &idle_interface;
  }
  return strcmp(uri, LV2_UI__showInterface) == 0 ? &show_interface : NULL;
}

LV2_SYMBOL_EXPORT const LV2UI_Descriptor*
lv2ui_descriptor(uint32_t index)
{
  static const LV2UI_Descriptor descriptor = {PH_URI_UI, instantiate, cleanup,
                                              port_event, extension_data};

  return index == 0 ? &descriptor : NULL;
}
