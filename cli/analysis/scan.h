// Finds and measures the steady tone in each channel of a file.

#ifndef PH_CLI_ANALYSIS_SCAN_H
#define PH_CLI_ANALYSIS_SCAN_H

#include "cli/audio/reader.h"
#include "cli/options/args.h"
#include "core/measure/meter.h"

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
  bool clipped;          ///< Samples in the span sit at full scale
  bool varies;           ///< It is also steady elsewhere, with other figures
  bool wavers;           ///< Its harmonics keep changing
  int breaks;            ///< Dropouts, clicks and pauses, all outside the span
  double break_seconds;  ///< The time of the first
  double other_hz;       ///< Another steady tone that is about as loud; or 0
  double rounding_power; ///< What the sample format added to the harmonics
  double* samples; ///< From the span's start: about a second, or all of it
  size_t frames;
} CliFileTone;

typedef struct {
  CliAudioInfo info;
  int count;          ///< At least 1
  CliFileTone* tones; ///< The channels that carry a tone, in order
  PhMeterOptions meter;
} CliScan;

/// Reads --channel, --start and --seconds.
bool
cli_read_scan_options(const CliArgs* args, CliScanOptions* options);

/// Fails if there is no steady tone. After success, call cli_scan_free().
bool
cli_scan_file(CliScan* scan, const char* path, const CliScanOptions* options);

/// The same for a reader at its start.
bool
cli_scan_reader(CliScan* scan,
                CliReader* reader,
                const CliScanOptions* options);

void
cli_scan_free(CliScan* scan);

/// Replaces the tone's samples by a copy of these.
void
cli_keep_samples(CliFileTone* tone, const double* samples, size_t frames);

/// The power that rounding without dither has put on a tone's harmonics; or 0.
double
cli_rounding_power(const CliAudioInfo* info, const PhMeasurement* measurement);

/// Warns of clipping, a sub-multiple, an empty band and the noise floor.
void
cli_scan_warn(const CliScan* scan, const CliFileTone* tone);

#endif
