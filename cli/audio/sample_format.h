// Sample formats, which are libsndfile's SF_FORMAT_ subtypes.

#ifndef PH_CLI_AUDIO_SAMPLE_FORMAT_H
#define PH_CLI_AUDIO_SAMPLE_FORMAT_H

#include <sndfile.h>

#include <stdbool.h>

/// The size of an integer or floating-point sample of this format; else 0.
unsigned
cli_sample_bytes(int format);

/// Whether this format's samples are floating-point numbers.
bool
cli_format_is_float(int format);

/// The format with samples of this size, or 0. A single byte is signed.
int
cli_sample_format(unsigned bytes, bool is_float);

#endif
