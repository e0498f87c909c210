#include "core/math/response.h"

#include "core/math/constants.h"

#include <math.h>

double
ph_butterworth_damping(int order, int section)
{
  return 2.0 * sin(PH_PI * (2 * section + 1) / (2 * order));
}

double complex
ph_analog_response(const PhFilterSpec* filter, double ratio)
{
  const double detuning = (1.0 - ratio) * (1.0 + ratio);
  if (filter->type == PH_FILTER_BANDPASS) {
    const double damped = ratio / filter->q;
    return ph_complex(0.0, damped) / ph_complex(detuning, damped);
  }

  double complex divisor = 1.0;
  if (filter->type == PH_FILTER_LOWPASS) {
    divisor = ph_complex(1.0, filter->order % 2 ? ratio : 0.0);
    for (int i = 0; i < filter->order / 2; ++i) {
      divisor *=
        ph_complex(detuning, ratio * ph_butterworth_damping(filter->order, i));
    }
  }
  return 1.0 / divisor;
}

double
ph_analog_power(const PhFilterSpec* filter, double ratio)
{
  if (filter->type == PH_FILTER_BANDPASS) {
    const double detuning = filter->q * (ratio - 1.0 / ratio);
    return 1.0 / (1.0 + detuning * detuning);
  }
  return filter->type == PH_FILTER_LOWPASS
           ? 1.0 / (1.0 + pow(ratio, 2 * filter->order))
           : 1.0;
}
