#include "cli/analysis/background.h"

#include "core/math/constants.h"
#include "core/measure/steady_tone.h"

#include <math.h>
#include <stdlib.h>

/// A channel this far under the loudest holds only crosstalk, or only hum.
#define CROSSTALK_DB 60.0
#define HUM_DB 15.0

/// A weak step at a mains frequency is hum if it comes back at the same level.
/// One that comes only once may be a test tone that a filter has cut, so it
/// must be much weaker to count as hum.
#define SAME_HUM_DB 1.0
#define LONE_HUM_DB 30.0

static double
level_db(const CliFileTone* tone)
{
  return ph_to_db(cabs(tone->measurement.spectrum.h[1]));
}

static double
freq_hz(const CliFileTone* tone)
{
  return tone->measurement.spectrum.freq_hz;
}

/// The loudest tone of a channel, or of all if that is 0.
static const CliFileTone*
loudest(const CliScan* scan, int channel)
{
  const CliFileTone* best = NULL;
  for (const CliFileTone* tone = scan->tones; tone < scan->tones + scan->count;
       ++tone) {
    if ((channel == 0 || tone->channel == channel) &&
        (!best ||
         (tone->buried == best->buried ? level_db(tone) > level_db(best)
                                       : best->buried))) {
      best = tone;
    }
  }
  return best;
}

/// Judges a channel by its `strongest` tone, and warns if it holds only
/// background.
static bool
is_background_channel(const CliScan* scan, const CliFileTone* strongest)
{
  const CliFileTone* const top = loudest(scan, 0);
  const bool hum = ph_is_hum(freq_hz(strongest)) && !ph_is_hum(freq_hz(top));
  if (level_db(strongest) >= level_db(top) - (hum ? HUM_DB : CROSSTALK_DB)) {
    return false;
  }
  cli_warn(
    "%s: channel %d has only %s, %.5g Hz at %.1f dBFS; give --channel %d "
    "to measure it",
    scan->info.name, strongest->channel, hum ? "hum" : "a weak tone",
    freq_hz(strongest), level_db(strongest), strongest->channel);
  return true;
}

static bool
is_hum_step(const CliScan* scan,
            const CliFileTone* step,
            const CliFileTone* strongest)
{
  const double under_db = level_db(strongest) - level_db(step);
  if (!ph_is_hum(freq_hz(step)) || under_db < HUM_DB) {
    return false;
  }
  bool recurs = false;
  for (const CliFileTone* other = scan->tones;
       other < scan->tones + scan->count; ++other) {
    recurs = recurs || (other != step && other->channel == step->channel &&
                        ph_same_pitch(freq_hz(other), freq_hz(step)) &&
                        fabs(level_db(other) - level_db(step)) < SAME_HUM_DB);
  }
  return recurs || (under_db > LONE_HUM_DB &&
                    !ph_same_pitch(freq_hz(step), freq_hz(strongest)));
}

/// Marks what is to be dropped of the channel whose first tone is number
/// `first`. Returns the number of the next channel's first.
static int
mark_channel(const CliScan* scan, int first, bool* dropped)
{
  const int channel = scan->tones[first].channel;
  const CliFileTone* const strongest = loudest(scan, channel);
  const bool background = is_background_channel(scan, strongest);
  bool warned = background;
  int i = first;
  for (; i < scan->count && scan->tones[i].channel == channel; ++i) {
    const CliFileTone* const tone = &scan->tones[i];
    const bool part = tone->buried && !strongest->buried;
    const bool hum = !part && is_hum_step(scan, tone, strongest);
    dropped[i] = background || part || hum;
    if (hum && !warned) {
      cli_warn("%s: %.4g Hz at %.1f dBFS, first at %.2f s, is taken for hum "
               "and has no row; --start and --seconds pick it",
               scan->info.name, freq_hz(tone), level_db(tone),
               tone->start_seconds);
      warned = true;
    }
  }
  return i;
}

void
cli_drop_background(CliScan* scan)
{
  bool* const dropped = cli_alloc((size_t)scan->count, sizeof *dropped);
  for (int i = 0; i < scan->count;) {
    i = mark_channel(scan, i, dropped);
  }

  int kept = 0;
  for (int i = 0; i < scan->count; ++i) {
    if (dropped[i]) {
      free(scan->tones[i].samples);
    } else if (kept++ != i) {
      scan->tones[kept - 1] = scan->tones[i];
    }
  }
  scan->count = kept;
  free(dropped);
}
