// The three plugins, as a host calls them.

#ifndef PH_PLUGIN_DESCRIPTORS_H
#define PH_PLUGIN_DESCRIPTORS_H

#include <lv2/core/lv2.h>

extern const LV2_Descriptor ph_mono_descriptor;
extern const LV2_Descriptor ph_stereo_descriptor;
extern const LV2_Descriptor ph_meter_descriptor;

#endif
