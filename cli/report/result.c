#include "cli/report/result.h"

#include "cli/report/echo.h"
#include "cli/report/json.h"
#include "cli/report/path.h"
#include "cli/report/table.h"
#include "core/text/polynomial.h"

#include <stdio.h>

bool
cli_result_check(const CliArgs* args)
{
  return cli_has(args, "save") ||
         cli_refuse(
           args, "force",
           "replaces a saved preset; add --save NAME, or leave it out");
}

bool
cli_result_save(CliResult* result, const CliArgs* args, const char* description)
{
  const CliPresetRequest request = {.name = cli_text(args, "save"),
                                    .description = description,
                                    .path = &result->path,
                                    .replace = cli_has(args, "force")};
  return !request.name || cli_preset_save(&request, &result->saved);
}

static json_t*
coefficients_json(const CliResult* result, PhBasis basis)
{
  json_t* const array = cli_json_coefficients(&result->path.curve, basis);
  while (json_array_size(array) <= (size_t)result->degree) {
    json_array_append_new(array, json_real(0.0));
  }
  return array;
}

json_t*
cli_result_json(const CliResult* result)
{
  const char* const file = result->saved.text;
  json_t* const root =
    json_pack("{soso}", "cheby", coefficients_json(result, PH_BASIS_CHEBYSHEV),
              "poly", coefficients_json(result, PH_BASIS_POWER));
  cli_json_set(root, "drive_db", result->path.drive_db);
  cli_json_set(root, "gain_db", result->path.gain_db);
  json_object_set_new(
    root, "curve",
    json_string(ph_poly_text(&result->path.curve, PH_EXACT).text));
  json_object_set_new(root, "path", cli_json_path(&result->path));
  json_object_set_new(root, "saved", *file ? cli_json_text(file) : json_null());
  return root;
}

void
cli_result_print_csv(const CliResult* result,
                     const CliFigure* figures,
                     int count)
{
  enum { OWN = 5 };
  CliColumn columns[OWN + CLI_MAX_FIGURES] = {{.key = "n"},
                                              {.key = "cheby"},
                                              {.key = "poly"},
                                              {.key = "drive_db"},
                                              {.key = "gain_db"}};
  for (int i = 0; i < OWN + count; ++i) {
    columns[i].key = i < OWN ? columns[i].key : figures[i - OWN].key;
    columns[i].style = CLI_CELL_DIGITS;
  }

  const PhPath* const path = &result->path;
  const PhPoly cheby = ph_poly_to_basis(&path->curve, PH_BASIS_CHEBYSHEV);
  const PhPoly power = ph_poly_to_basis(&path->curve, PH_BASIS_POWER);
  CliTable* const table = cli_table_new(columns, OWN + count);
  for (int n = 0; n <= result->degree; ++n) {
    const double own[OWN] = {n, cheby.c[n], power.c[n], path->drive_db,
                             path->gain_db};
    for (int i = 0; i < OWN + count; ++i) {
      cli_table_number(table, i < OWN ? own[i] : figures[i - OWN].value);
    }
  }
  cli_table_print(table, true);
}

void
cli_result_print_use(const CliResult* result)
{
  // On one line whatever its length, so that it can be pasted.
  printf("Use    ");
  cli_print_path_options(&result->path);
  putchar('\n');

  if (result->saved.text[0]) {
    cli_print_field("Saved", "%s", result->saved.text);
  }
}
