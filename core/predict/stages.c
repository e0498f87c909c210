#include "core/predict/stages.h"

#include "core/dsp/dc_block.h"
#include "core/dsp/filter.h"
#include "core/math/constants.h"

PhLinearStages
ph_stages_design(const PhPath* path,
                 const PhOversampling* oversampling,
                 double rate_hz)
{
  return (PhLinearStages){path, oversampling, rate_hz,
                          ph_eq_design(&path->pre, rate_hz),
                          ph_eq_design(&path->post, rate_hz)};
}

double complex
ph_stages_drive(const PhLinearStages* stages, double freq_hz)
{
  return ph_eq_response(&stages->pre, freq_hz / stages->rate_hz) *
         ph_from_db(stages->path->drive_db);
}

double
ph_stages_upsampling(const PhLinearStages* stages, double freq_hz)
{
  return ph_oversampling_up_gain(stages->oversampling,
                                 stages->path->oversampling,
                                 freq_hz / stages->rate_hz);
}

double
ph_stages_decimation(const PhLinearStages* stages, double freq_hz)
{
  const double freq = freq_hz / stages->rate_hz;
  return freq < 0.5 ? ph_oversampling_down_gain(
                        stages->oversampling, stages->path->oversampling, freq)
                    : 0.0;
}

double complex
ph_stages_post(const PhLinearStages* stages, double freq_hz)
{
  const PhPath* const path = stages->path;
  const double rate_hz = stages->rate_hz;
  if (freq_hz >= 0.5 * rate_hz) {
    return 0.0;
  }
  return ph_eq_response(&stages->post, freq_hz / rate_hz) *
         ph_filter_response(&path->filter, rate_hz, freq_hz) *
         (path->dc_block ? ph_dc_block_response(rate_hz, freq_hz) : 1.0);
}

double
ph_stages_wet(const PhLinearStages* stages)
{
  const PhPath* const path = stages->path;
  return path->mix * ph_from_db(path->wet_gain_db + path->gain_db);
}

double
ph_stages_dry(const PhLinearStages* stages)
{
  return (1.0 - stages->path->mix) * ph_from_db(stages->path->gain_db);
}
