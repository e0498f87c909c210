// What the inline display shows, and how it is drawn.

#ifndef PH_PLUGIN_INLINE_PICTURE_H
#define PH_PLUGIN_INLINE_PICTURE_H

#include "core/controls/controls.h"

#include <cairo.h>
#include <stdbool.h>

/// Levels at or under this are not drawn.
#define PH_PICTURE_FLOOR_DB (-120.0F)

typedef struct {
  bool predicts; ///< False for the Meter plugin
  bool locked;
  bool over;
  float thd_db; ///< Measured if locked, else predicted
  float predicted_db[PH_MAX_DEGREE];
  float measured_db[PH_MAX_DEGREE];
} PhPicture;

/// Fills `width` by `height` pixels.
void
ph_picture_draw(cairo_t* cr, const PhPicture* picture, int width, int height);

#endif
