// The plugin's engine, as the command runs it.

#ifndef PH_CLI_AUDIO_ENGINE_H
#define PH_CLI_AUDIO_ENGINE_H

#include "core/engine/engine.h"

#include <stddef.h>

/// An engine that runs `path` on its input. Free it with ph_engine_free().
PhEngine*
cli_engine_new(const PhPath* path, double rate_hz, int channels);

/// Processes the samples of a mono engine in place.
void
cli_engine_run(PhEngine* engine, float* samples, size_t count);

#endif
