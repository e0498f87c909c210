#include "plugin/inline/display.h"

#include "plugin/inline/picture.h"

#include <cairo.h>
#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>

#define DRAWS_PER_SECOND 15.0
#define MAX_SIDE 4096U

/// Smaller changes would not show. A step in the figure's third digit is at
/// least 0.009 dB, and a pixel of a bar is about 1 dB.
#define FIGURE_CHANGE_DB 0.002F
#define BAR_CHANGE_DB 0.25F

/// Set in `spare` while that slot holds a picture that has not been rendered.
#define FRESH 4U

_Static_assert(ATOMIC_INT_LOCK_FREE == 2, "publishing must not take a lock");

// A triple buffer. Each thread owns one slot, and swaps it with the spare.
struct PhDisplay {
  PhPicture slots[3];
  atomic_uint spare;

  // The audio thread's
  unsigned writing;
  PhPicture published;
  double period_frames;
  double frames_waited;

  // The drawing thread's
  unsigned reading;
  cairo_surface_t* surface;
  PhDisplayImage image;
};

static float
visible_db(float level_db)
{
  return level_db > PH_PICTURE_FLOOR_DB ? level_db : PH_PICTURE_FLOOR_DB;
}

static PhFigure
figure_for(const float outputs[PH_OUTPUT_COUNT], bool predicts)
{
  if (outputs[PH_OUT_LOCKED] > 0.0F) {
    return PH_FIGURE_MEASURED_THD;
  }
  if (!predicts) {
    return PH_FIGURE_NO_TONE;
  }
  return outputs[PH_OUT_IN_LEVEL] > PH_PICTURE_FLOOR_DB
           ? PH_FIGURE_DISTORTION
           : PH_FIGURE_PREDICTED_THD;
}

static PhPicture
picture_of(const float outputs[PH_OUTPUT_COUNT], bool predicts)
{
  static const PhOutput figures[] = {
    [PH_FIGURE_MEASURED_THD] = PH_OUT_MEAS_THD_DB,
    [PH_FIGURE_PREDICTED_THD] = PH_OUT_PRED_THD_DB,
    [PH_FIGURE_DISTORTION] = PH_OUT_DISTORTION_DB,
    [PH_FIGURE_NO_TONE] = PH_OUT_MEAS_THD_DB};

  const PhFigure figure = figure_for(outputs, predicts);
  PhPicture picture = {
    .predicts = predicts,
    .over = predicts && outputs[PH_OUT_OVER] > 0.0F,
    .figure = figure,
    .figure_db = visible_db(outputs[figures[figure]]),
    .levels_db = {fmaxf(outputs[PH_OUT_IN_LEVEL], PH_PICTURE_METER_FLOOR_DB),
                  fmaxf(outputs[PH_OUT_OUT_LEVEL], PH_PICTURE_METER_FLOOR_DB)},
  };
  for (int i = 0; i < PH_MAX_DEGREE; ++i) {
    picture.predicted_db[i] = visible_db(outputs[PH_OUT_PRED_H1 + i]);
    picture.measured_db[i] = visible_db(outputs[PH_OUT_MEAS_H1 + i]);
  }
  return picture;
}

static bool
bar_moved(float a_db, float b_db)
{
  return fabsf(a_db - b_db) > BAR_CHANGE_DB;
}

static bool
looks_different(const PhPicture* a, const PhPicture* b)
{
  bool different = a->figure != b->figure || a->over != b->over ||
                   fabsf(a->figure_db - b->figure_db) > FIGURE_CHANGE_DB ||
                   bar_moved(a->levels_db[0], b->levels_db[0]) ||
                   bar_moved(a->levels_db[1], b->levels_db[1]);
  for (int i = 0; i < PH_MAX_DEGREE; ++i) {
    different |= bar_moved(a->predicted_db[i], b->predicted_db[i]) ||
                 bar_moved(a->measured_db[i], b->measured_db[i]);
  }
  return different;
}

PhDisplay*
ph_display_new(PhPluginKind kind, double rate_hz)
{
  PhDisplay* const display = calloc(1, sizeof(PhDisplay));
  if (!display) {
    return NULL;
  }

  float cleared[PH_OUTPUT_COUNT];
  ph_outputs_reset(cleared);
  display->published = picture_of(cleared, kind != PH_PLUGIN_METER);
  display->period_frames = rate_hz / DRAWS_PER_SECOND;
  display->frames_waited = display->period_frames;
  display->slots[0] = display->published;
  display->reading = 0U;
  display->writing = 1U;
  atomic_init(&display->spare, 2U);
  return display;
}

void
ph_display_free(PhDisplay* display)
{
  if (display && display->surface) {
    cairo_surface_destroy(display->surface);
  }
  free(display);
}

bool
ph_display_publish(PhDisplay* display,
                   const float outputs[PH_OUTPUT_COUNT],
                   uint32_t frames)
{
  display->frames_waited += frames;
  if (display->frames_waited < display->period_frames) {
    return false;
  }

  display->frames_waited = 0.0;
  const PhPicture picture = picture_of(outputs, display->published.predicts);
  if (!looks_different(&picture, &display->published)) {
    return false;
  }

  display->published = picture;
  display->slots[display->writing] = picture;
  display->writing =
    atomic_exchange(&display->spare, display->writing | FRESH) & ~FRESH;
  return true;
}

static bool
resize(PhDisplay* display, int width, int height)
{
  if (display->image.width != width || display->image.height != height ||
      !display->image.data) {
    cairo_surface_destroy(display->surface);
    display->surface =
      cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width, height);
    display->image = (PhDisplayImage){
      cairo_image_surface_get_data(display->surface), width, height,
      cairo_image_surface_get_stride(display->surface)};
  }
  return display->image.data != NULL;
}

PhDisplayImage*
ph_display_render(PhDisplay* display, uint32_t width, uint32_t max_height)
{
  if (width == 0 || max_height == 0 || width > MAX_SIDE) {
    return NULL;
  }

  const uint32_t wanted =
    (uint32_t)ph_picture_height(&display->slots[display->reading], (int)width);
  const int height = (int)(wanted < max_height ? wanted : max_height);
  if (!resize(display, (int)width, height)) {
    return NULL;
  }

  if (atomic_load(&display->spare) & FRESH) {
    display->reading =
      atomic_exchange(&display->spare, display->reading) & ~FRESH;
  }

  cairo_t* const cr = cairo_create(display->surface);
  ph_picture_draw(cr, &display->slots[display->reading], (int)width, height);
  cairo_destroy(cr);
  cairo_surface_flush(display->surface);
  return &display->image;
}
