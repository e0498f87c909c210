// An EQ's response, with a handle for each band.

#include "core/chart/series.h"
#include "core/dsp/filter.h"
#include "core/math/constants.h"
#include "plugin/ui/editor/drag.h"
#include "plugin/ui/view/painters.h"
#include "plugin/ui/view/style.h"

#include <math.h>
#include <stdbool.h>

/// About one for each unit of the graph's width
#define POINTS 400

/// The response is drawn up to this share of the sample rate.
#define HIGHEST_SHARE 0.499

#define HANDLE_RADIUS 8.0

typedef struct {
  double freq_hz[POINTS];
  double gain_db[POINTS];
} Response;

static Response
response_of(const PhEqSpec* eq, const PhFrame* frame, double rate_hz)
{
  const PhEqDesign design = ph_eq_design(eq, rate_hz);
  Response response;
  for (int i = 0; i < POINTS; ++i) {
    const double freq_hz = ph_axis_value(&frame->x, i / (POINTS - 1.0));
    response.freq_hz[i] = fmin(freq_hz, HIGHEST_SHARE * rate_hz);
    response.gain_db[i] =
      ph_to_db(cabs(ph_eq_response(&design, response.freq_hz[i] / rate_hz)));
  }
  return response;
}

static void
draw_response(cairo_t* cr,
              const PhFrame* frame,
              const Response* response,
              PhSeries style)
{
  style.x = response->freq_hz;
  style.y = response->gain_db;
  style.count = POINTS;
  ph_series_draw(cr, frame, &style);
}

/// Shades between a response and 0 dB.
static void
shade(cairo_t* cr, const PhFrame* frame, const Response* response)
{
  const double zero = ph_frame_y(frame, 0.0);
  cairo_move_to(cr, frame->plot.x, zero);
  for (int i = 0; i < POINTS; ++i) {
    const double gain_db =
      ph_clamp(response->gain_db[i], frame->y.min, frame->y.max);
    cairo_line_to(cr, ph_frame_x(frame, response->freq_hz[i]),
                  ph_frame_y(frame, gain_db));
  }
  cairo_line_to(cr, ph_frame_x(frame, response->freq_hz[POINTS - 1]), zero);
  ph_color_set(cr, ph_color_fade(ph_ink(PH_INK_PREDICTED), 0.18));
  cairo_fill(cr);
}

static void
draw_handle(cairo_t* cr, const PhEditor* editor, int band, bool lit)
{
  static const char* const marks[PH_EQ_BANDS] = {"HP", "LS", "L", "M",
                                                 "H",  "HS", "LP"};

  const PhPointer at = ph_drag_handle(editor, band);
  const bool selected = band == editor->layout.mode.bands[ph_band_eq(band)];
  const bool active = ph_band_is_active(&editor->state, band);
  PhColor ring = ph_ink(active ? PH_INK_PREDICTED : PH_INK_GREY);
  ring = lit || selected ? ph_theme_dark()->text : ring;
  ph_draw_dot(cr, at.x, at.y, HANDLE_RADIUS + 1.5, ring);
  ph_draw_dot(cr, at.x, at.y, HANDLE_RADIUS,
              active ? (PhColor)PH_RGB(0x21607F) : ph_theme_dark()->page);
  ph_text_draw(cr, at.x, at.y, marks[(unsigned)band % PH_EQ_BANDS],
               (active ? ph_strong : ph_soft)(9.0, PH_ALIGN_CENTRE, 0.0));
}

void
ph_paint_eq_graph(cairo_t* cr, const PhEditor* editor, const PhWidget* widget)
{
  const PhState* const state = &editor->state;
  const PhFrame frame = ph_editor_eq_frame(editor, widget->id);
  const PhRect plot = frame.plot;
  const int first = widget->id * PH_EQ_BANDS;
  const int selected = editor->layout.mode.bands[widget->id];
  ph_frame_draw(cr, &frame);
  ph_rule(cr, plot.x, ph_mid_y(plot), ph_right(plot), ph_mid_y(plot),
          frame.theme->border);

  const PhPath path = ph_state_settings(state).path;
  const PhEqSpec alone = ph_band_alone(state, selected);
  const Response part = response_of(&alone, &frame, state->rate_hz);
  const Response whole = response_of(widget->id == 0 ? &path.pre : &path.post,
                                     &frame, state->rate_hz);
  shade(cr, &frame, &part);
  if (widget->id == 1 && path.filter.type != PH_FILTER_OFF) {
    Response filtered = whole;
    for (int i = 0; i < POINTS; ++i) {
      filtered.gain_db[i] += ph_to_db(cabs(
        ph_filter_response(&path.filter, state->rate_hz, whole.freq_hz[i])));
    }
    draw_response(cr, &frame, &filtered,
                  (PhSeries){.ink = PH_INK_STRONG, .line = PH_LINE_DASHED});
  }
  draw_response(cr, &frame, &whole,
                (PhSeries){.line = PH_LINE_SOLID, .line_width = 2.4});

  const int pointed =
    widget == editor->hover && !editor->drag.widget
      ? ph_drag_nearest_band(editor, widget->id, editor->pointer)
      : -1;
  for (int band = first; band < first + PH_EQ_BANDS; ++band) {
    if (band != selected) {
      draw_handle(cr, editor, band, band == pointed);
    }
  }
  draw_handle(cr, editor, selected, true);
}
