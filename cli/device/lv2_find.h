// Finds an installed LV2 plugin by its URI or its name.

#ifndef PH_CLI_DEVICE_LV2_FIND_H
#define PH_CLI_DEVICE_LV2_FIND_H

#include <lilv/lilv.h>

/// A world with every installed bundle in it. Free it with lilv_world_free().
LilvWorld*
cli_lv2_load_world(void);

/// The plugin with this URI or name. Returns NULL after an error.
const LilvPlugin*
cli_lv2_find(LilvWorld* world, const char* wanted);

/// The plugin's name, to be freed with free().
char*
cli_lv2_name(const LilvPlugin* plugin);

#endif
