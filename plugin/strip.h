// Ardour's inline display extension, which lv2-dev has no header for. In a
// build without the display, all of this does nothing.

#ifndef PH_PLUGIN_STRIP_H
#define PH_PLUGIN_STRIP_H

#include "plugin/inline/display.h"
#include "plugin/ports.h"

#include <lv2/core/lv2.h>

#include <stdint.h>

#define PH_STRIP_PREFIX "http://harrisonconsoles.com/lv2/inlinedisplay#"

/// The data of the host's feature.
typedef struct {
  void* handle;
  void (*queue_draw)(void* handle);
} PhStripHost;

/// The plugin's extension data.
typedef struct {
  PhDisplayImage* (*render)(LV2_Handle, uint32_t width, uint32_t max_height);
} PhStripInterface;

/// This must be the first member of an instance, where render() looks for it.
typedef struct {
  PhDisplay* display;
  PhStripHost host;
} PhStrip;

/// If memory is short, the plugin runs with no picture.
PhStrip
ph_strip_new(PhPluginKind kind,
             double rate_hz,
             const LV2_Feature* const* features);

void
ph_strip_free(PhStrip* strip);

/// Call at the end of each run. Real-time safe.
void
ph_strip_update(PhStrip* strip,
                const float outputs[PH_OUTPUT_COUNT],
                uint32_t frames);

const void*
ph_strip_extension_data(const char* uri);

#endif
