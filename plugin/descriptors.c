#include "plugin/descriptors.h"

#include "plugin/ports.h"

#include <stddef.h>
#include <stdint.h>

LV2_SYMBOL_EXPORT const LV2_Descriptor*
lv2_descriptor(uint32_t index)
{
  static const LV2_Descriptor* const descriptors[PH_PLUGIN_COUNT] = {
    [PH_PLUGIN_MONO] = &ph_mono_descriptor,
    [PH_PLUGIN_STEREO] = &ph_stereo_descriptor,
    [PH_PLUGIN_METER] = &ph_meter_descriptor,
  };

  return index < PH_PLUGIN_COUNT ? descriptors[index] : NULL;
}
