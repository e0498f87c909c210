#include "core/measure/meter_frame.h"

#include <math.h>

/// Every tone that a 48 kHz recording can hold is searched for.
#define SEARCH_TOP_HZ 24000.0

double
ph_meter_band_low_hz(const PhMeterOptions* options)
{
  return options->highpass_hz > 0.0 ? options->highpass_hz : PH_BAND_LOW_HZ;
}

double
ph_meter_band_top_hz(const PhMeterOptions* options, double rate_hz)
{
  return options->bandwidth_hz > 0.0
           ? fmin(options->bandwidth_hz, 0.5 * rate_hz)
           : ph_band_top_hz(rate_hz);
}

PhMeterFrame
ph_meter_frame(double rate_hz, size_t frames, const PhMeterOptions* options)
{
  const double hz_per_cycle = rate_hz / (double)frames;
  const double top_hz = ph_meter_band_top_hz(options, rate_hz);
  const double named_hz = (1.0 + 2.0 * PH_MAX_FREQ_ERROR) * options->freq_hz;
  return (PhMeterFrame){
    .rate_hz = rate_hz,
    .frames = frames,
    .options = *options,
    .hz_per_cycle = hz_per_cycle,
    .band_low = ph_meter_band_low_hz(options) / hz_per_cycle,
    .band_top = top_hz / hz_per_cycle,
    .search_top = fmax(top_hz, fmax(SEARCH_TOP_HZ, named_hz)) / hz_per_cycle};
}
