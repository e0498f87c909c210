// Finds and measures the steady tone in each channel of a file.

#ifndef PH_CLI_AUDIO_SCAN_H
#define PH_CLI_AUDIO_SCAN_H

#include "cli/audio/reader.h"
#include "core/analysis/meter.h"

#include <stdbool.h>

/// All zeros means every channel, the whole file and the meter's defaults.
typedef struct {
  PhMeterOptions meter;
  int channel; ///< From 1
  double start_seconds;
  double seconds;
} CliScanOptions;

/// The tone in one channel. It is 64 kB.
typedef struct {
  PhMeasurement measurement; ///< Steady; its `phase_rad` is not kept
  int channel;               ///< From 1
  double start_seconds;      ///< The span that was used
  double seconds;
  bool clipped; ///< Samples in the span sit at full scale
} CliFileTone;

typedef struct {
  CliAudioInfo info;
  int count;          ///< At least 1
  CliFileTone* tones; ///< The channels that carry a tone, in order
} CliScan;

/// Fails if there is no steady tone. After success, call cli_scan_free().
bool
cli_scan_file(CliScan* scan, const char* path, const CliScanOptions* options);

void
cli_scan_free(CliScan* scan);

/// Warns of clipping, a sub-multiple, an empty band and the noise floor.
void
cli_scan_warn(const CliScan* scan, const CliFileTone* tone);

#endif
