// Finds and measures the steady tones in each channel of a file.

#ifndef PH_CLI_ANALYSIS_SCAN_H
#define PH_CLI_ANALYSIS_SCAN_H

#include "cli/audio/reader.h"
#include "cli/options/args.h"
#include "core/measure/meter.h"

#include <stdbool.h>

/// All zeros means the main tone of every channel, in the whole file.
typedef struct {
  PhMeterOptions meter;
  int channel; ///< From 1
  double start_seconds;
  double seconds;
  bool steps; ///< Every steady tone is wanted
} CliScanOptions;

/// A tone in one channel. It is 64 kB.
typedef struct {
  PhMeasurement measurement; ///< Steady; its `phase_rad` is not kept
  int channel;               ///< From 1
  double start_seconds;      ///< The span that was measured
  double seconds;
  double* samples; ///< About a second from the span's start; NULL for a step
  size_t frames;

  bool clipped;          ///< Samples in the span sit at full scale
  bool buried;           ///< It is a weak part of another sound
  bool varies;           ///< It is also steady elsewhere, with other figures
  bool wavers;           ///< Its harmonics keep changing
  int breaks;            ///< Dropouts, clicks and pauses, all outside the span
  double break_seconds;  ///< The time of the first
  double other_hz;       ///< Another steady tone that is about as loud; or 0
  double rounding_power; ///< What the sample format added to the harmonics
} CliFileTone;

typedef struct {
  CliAudioInfo info;
  int count;          ///< At least 1
  CliFileTone* tones; ///< In the order of their channels, and then of time
  PhMeterOptions meter;
  bool steps;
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

/// The file's name, with the tone's channel and time where those tell it from
/// others. It is to be freed.
char*
cli_tone_place(const CliScan* scan, const CliFileTone* tone);

/// The THD that noise or rounding alone would give the tone, as a ratio.
double
cli_tone_thd_floor(const CliFileTone* tone);

/// The power that rounding without dither has put on a tone's harmonics; or 0.
double
cli_rounding_power(const CliAudioInfo* info, const PhMeasurement* measurement);

/// Warns of what makes a tone's figures doubtful: clipping, breaks, noise and
/// more.
void
cli_scan_warn(const CliScan* scan, const CliFileTone* tone);

/// The same for all tones of the scan. What many steps share is said once.
void
cli_scan_warn_all(const CliScan* scan);

#endif
