// Errors and warnings. Each is one line on standard error, whatever text from
// the user it quotes.

#ifndef PH_CLI_BASE_MESSAGE_H
#define PH_CLI_BASE_MESSAGE_H

#include <stdbool.h>
#include <stddef.h>

#define CLI_PRINTF(text, first) __attribute__((format(printf, text, first)))

typedef enum {
  CLI_DONE = 0,
  CLI_OUTSIDE = 1, ///< A comparison is outside its tolerance
  CLI_BAD = 2,     ///< Bad usage or input
} CliStatus;

/**
   Prints "cause; remedy", and drops the warnings that wait. A function that
   returns false or NULL has called this once, so its caller prints nothing.
*/
CLI_PRINTF(1, 2)
void
cli_error(const char* format, ...);

/// cli_error() as an expression that is false.
#define CLI_FAIL(...) (cli_error(__VA_ARGS__), false)

/// The text of the last error.
const char*
cli_last_error(void);

/// Adds a warning. It waits, so that it follows the report and joins its JSON.
CLI_PRINTF(1, 2)
void
cli_warn(const char* format, ...);

/// The waiting warning at `index`, or NULL past the last.
const char*
cli_warning(int index);

/// Prints the warnings that wait, and forgets them. main() ends with this.
void
cli_flush_warnings(void);

/// Returns `pointer`. If that is NULL, exits with "out of memory".
__attribute__((returns_nonnull)) void*
cli_need(void* pointer);

/// Zeroed memory, to be freed with free(). It never returns NULL.
__attribute__((returns_nonnull)) void*
cli_alloc(size_t count, size_t size);

/// Formatted text, to be freed with free().
CLI_PRINTF(1, 2)
char*
cli_format(const char* format, ...);

#endif
