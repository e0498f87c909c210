// The picture in Ardour's mixer strip: the distortion, harmonics and levels.
//
// One thread publishes while another renders. Neither waits for the other.

#ifndef PH_PLUGIN_INLINE_DISPLAY_H
#define PH_PLUGIN_INLINE_DISPLAY_H

#include "core/controls/controls.h"
#include "plugin/ports.h"

#include <stdbool.h>
#include <stdint.h>

/// ARGB32, laid out as Ardour's LV2_Inline_Display_Image_Surface.
typedef struct {
  unsigned char* data;
  int width;
  int height;
  int stride;
} PhDisplayImage;

typedef struct PhDisplay PhDisplay;

/// Returns NULL if memory is short. Cairo is not used until the first render.
PhDisplay*
ph_display_new(PhPluginKind kind, double rate_hz);

/// Accepts NULL.
void
ph_display_free(PhDisplay* display);

/**
   Offers the outputs at the end of a run of `frames`. Real-time safe.

   Returns true when the host should be asked to draw: after a change that would
   show, and at most 15 times in a second of audio.
*/
bool
ph_display_publish(PhDisplay* display,
                   const float outputs[PH_OUTPUT_COUNT],
                   uint32_t frames);

/**
   Draws the latest outputs, `width` wide and no more than `max_height` high.

   The image lasts until the next render. Returns NULL if there is no room or no
   memory.
*/
PhDisplayImage*
ph_display_render(PhDisplay* display, uint32_t width, uint32_t max_height);

#endif
