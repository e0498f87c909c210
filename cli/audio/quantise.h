// Rounds samples to integers, with clamping and TPDF dither.

#ifndef PH_CLI_AUDIO_QUANTISE_H
#define PH_CLI_AUDIO_QUANTISE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
  unsigned bits; ///< From 8 to 32
  bool dither;
  uint32_t count; ///< Samples so far. The dither depends on this alone.
} CliQuantiser;

/// Takes finite samples. Each result is in the top `bits` of its integer.
void
cli_quantise(CliQuantiser* quantiser,
             const double* samples,
             int32_t* out,
             size_t count);

/// How many samples are beyond ±1.
size_t
cli_count_overs(const double* samples, size_t count);

#endif
