#include "core/dsp/shaper.h"

#include <string.h>

static void
clear_history(PhStream* stream, size_t frames)
{
  memset(stream->frames + PH_HISTORY - frames, 0, frames * sizeof(float));
}

void
ph_shaper_reset(PhShaper* shaper, const PhOversampling* design, int factor)
{
  shaper->design = design;
  shaper->stages = ph_oversampling_stages(factor);
  shaper->slack =
    design->latency - ph_oversampling_delay(design, shaper->stages);
  shaper->in_history =
    ph_whole_histories(2U * (size_t)design->halfway[0].pairs);
  shaper->out_history = ph_whole_histories(
    shaper->slack +
    (shaper->stages > 0 ? 2U * (size_t)design->half.pairs : 0U));

  for (int i = 0; i < PH_MAX_FACTOR; ++i) {
    clear_history(&shaper->up[i], i == 0 ? PH_HISTORY : PH_SHORT_HISTORY);
  }
  for (int i = 1; i < 2 * PH_MAX_FACTOR; ++i) {
    clear_history(&shaper->down[i], i < 4 ? PH_HISTORY : PH_SHORT_HISTORY);
  }
}
