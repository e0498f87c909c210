// What a reader needs to know to make sense of a prediction.

#ifndef PH_CLI_REPORT_NOTES_H
#define PH_CLI_REPORT_NOTES_H

#include "cli/options/setup.h"
#include "core/predict/predictor.h"

#include <jansson.h>

/// A new array of strings, each a sentence or two.
json_t*
cli_list_notes(const CliSetup* setup, const PhPrediction* prediction);

#endif
