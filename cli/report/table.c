#include "cli/report/table.h"

#include "cli/base/escape.h"
#include "cli/base/message.h"
#include "core/text/format.h"
#include "core/text/unicode.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  char* text; ///< NULL for a number
  double value;
} Cell;

struct CliTable {
  const CliColumn* columns;
  size_t width;
  Cell* cells;
  size_t count;
  size_t capacity;
};

CliTable*
cli_table_new(const CliColumn* columns, int count)
{
  CliTable* const table = cli_alloc(1, sizeof *table);
  table->columns = columns;
  table->width = (size_t)count;
  return table;
}

static void
append(CliTable* table, Cell cell)
{
  if (table->count == table->capacity) {
    table->capacity = 2 * table->capacity + 64;
    table->cells =
      cli_need(realloc(table->cells, table->capacity * sizeof(Cell)));
  }
  table->cells[table->count++] = cell;
}

void
cli_table_number(CliTable* table, double value)
{
  append(table, (Cell){NULL, value});
}

void
cli_table_text(CliTable* table, const char* text)
{
  append(table, (Cell){cli_valid_utf8(text), 0.0});
}

static void
print_csv_text(const char* text)
{
  // An apostrophe tells a spreadsheet that what follows is not a formula.
  const char first = text[strspn(text, " ")];
  const bool formula =
    first && strchr("=+-@\t\r\n", first) && strcmp(text, "-") != 0;
  const bool quoted = formula || strpbrk(text, ",;\"\t\r\n");
  printf("%s%s", quoted ? "\"" : "", formula ? "'" : "");
  for (; *text; ++text) {
    if (*text == '"') {
      putchar('"');
    }
    putchar(*text);
  }
  fputs(quoted ? "\"" : "", stdout);
}

/// `row` is NULL for the header.
static void
print_csv_row(const CliTable* table, const Cell* row)
{
  const char* comma = "";
  for (size_t i = 0; i < table->width; ++i) {
    if (!table->columns[i].key) {
      continue;
    }
    fputs(comma, stdout);
    comma = ",";
    if (!row || row[i].text) {
      print_csv_text(row ? row[i].text : table->columns[i].key);
    } else if (isfinite(row[i].value)) {
      fputs(ph_format_plain(row[i].value + 0.0, PH_EXACT).text, stdout);
    }
  }
  putchar('\n');
}

/// The text, to be freed, of a cell or (for NULL) of the heading.
static char*
cell_text(const CliColumn* column, const Cell* cell)
{
  if (!cell) {
    return cli_printable(column->heading ? column->heading : "");
  }
  if (cell->text || !isfinite(cell->value)) {
    return cli_printable(cell->text ? cell->text : "-");
  }
  if (column->style != CLI_CELL_FIXED) {
    return cli_format("%.*g", column->digits, cell->value + 0.0);
  }
  const bool zero = fabs(cell->value) < 0.5 * pow(10.0, -column->digits);
  return cli_format("%.*f", column->digits, zero ? 0.0 : cell->value);
}

static void
print_row(const CliTable* table, const size_t* widths, const Cell* row)
{
  int gap = 0; // Held back, so that no line ends in spaces
  for (size_t i = 0; i < table->width; ++i) {
    if (!table->columns[i].heading) {
      continue;
    }
    char* const text = cell_text(&table->columns[i], row ? row + i : NULL);
    const int spare = (int)(widths[i] - ph_text_columns(text));
    const bool left = table->columns[i].style == CLI_CELL_TEXT;
    gap += left ? 0 : spare;
    if (*text) {
      printf("%*s%s", gap, "", text);
      gap = 0;
    }
    gap += 2 + (left ? spare : 0);
    free(text);
  }
  putchar('\n');
}

static void
print_aligned(const CliTable* table)
{
  size_t* const widths = cli_alloc(table->width, sizeof(size_t));
  for (size_t i = 0; i < table->width + table->count; ++i) {
    const size_t column = i % table->width;
    char* const text =
      cell_text(&table->columns[column],
                i < table->width ? NULL : &table->cells[i - table->width]);
    const size_t width = ph_text_columns(text);
    widths[column] = width > widths[column] ? width : widths[column];
    free(text);
  }

  print_row(table, widths, NULL);
  for (size_t i = 0; i + table->width <= table->count; i += table->width) {
    print_row(table, widths, &table->cells[i]);
  }
  free(widths);
}

void
cli_table_print(CliTable* table, bool csv)
{
  if (csv) {
    print_csv_row(table, NULL);
    for (size_t i = 0; i + table->width <= table->count; i += table->width) {
      print_csv_row(table, &table->cells[i]);
    }
  } else {
    print_aligned(table);
  }

  for (size_t i = 0; i < table->count; ++i) {
    free(table->cells[i].text);
  }
  free(table->cells);
  free(table);
}
