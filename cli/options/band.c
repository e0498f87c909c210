#include "cli/options/band.h"

#include "core/math/constants.h"

bool
cli_read_band(const CliArgs* args, PhMeterOptions* options)
{
  static const PhWeighting weightings[] = {PH_WEIGHTING_A, PH_WEIGHTING_468,
                                           PH_WEIGHTING_CCIR_RMS};
  const double most_hz = 0.5 * PH_MAX_RATE_HZ;
  int choice = -1;
  if (!cli_number(args, "highpass", PH_UNIT_HZ, 1.0, most_hz,
                  &options->highpass_hz) ||
      !cli_number(args, "bandwidth", PH_UNIT_HZ, 2.0 * PH_BAND_LOW_HZ, most_hz,
                  &options->bandwidth_hz) ||
      !cli_choice(args, "weighting", &choice)) {
    return false;
  }
  options->weighting = choice < 0 ? PH_WEIGHTING_NONE : weightings[choice];

  const double top_hz =
    options->bandwidth_hz > 0.0 ? options->bandwidth_hz : PH_BAND_HIGH_HZ;
  return options->highpass_hz < top_hz ||
         CLI_FAIL("--highpass %s leaves no band, which ends at %g Hz; give a "
                  "lower frequency",
                  cli_text(args, "highpass"), top_hz);
}
