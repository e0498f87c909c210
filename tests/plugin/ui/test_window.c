// The built window, loaded as a host loads it, on a real X server.

#include "plugin/ports.h"
#include "plugin/ui/editor/layout.h"
#include "tests/plugin/ui/server.h"
#include "tests/support/runner.h"

#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <X11/keysym.h>
#include <lv2/atom/atom.h>
#include <lv2/options/options.h>
#include <lv2/ui/ui.h>
#include <lv2/urid/urid.h>

#include <dlfcn.h>
#include <poll.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define BACKGROUND 0x12161BU

/// Runs a window until `condition` holds, for a minute at most.
#define IDLE_UNTIL(ui, condition)                          \
  for (int tries = 0; !(condition); ++tries) {             \
    ck_assert_msg(tries < 12000, "never: %s", #condition); \
    idle(ui);                                              \
    poll(NULL, 0, 5);                                      \
  }

typedef struct {
  void* library;
  const LV2UI_Descriptor* descriptor;
  LV2UI_Handle handle;
  LV2UI_Touch touch;
  PhPortMap map;
  Window parent;
  Window id;
  float ports[PH_MAX_PORTS];
  int writes;
  int held; ///< Touches less releases
} Ui;

static pid_t server;
static Display* display;

static void
start(const char* screen)
{
  server = test_server_start(screen);
  display = XOpenDisplay(NULL);
  ck_assert_ptr_nonnull(display);
}

static void
stop(void)
{
  XCloseDisplay(display);
  test_server_stop(server);
}

static void
on_write(LV2UI_Controller controller,
         uint32_t port,
         uint32_t size,
         uint32_t format,
         const void* value)
{
  Ui* const ui = controller;
  ck_assert(size == sizeof(float) && format == 0 && ui->held > 0);
  memcpy(&ui->ports[port], value, size);
  ++ui->writes;
}

static void
on_touch(LV2UI_Feature_Handle handle, uint32_t port, bool grabbed)
{
  Ui* const ui = handle;
  ck_assert(ui->map.ports[port].type == PH_PORT_INPUT);
  ui->held += grabbed ? 1 : -1;
}

static LV2_URID
map_uri(LV2_URID_Map_Handle handle, const char* uri)
{
  (void)handle;
  if (strcmp(uri, LV2_UI__scaleFactor) == 0) {
    return 1;
  }
  return strcmp(uri, LV2_ATOM__Float) == 0 ? 2 : 3;
}

static Window
new_parent(int x)
{
  const Window parent = XCreateSimpleWindow(display, DefaultRootWindow(display),
                                            x, 0, 1120, 620, 0, 0, 0);
  XMapWindow(display, parent);
  XSync(display, False);
  return parent;
}

// Returns false if the window refuses to open.
static bool
open_ui(Ui* ui, int kind, Window parent, float scale)
{
  *ui = (Ui){.library = dlopen(getenv("PH_UI_BINARY"), RTLD_NOW),
             .touch = {ui, on_touch},
             .map = ph_port_map((PhPluginKind)kind),
             .parent = parent};
  ck_assert_ptr_nonnull(ui->library);
  LV2UI_DescriptorFunction entry = NULL;
  *(void**)&entry = dlsym(ui->library, "lv2ui_descriptor");
  ui->descriptor = entry(0);

  LV2_URID_Map map = {NULL, map_uri};
  LV2_Options_Option options[2] = {
    {LV2_OPTIONS_INSTANCE, 0, 1, sizeof(scale), 2, &scale}};
  const LV2_Feature* const features[] = {
    &(LV2_Feature){LV2_URID__map, &map},
    &(LV2_Feature){LV2_OPTIONS__options, options},
    &(LV2_Feature){LV2_UI__touch, &ui->touch},
    // NOLINTNEXTLINE(performance-no-int-to-ptr): LV2 passes it as a pointer
    parent ? &(LV2_Feature){LV2_UI__parent, (void*)parent} : NULL, NULL};

  LV2UI_Widget widget = NULL;
  ui->handle = ui->descriptor->instantiate(ui->descriptor, ui->map.uri, "",
                                           on_write, ui, &widget, features);
  ui->id = (Window)widget;
  return ui->handle != NULL;
}

static void
close_ui(Ui* ui)
{
  if (ui->handle) {
    ui->descriptor->cleanup(ui->handle);
  }
  dlclose(ui->library);
  ck_assert_int_eq(ui->held, 0);
}

// Non-zero once the window has closed.
static int
idle(const Ui* ui)
{
  const LV2UI_Idle_Interface* const interface =
    ui->descriptor->extension_data(LV2_UI__idleInterface);
  return interface->idle(ui->handle);
}

static bool
is_drawn(const Ui* ui)
{
  return test_pixel(display, ui->id, 2, 200) == BACKGROUND;
}

static void
send_value(Ui* ui, PhInput input, float value)
{
  const int port = ph_port_index(&ui->map, PH_PORT_INPUT, (int)input);
  ui->descriptor->port_event(ui->handle, (uint32_t)port, sizeof(value), 0,
                             &value);
}

static float
written(const Ui* ui, PhInput input)
{
  return ui->ports[ph_port_index(&ui->map, PH_PORT_INPUT, (int)input)];
}

/// The place of a widget, in a window of the first size.
static PhRect
place_of(const Ui* ui, PhWidgetType type, int id)
{
  static PhLayout layout;
  ph_layout_arrange(&layout, ui->map.kind, ph_layout_size(ui->map.kind));
  return type == PH_WIDGET_KNOB ? ph_layout_control(&layout, (PhInput)id)->rect
                                : ph_layout_find(&layout, type, id)->rect;
}

/// Sends an event `rise` pixels above the middle of a control.
static void
point(const Ui* ui, int type, PhInput input, int rise)
{
  const PhRect at = place_of(ui, PH_WIDGET_KNOB, (int)input);
  test_send_pointer(display, ui->id, type, at.x + at.width / 2.0,
                    at.y + at.height / 2.0 - rise);
}

/// Presses at a share of a widget's width, halfway down, and lets go `rise`
/// pixels higher.
static void
drag(const Ui* ui, PhWidgetType type, int id, double across, int rise)
{
  const PhRect at = place_of(ui, type, id);
  const double x = at.x + across * at.width;
  const double y = at.y + at.height / 2.0;
  test_send_pointer(display, ui->id, ButtonPress, x, y);
  test_send_pointer(display, ui->id, MotionNotify, x, y - rise);
  test_send_pointer(display, ui->id, ButtonRelease, x, y - rise);
}

static void
press_button(const Ui* ui, int command)
{
  drag(ui, PH_WIDGET_BUTTON, command, 0.5, 0);
}

// Xlib's own error handler is in force, so an error that got out ends the test.
START_TEST(it_opens_and_closes_over_and_over_and_alters_nothing)
{
  start("1366x768x24");
  for (int i = 0; i < 36; ++i) {
    Ui ui;
    ck_assert(open_ui(&ui, i % PH_PLUGIN_COUNT, new_parent(0), 1.0F));
    for (uint32_t port = 0; port < ui.map.count; ++port) {
      const float value = 0.123F * (float)i - 1.0F;
      ui.descriptor->port_event(ui.handle, port, sizeof(value), 0, &value);
    }

    const int ending = i % 4;
    IDLE_UNTIL(&ui, ending == 0 || is_drawn(&ui));
    if (ending == 2) { // With a control held
      point(&ui, ButtonPress,
            ui.map.kind == PH_PLUGIN_METER ? PH_IN_FUNDAMENTAL : PH_IN_GAIN, 0);
      IDLE_UNTIL(&ui, ui.held == 1);
    } else if (ending == 3) { // After the host has destroyed the parent
      XDestroyWindow(display, ui.parent);
      XSync(display, False);
      IDLE_UNTIL(&ui, idle(&ui) != 0);
    }
    close_ui(&ui);
    ck_assert_int_eq(ui.writes, 0);
    if (ending != 3) {
      XDestroyWindow(display, ui.parent);
    }
  }
  stop();
}
END_TEST

START_TEST(two_windows_in_one_host_keep_apart)
{
  start("2400x800x24");
  Ui a;
  Ui b;
  ck_assert(open_ui(&a, PH_PLUGIN_MONO, new_parent(0), 1.0F));
  ck_assert(open_ui(&b, PH_PLUGIN_STEREO, new_parent(1200), 1.0F));
  point(&a, ButtonPress, PH_IN_GAIN, 0);
  point(&a, MotionNotify, PH_IN_GAIN, 30);
  point(&a, ButtonRelease, PH_IN_GAIN, 30);
  point(&b, ButtonPress, PH_IN_DRIVE, 0);
  point(&b, ButtonRelease, PH_IN_DRIVE, 0);
  IDLE_UNTIL(&a, written(&a, PH_IN_GAIN) == 12.0F && !a.held && is_drawn(&a));
  test_send_keys(display, b.id, "-7.");
  IDLE_UNTIL(&b, is_drawn(&b));
  close_ui(&a);

  test_send_keys(display, b.id, "25\n");
  IDLE_UNTIL(&b, written(&b, PH_IN_DRIVE) == -7.25F);
  ck_assert(a.writes == 1 && b.writes == 1);
  close_ui(&b);
  stop();
}
END_TEST

START_TEST(each_kind_of_edit_works_through_x)
{
  start("1366x768x24");
  Ui ui;
  ck_assert(open_ui(&ui, PH_PLUGIN_MONO, new_parent(0), 1.0F));
  IDLE_UNTIL(&ui, is_drawn(&ui));

  drag(&ui, PH_WIDGET_FORMULA, 0, 0.5, 0);
  test_send_keys(display, ui.id, "x-0.5x^3");
  test_send_key(display, ui.id, XK_Home, 0);
  test_send_keys(display, ui.id, "1.5\n");
  IDLE_UNTIL(&ui, written(&ui, PH_IN_C0 + 1) == 1.5F);
  ck_assert(written(&ui, PH_IN_C0 + 3) == -0.5F);

  drag(&ui, PH_WIDGET_BAR, 2, 0.5, 40);
  IDLE_UNTIL(&ui, written(&ui, PH_IN_C0 + 2) > 0.0F);
  drag(&ui, PH_WIDGET_CURVE, 0, 0.85, -20);
  IDLE_UNTIL(&ui, written(&ui, PH_IN_C0 + 9) != 0.0F);
  test_send_key(display, ui.id, XK_z, ControlMask);
  IDLE_UNTIL(&ui, written(&ui, PH_IN_C0 + 9) == 0.0F);
  press_button(&ui, PH_COMMAND_REDO);
  IDLE_UNTIL(&ui, written(&ui, PH_IN_C0 + 9) != 0.0F);

  const PhInput gain = ph_band(PH_EQ_BELL_2).amount;
  press_button(&ui, PH_COMMAND_SIDE_B);
  press_button(&ui, PH_COMMAND_PAGE + PH_PAGE_EQ);
  drag(&ui, PH_WIDGET_EQ_GRAPH, 0, 0.565, 30);
  IDLE_UNTIL(&ui, written(&ui, gain) > 3.0F);
  press_button(&ui, PH_COMMAND_SIDE_A);
  IDLE_UNTIL(&ui, written(&ui, gain) == 0.0F);
  close_ui(&ui);
  stop();
}
END_TEST

// At a held level of amplitude A, 1% of second harmonic is a c2 of 0.02/A.
START_TEST(bars_follow_the_held_level_and_keep_the_ceiling_through_x)
{
  start("1366x768x24");
  Ui ui;
  ck_assert(open_ui(&ui, PH_PLUGIN_MONO, new_parent(0), 1.0F));
  IDLE_UNTIL(&ui, is_drawn(&ui));

  drag(&ui, PH_WIDGET_FIELD, PH_IN_TONE_LEVEL, 0.5, 0);
  test_send_keys(display, ui.id, "-6\n");
  drag(&ui, PH_WIDGET_BAR, 2, 0.5, 0);
  test_send_keys(display, ui.id, "1%\n");
  IDLE_UNTIL(&ui, written(&ui, PH_IN_C0 + 2) != 0.0F);
  ASSERT_NEAR(written(&ui, PH_IN_C0 + 2), 0.02 / 0.50119, 1e-5);
  drag(&ui, PH_WIDGET_FIELD, PH_IN_TONE_LEVEL, 0.5, 0);
  test_send_key(display, ui.id, XK_Delete, 0);
  IDLE_UNTIL(&ui, written(&ui, PH_IN_TONE_LEVEL) == -12.0F);

  drag(&ui, PH_WIDGET_BAR, 3, 0.5, 70);
  IDLE_UNTIL(&ui, written(&ui, PH_IN_DRIVE) > 0.0F);
  close_ui(&ui);
  stop();
}
END_TEST

START_TEST(a_formula_is_copied_from_one_window_and_pasted_into_another)
{
  start("2400x800x24");
  Ui a;
  Ui b;
  ck_assert(open_ui(&a, PH_PLUGIN_MONO, new_parent(0), 1.0F));
  ck_assert(open_ui(&b, PH_PLUGIN_STEREO, new_parent(1200), 1.0F));
  send_value(&a, PH_IN_C0 + 5, -0.123456F);
  drag(&a, PH_WIDGET_FORMULA, 0, 0.5, 0);
  test_send_key(display, a.id, XK_c, ControlMask);
  const Atom clipboard = XInternAtom(display, "CLIPBOARD", False);
  IDLE_UNTIL(&a, XGetSelectionOwner(display, clipboard) == a.id);

  // The text arrives some events later. Until it has, Enter changes nothing.
  for (int tries = 0; written(&b, PH_IN_C0 + 5) != -0.123456F; ++tries) {
    drag(&b, PH_WIDGET_FORMULA, 0, 0.5, 0);
    test_send_key(display, b.id, XK_v, ControlMask);
    for (int i = 0; i < 20; ++i) {
      idle(&a);
      idle(&b);
      poll(NULL, 0, 2);
    }
    test_send_keys(display, b.id, "\n");
    idle(&b);
    ck_assert_msg(tries < 500, "nothing was pasted");
  }
  close_ui(&a);
  close_ui(&b);
  stop();
}
END_TEST

START_TEST(it_draws_after_a_change_or_an_exposure_and_at_no_other_time)
{
  start("1366x768x24");
  Ui ui;
  ck_assert(open_ui(&ui, PH_PLUGIN_MONO, new_parent(100), 1.0F));
  GC gc = XCreateGC(display, ui.id, 0, NULL);
  IDLE_UNTIL(&ui, is_drawn(&ui));
  for (int cause = 0; cause < 2; ++cause) {
    XFillRectangle(display, ui.id, gc, 0, 190, 5, 20);
    for (int i = 0; i < 30; ++i) {
      send_value(&ui, PH_IN_GAIN, 0.0F);
      idle(&ui);
      ck_assert(!is_drawn(&ui));
    }
    if (cause == 0) {
      XClearArea(display, ui.id, 0, 0, 0, 0, True);
    } else {
      send_value(&ui, PH_IN_GAIN, 1.0F);
    }
    IDLE_UNTIL(&ui, is_drawn(&ui));
  }
  XFreeGC(display, gc);
  close_ui(&ui);
  stop();
}
END_TEST

static const struct {
  const char* screen;
  float scale;
  int width;
  int height;
} screens[] = {
  {"1366x768x24", 1.0F, 1120, 620},
  {"1920x1080x24", 1.5F, 1680, 930},
  {"2560x1440x24", 2.0F, 2240, 1240},
  {"1366x768x24", 2.0F, 1171, 648}, // No more than fits
};

START_TEST(it_takes_the_hosts_scale_and_follows_a_resize)
{
  start(screens[_i].screen);
  Ui ui;
  ck_assert(open_ui(&ui, PH_PLUGIN_MONO, None, screens[_i].scale));
  XSizeHints hints;
  long supplied = 0;
  ck_assert(XGetWMNormalHints(display, ui.id, &hints, &supplied));
  ck_assert_int_eq(hints.width, screens[_i].width);
  ck_assert_int_eq(hints.height, screens[_i].height);
  ck_assert(hints.min_width < hints.width && !(hints.flags & PMaxSize));

  const LV2UI_Show_Interface* const shower =
    ui.descriptor->extension_data(LV2_UI__showInterface);
  shower->show(ui.handle);
  XWindowAttributes window = {.map_state = IsUnmapped};
  IDLE_UNTIL(&ui, XGetWindowAttributes(display, ui.id, &window) &&
                    window.map_state == IsViewable);
  XResizeWindow(display, ui.id, 1300, 760);
  IDLE_UNTIL(&ui, test_pixel(display, ui.id, 1298, 758) == BACKGROUND);
  close_ui(&ui);
  stop();
}
END_TEST

START_TEST(it_survives_a_missing_parent_and_the_loss_of_the_display)
{
  start("1366x768x24");
  Ui ui;
  const Window gone = new_parent(0);
  XDestroyWindow(display, gone);
  XSync(display, False);
  ck_assert(!open_ui(&ui, PH_PLUGIN_MONO, gone, 1.0F));
  close_ui(&ui);

  ck_assert(open_ui(&ui, PH_PLUGIN_MONO, None, 1.0F));
  stop();
  IDLE_UNTIL(&ui, idle(&ui) != 0);
  close_ui(&ui);

  unsetenv("DISPLAY");
  ck_assert(!open_ui(&ui, PH_PLUGIN_MONO, None, 1.0F));
  close_ui(&ui);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("window");
  tcase_add_test(tests, it_opens_and_closes_over_and_over_and_alters_nothing);
  tcase_add_test(tests, two_windows_in_one_host_keep_apart);
  tcase_add_test(tests, each_kind_of_edit_works_through_x);
  tcase_add_test(tests,
                 bars_follow_the_held_level_and_keep_the_ceiling_through_x);
  tcase_add_test(tests,
                 a_formula_is_copied_from_one_window_and_pasted_into_another);
  tcase_add_test(tests,
                 it_draws_after_a_change_or_an_exposure_and_at_no_other_time);
  tcase_add_loop_test(tests, it_takes_the_hosts_scale_and_follows_a_resize, 0,
                      COUNT(screens));
  tcase_add_test(tests,
                 it_survives_a_missing_parent_and_the_loss_of_the_display);
  return test_run("window", tests);
}
