// polyharm window

#include "cli/options/setup.h"
#include "cli/plot/pulse.h"
#include "cli/report/echo.h"
#include "cli/report/json.h"
#include "cli/report/table.h"
#include "core/dsp/cascade.h"
#include "core/math/pulse.h"
#include "core/text/polynomial.h"

#include <math.h>
#include <stdio.h>

#define FIGURES 6

/// In the order of PhPulseKind.
#define PULSES 3

static const char* const pulse_names[PULSES] = {"pulse", "rectangle", "hann"};

// clang-format off
static const CliColumn figure_columns[1 + FIGURES] = {
  {"window", "", CLI_CELL_TEXT, 0},
  {"dc", "DC", CLI_CELL_DIGITS, 5},
  {"half_power", "half power", CLI_CELL_FIXED, 4},
  {"half_amplitude", "half ampl.", CLI_CELL_FIXED, 4},
  {"first_null", "first null", CLI_CELL_FIXED, 4},
  {"sidelobe_db", "sidelobe dB", CLI_CELL_FIXED, 2},
  {"rolloff_db_per_decade", "dB/decade", CLI_CELL_FIXED, 0}};
// clang-format on

typedef struct {
  PhPoly shape;
  int steps;
  PhCascade unit;  ///< From x = 0 in steps of 1
  PhCascade pulse; ///< From x = -1 to 1 in `steps`
  double figures[PULSES][FIGURES];
} Window;

static void
work_out(Window* window)
{
  ph_cascade_seed(&window->unit, &window->shape, 0.0, 1.0);
  ph_cascade_seed(&window->pulse, &window->shape, -1.0, 2.0 / window->steps);
  for (int kind = 0; kind < PULSES; ++kind) {
    const PhPulseFigures found =
      ph_pulse_figures(&(PhPulse){(PhPulseKind)kind, window->shape});
    const double figures[FIGURES] = {
      found.dc,         found.half_power,  found.half_amplitude,
      found.first_null, found.sidelobe_db, found.rolloff_db_per_decade};
    for (int i = 0; i < FIGURES; ++i) {
      window->figures[kind][i] = figures[i];
    }
  }
}

static void
print_figures(const Window* window, bool csv)
{
  CliTable* const table = cli_table_new(figure_columns, 1 + FIGURES);
  for (int kind = 0; kind < PULSES; ++kind) {
    cli_table_text(table,
                   kind == PH_PULSE_HANN && !csv ? "Hann" : pulse_names[kind]);
    for (int i = 0; i < FIGURES; ++i) {
      cli_table_number(table, window->figures[kind][i]);
    }
  }
  cli_table_print(table, csv);
}

static void
print_report(const Window* window)
{
  cli_print_field("Pulse", "%s, from x = -1 to 1",
                  ph_poly_text(&window->shape, 10).text);

  char heading[48];
  snprintf(heading, sizeof heading, "from -1 to 1 in %d steps", window->steps);
  const CliColumn columns[] = {
    {NULL, "register", CLI_CELL_FIXED, 0},
    {NULL, "from 0 in steps of 1", CLI_CELL_DIGITS, 12},
    {NULL, heading, CLI_CELL_DIGITS, 12}};
  CliTable* const table = cli_table_new(columns, 3);
  for (int j = 0; j <= window->unit.degree; ++j) {
    cli_table_number(table, j);
    cli_table_number(table, window->unit.registers[j]);
    cli_table_number(table, window->pulse.registers[j]);
  }
  putchar('\n');
  cli_table_print(table, false);
  putchar('\n');
  print_figures(window, false);
  puts("\nFrequencies are in radians per unit of x. For a pulse of T seconds, "
       "divide by\nπT to get Hz.");
}

static json_t*
registers_json(const PhCascade* cascade)
{
  json_t* const array = json_array();
  for (int j = 0; j <= cascade->degree; ++j) {
    json_array_append_new(array, cli_json_number(cascade->registers[j]));
  }
  return array;
}

static void
print_json(const Window* window)
{
  json_t* const root = json_pack(
    "{ss so so si}", "shape", ph_poly_text(&window->shape, PH_EXACT).text,
    "registers", registers_json(&window->unit), "pulse_registers",
    registers_json(&window->pulse), "steps", window->steps);
  for (int kind = 0; kind < PULSES; ++kind) {
    json_t* const figures = kind == PH_PULSE_POLY ? root : json_object();
    for (int i = 0; i < FIGURES; ++i) {
      cli_json_set(figures, figure_columns[1 + i].key,
                   window->figures[kind][i]);
    }
    if (kind != PH_PULSE_POLY) {
      json_object_set_new(root, pulse_names[kind], figures);
    }
  }
  cli_json_print(root);
}

static CliStatus
run(const CliArgs* args)
{
  Window window = {.shape = ph_wave_shape(0), .steps = 64};
  if (!cli_read_shape(args, &window.shape) ||
      !cli_integer(args, "steps", 1, 1000000, &window.steps)) {
    return CLI_BAD;
  }

  work_out(&window);
  if (isnan(window.figures[PH_PULSE_POLY][1])) {
    cli_warn("the pulse has no main lobe at DC, so it has no bandwidths");
  }
  if (cli_has(args, "plot") &&
      !cli_plot_pulse(cli_text(args, "plot"), &window.shape)) {
    return CLI_BAD;
  }

  if (cli_has(args, "json")) {
    print_json(&window);
  } else if (cli_has(args, "csv")) {
    print_figures(&window, true);
  } else {
    print_report(&window);
  }
  return CLI_DONE;
}

// clang-format off
static const CliOption options[] = {
  {"roots", "LIST", "the pulse's roots, such as -1,1,0.5+2i,0.5-2i (-1,1)",
   false},
  {"shape", "POLYNOMIAL", "the pulse as a formula or coefficients", false},
  {"steps", "COUNT", "the samples that the second set of registers takes from "
   "-1 to 1 (64)", false},
  {0}};
// clang-format on

const CliCommand cli_window_command = {
  .name = "window",
  .summary = "a polynomial pulse's registers and spectrum",
  .usage = "--roots LIST\n--shape POLYNOMIAL",
  .description =
    "Prints the registers with which an integrator cascade makes a polynomial "
    "pulse, and the figures of the pulse's exact spectrum beside those of the "
    "rectangle and Hann windows. All three run from x = -1 to 1.\n"
    "Register j holds the j-th forward difference. For each sample, put out "
    "register 0, and then add to each register the one above it.",
  .example = "polyharm window --roots -1,-1,1,1,-1.2,-1.2,1.2,1.2",
  .groups = CLI_REPORT | CLI_PLOT,
  .options = options,
  .run = run,
};
