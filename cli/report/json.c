#include "cli/report/json.h"

#include "cli/base/escape.h"
#include "cli/base/message.h"
#include "core/math/constants.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/// A phase this near -180 degrees is 180, but for rounding.
#define PHASE_ROUNDING_DEG 1e-9

json_t*
cli_json_number(double value)
{
  return isfinite(value) ? json_real(value + 0.0) : json_null();
}

json_t*
cli_json_text(const char* text)
{
  char* const valid = cli_valid_utf8(text);
  json_t* const string = json_string(valid);
  free(valid);
  return string;
}

void
cli_json_set(json_t* object, const char* key, double value)
{
  json_object_set_new(object, key, cli_json_number(value));
}

json_t*
cli_json_coefficients(const PhPoly* poly, PhBasis basis)
{
  const PhPoly converted = ph_poly_to_basis(poly, basis);
  json_t* const array = json_array();
  for (int n = 0; n <= ph_poly_degree(&converted); ++n) {
    json_array_append_new(array, cli_json_number(converted.c[n]));
  }
  return array;
}

double
cli_phase_deg(double complex harmonic)
{
  if (ph_to_db(cabs(harmonic)) <= PH_FLOOR_DB) {
    return 0.0;
  }
  const double degrees = carg(harmonic) * (180.0 / PH_PI);
  return degrees < -180.0 + PHASE_ROUNDING_DEG ? 180.0 : degrees;
}

json_t*
cli_json_spectrum(const PhSpectrum* spectrum)
{
  json_t* const object = json_object();
  cli_json_set(object, "freq_hz", spectrum->freq_hz);
  cli_json_set(object, "dc", spectrum->dc);
  cli_json_set(object, "thd_percent", 100.0 * spectrum->thd);
  cli_json_set(object, "thd_db", ph_to_db(spectrum->thd));
  cli_json_set(object, "thd_r_percent", 100.0 * ph_thd_r(spectrum->thd));

  json_t* const harmonics = json_array();
  for (int k = 1; k <= spectrum->count; ++k) {
    json_t* const harmonic = json_pack("{si}", "k", k);
    cli_json_set(harmonic, "amplitude", cabs(spectrum->h[k]));
    cli_json_set(harmonic, "db", ph_to_db(cabs(spectrum->h[k])));
    cli_json_set(harmonic, "phase_deg", cli_phase_deg(spectrum->h[k]));
    json_array_append_new(harmonics, harmonic);
  }
  json_object_set_new(object, "harmonics", harmonics);
  return object;
}

json_t*
cli_json_warnings(void)
{
  json_t* const array = json_array();
  for (int i = 0; cli_warning(i); ++i) {
    json_array_append_new(array, cli_json_text(cli_warning(i)));
  }
  return array;
}

void
cli_json_print(json_t* root)
{
  if (!json_object_get(root, "warnings")) {
    json_object_set_new(root, "warnings", cli_json_warnings());
  }
  json_dumpf(root, stdout, JSON_INDENT(2) | JSON_REAL_PRECISION(17));
  putchar('\n');
  json_decref(root);
}
