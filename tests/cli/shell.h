// Runs the command as a user would: from a shell, in a scratch folder.
// Meson gives the built command's path in the environment, as POLYHARM.

#ifndef PH_TESTS_CLI_SHELL_H
#define PH_TESTS_CLI_SHELL_H

#include <check.h>
#include <jansson.h>

#define TEST_PRINTF(text, first) __attribute__((format(printf, text, first)))

/// It lasts until the next command is run.
typedef struct {
  int status;
  char* out;
  char* err;
} TestOutcome;

/// A case whose tests each start in an empty folder that is also HOME.
TCase*
test_shell_case(const char* name);

/// Runs a line of bash, with pipefail set and `polyharm` on the PATH.
TEST_PRINTF(1, 2)
const TestOutcome*
test_shell(const char* format, ...);

/// The same, and asserts that the status is 0.
TEST_PRINTF(1, 2)
const TestOutcome*
test_ok(const char* format, ...);

/// The same, and parses the output. It lasts until the next call of this.
TEST_PRINTF(1, 2)
json_t*
test_json(const char* format, ...);

/// Asserts status 2, no output, and one line of error that holds `words`.
TEST_PRINTF(2, 3)
void
test_refused(const char* words, const char* format, ...);

/// The result of the last command.
const TestOutcome*
test_last(void);

/// The value at a path such as "measured.harmonics.2.db". It must exist.
json_t*
test_at(json_t* root, const char* path);

/// The same, and it must be a number.
double
test_number(json_t* root, const char* path);

/// Asserts that `text` holds `words`.
void
test_assert_has(const char* text, const char* words);

#endif
