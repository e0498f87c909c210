// Rows and columns, printed for people or as CSV.

#ifndef PH_CLI_REPORT_TABLE_H
#define PH_CLI_REPORT_TABLE_H

#include <stdbool.h>

typedef enum {
  CLI_CELL_TEXT,
  CLI_CELL_FIXED,  ///< `digits` decimals
  CLI_CELL_DIGITS, ///< `digits` significant digits
} CliCellStyle;

/// A column with no `key` is left out of CSV; with no `heading`, out of a
/// table.
typedef struct {
  const char* key;
  const char* heading;
  CliCellStyle style;
  int digits; ///< For people; CSV has every digit
} CliColumn;

typedef struct CliTable CliTable;

/// `columns` must last as long as the table.
CliTable*
cli_table_new(const CliColumn* columns, int count);

/// Fills the next cell, row by row. NaN is "-", or empty in CSV.
void
cli_table_number(CliTable* table, double value);

/// The same with text, which is copied. CSV never holds it as a formula.
void
cli_table_text(CliTable* table, const char* text);

/// Prints the table to standard output, and frees it.
void
cli_table_print(CliTable* table, bool csv);

#endif
