// What the inline display shows, and how it is drawn.

#ifndef PH_PLUGIN_INLINE_PICTURE_H
#define PH_PLUGIN_INLINE_PICTURE_H

#include "core/controls/controls.h"

#include <cairo.h>
#include <stdbool.h>

/// Harmonics at or under this are not drawn.
#define PH_PICTURE_FLOOR_DB (-120.0F)

/// The left end of the level meters
#define PH_PICTURE_METER_FLOOR_DB (-60.0F)

/// What the figure at the top stands for.
typedef enum {
  PH_FIGURE_MEASURED_THD,
  PH_FIGURE_PREDICTED_THD, ///< In silence
  PH_FIGURE_DISTORTION,    ///< On music
  PH_FIGURE_NO_TONE,       ///< The Meter plugin has nothing to measure.
} PhFigure;

typedef struct {
  bool predicts; ///< False for the Meter plugin, which has no levels either
  bool over;
  PhFigure figure;
  float figure_db;
  float levels_db[2]; ///< Of the input and the output
  float predicted_db[PH_MAX_DEGREE];
  float measured_db[PH_MAX_DEGREE];
} PhPicture;

/// The height that the picture would like at `width`.
int
ph_picture_height(const PhPicture* picture, int width);

/// Fills `width` by `height` pixels.
void
ph_picture_draw(cairo_t* cr, const PhPicture* picture, int width, int height);

#endif
