#include "plugin/strip.h"

#include <stddef.h>

#ifdef PH_INLINE_DISPLAY

#include <lv2/core/lv2_util.h>

#include <string.h>

PhStrip
ph_strip_new(PhPluginKind kind,
             double rate_hz,
             const LV2_Feature* const* features)
{
  const PhStripHost* const host =
    lv2_features_data(features, PH_STRIP_PREFIX "queue_draw");
  return (PhStrip){ph_display_new(kind, rate_hz),
                   host ? *host : (PhStripHost){NULL, NULL}};
}

void
ph_strip_free(PhStrip* strip)
{
  ph_display_free(strip->display);
}

void
ph_strip_update(PhStrip* strip,
                const float outputs[PH_OUTPUT_COUNT],
                uint32_t frames)
{
  if (strip->display && ph_display_publish(strip->display, outputs, frames) &&
      strip->host.queue_draw) {
    strip->host.queue_draw(strip->host.handle);
  }
}

static PhDisplayImage*
render(LV2_Handle instance, uint32_t width, uint32_t max_height)
{
  PhDisplay* const display = ((PhStrip*)instance)->display;
  return display ? ph_display_render(display, width, max_height) : NULL;
}

const void*
ph_strip_extension_data(const char* uri)
{
  static const PhStripInterface interface = {render};
  return strcmp(uri, PH_STRIP_PREFIX "interface") == 0 ? &interface : NULL;
}

#else

PhStrip
ph_strip_new(PhPluginKind kind,
             double rate_hz,
             const LV2_Feature* const* features)
{
  (void)kind;
  (void)rate_hz;
  (void)features;
  return (PhStrip){NULL, {NULL, NULL}};
}

void
ph_strip_free(PhStrip* strip)
{
  (void)strip;
}

void
ph_strip_update(PhStrip* strip,
                const float outputs[PH_OUTPUT_COUNT],
                uint32_t frames)
{
  (void)strip;
  (void)outputs;
  (void)frames;
}

const void*
ph_strip_extension_data(const char* uri)
{
  (void)uri;
  return NULL;
}

#endif
