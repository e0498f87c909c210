// The objects that reports share. Each function returns a new reference.

#ifndef PH_CLI_REPORT_JSON_H
#define PH_CLI_REPORT_JSON_H

#include "core/math/poly.h"
#include "core/math/spectrum.h"

#include <jansson.h>

/// A number, or null if it is not finite.
json_t*
cli_json_number(double value);

/// A string, from text that need not be valid UTF-8.
json_t*
cli_json_text(const char* text);

/// Sets `key` to cli_json_number(value).
void
cli_json_set(json_t* object, const char* key, double value);

/// The coefficients in `basis`, from the lowest order to the degree.
json_t*
cli_json_coefficients(const PhPoly* poly, PhBasis basis);

/// {"freq_hz", "dc", "thd_percent", "thd_db", "thd_r_percent", "harmonics"}
json_t*
cli_json_spectrum(const PhSpectrum* spectrum);

/// The warnings that wait, as an array of strings.
json_t*
cli_json_warnings(void);

/// Prints `root` and releases it. It gains "warnings" unless it has that key.
void
cli_json_print(json_t* root);

/// A harmonic's phase in degrees, above -180; 0 if its level is at the floor.
double
cli_phase_deg(double complex harmonic);

#endif
