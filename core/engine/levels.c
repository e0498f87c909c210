#include "core/engine/levels.h"

#include "core/engine/readings.h"
#include "core/math/constants.h"

#include <math.h>
#include <string.h>

#define SLOT_SECONDS 0.1

/// Peaks are held for this many slots.
#define PEAK_SLOTS 3

/// The outputs are written about as often as a window is drawn.
#define SHOW_SECONDS 0.02

/// Under this power, -140 dB, the output is silent and has no distortion.
#define SILENT_POWER 1e-14

static void
add(PhSummary* total, PhSummary part)
{
  total->sum += part.sum;
  total->squares += part.squares;
}

/// The power without DC, which THD does not count either.
static double
variance(PhSummary summary, size_t frames)
{
  const double mean = summary.sum / (double)frames;
  return fmax(summary.squares / (double)frames - mean * mean, 0.0);
}

static void
show(const PhLevels* levels, float outputs[PH_OUTPUT_COUNT])
{
  PhLevelSlot all = {0};
  for (int i = 0; i < PH_LEVEL_SLOTS; ++i) {
    const PhLevelSlot* const slot = &levels->slots[i];
    all.frames += slot->frames;
    add(&all.mixed, slot->mixed);
    add(&all.distortion, slot->distortion);
    for (int p = 0; p < PH_LEVEL_PLACES && i < PEAK_SLOTS; ++p) {
      all.peak_squares[p] = fmax(all.peak_squares[p], slot->peak_squares[p]);
    }
  }

  const double power = all.frames > 0U ? variance(all.mixed, all.frames) : 0.0;
  const double share =
    power > SILENT_POWER ? variance(all.distortion, all.frames) / power : 0.0;
  ph_readings_set(outputs, PH_OUT_DISTORTION_DB, ph_to_db(sqrt(share)));
  for (int p = 0; p < PH_LEVEL_PLACES; ++p) {
    ph_readings_set(outputs, PH_OUT_IN_LEVEL + p,
                    ph_to_db(sqrt(all.peak_squares[p])));
  }
}

void
ph_levels_run(PhLevels* levels,
              const PhChain* chain,
              int metered,
              bool bypassed,
              size_t frames,
              float outputs[PH_OUTPUT_COUNT])
{
  const PhChainContext* const context = chain->context;
  PhSummary (*const summarise)(const double*, size_t) =
    context->kernels->summarise;
  PhLevelSlot* const slot = levels->slots;
  if ((double)slot->frames >= SLOT_SECONDS * context->rate_hz) {
    memmove(slot + 1, slot, (PH_LEVEL_SLOTS - 1) * sizeof *slot);
    memset(slot, 0, sizeof *slot);
  }

  slot->frames += frames;
  add(&slot->mixed, summarise(chain->channels[metered].mixed, frames));
  if (!bypassed) {
    add(&slot->distortion,
        summarise(chain->channels[metered].distortion, frames));
  }
  for (int c = 0; c < context->channels; ++c) {
    const PhChannel* const channel = &chain->channels[c];
    const float* const dry = channel->dry.frames + PH_HISTORY;
    alignas(PH_ALIGN) double in[PH_CHUNK];
    for (size_t n = 0; n < frames; ++n) {
      in[n] = (double)dry[n];
    }
    const double* const places[PH_LEVEL_PLACES] = {in, channel->driven,
                                                   channel->out};
    for (int p = 0; p < PH_LEVEL_PLACES; ++p) {
      slot->peak_squares[p] =
        fmax(slot->peak_squares[p], summarise(places[p], frames).peak_square);
    }
  }

  levels->unshown += frames;
  if ((double)levels->unshown >= SHOW_SECONDS * context->rate_hz) {
    levels->unshown = 0U;
    show(levels, outputs);
  }
}

void
ph_levels_clear(PhLevels* levels, float outputs[PH_OUTPUT_COUNT])
{
  memset(levels, 0, sizeof *levels);
  show(levels, outputs);
}
