#include "tests/cli/shell.h"

#include <fcntl.h>
#include <limits.h>
#include <spawn.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

// Check refuses long messages, so they quote only the start of each text.
#define QUOTE "%.900s"

extern char** environ;

static char folder[PATH_MAX];
static char line[16384];
static TestOutcome result;
static json_t* parsed;

static char*
read_all(FILE* file)
{
  fseek(file, 0, SEEK_END);
  const size_t size = (size_t)ftell(file);
  char* const text = calloc(size + 1, 1);
  fseek(file, 0, SEEK_SET);
  ck_assert(text && fread(text, 1, size, file) == size);
  fclose(file);
  return text;
}

static void
run_line(void)
{
  FILE* const out = tmpfile();
  FILE* const err = tmpfile();
  ck_assert(out && err);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, 0, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&actions, fileno(out), 1);
  posix_spawn_file_actions_adddup2(&actions, fileno(err), 2);

  char* const argv[] = {
    (char[]){"bash"}, (char[]){"-c"},
    (char[]){"set -o pipefail; PATH=${POLYHARM%/*}:$PATH; eval \"$0\""}, line,
    NULL};
  pid_t child = 0;
  int status = 0;
  ck_assert(posix_spawnp(&child, "bash", &actions, NULL, argv, environ) == 0);
  ck_assert(waitpid(child, &status, 0) == child);
  posix_spawn_file_actions_destroy(&actions);

  free(result.out);
  free(result.err);
  result.status =
    WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
  result.out = read_all(out);
  result.err = read_all(err);
}

#define RUN_FORMAT(format)                      \
  va_list list;                                 \
  va_start(list, format);                       \
  vsnprintf(line, sizeof line, (format), list); \
  va_end(list);                                 \
  run_line()

static void
assert_status(int status)
{
  ck_assert_msg(result.status == status, QUOTE ": status %d, not %d: " QUOTE,
                line, result.status, status, result.err);
}

const TestOutcome*
test_shell(const char* format, ...)
{
  RUN_FORMAT(format);
  return &result;
}

const TestOutcome*
test_ok(const char* format, ...)
{
  RUN_FORMAT(format);
  assert_status(0);
  return &result;
}

json_t*
test_json(const char* format, ...)
{
  RUN_FORMAT(format);
  assert_status(0);
  json_error_t error;
  json_decref(parsed);
  parsed = json_loads(result.out, JSON_REJECT_DUPLICATES, &error);
  ck_assert_msg(parsed != NULL, QUOTE ": bad JSON: %s", line, error.text);
  return parsed;
}

void
test_refused(const char* words, const char* format, ...)
{
  RUN_FORMAT(format);
  assert_status(2);
  ck_assert_msg(!*result.out, QUOTE " printed " QUOTE, line, result.out);
  ck_assert_msg(strcspn(result.err, "\n") + 1 == strlen(result.err),
                QUOTE ": not one line: " QUOTE, line, result.err);
  test_assert_has(result.err, words);
}

const TestOutcome*
test_last(void)
{
  return &result;
}

json_t*
test_at(json_t* root, const char* path)
{
  for (const char* key = path; *key;) {
    const size_t length = strcspn(key, ".");
    root = json_is_array(root) ? json_array_get(root, strtoul(key, NULL, 10))
                               : json_object_getn(root, key, length);
    ck_assert_msg(root != NULL, QUOTE ": no %s in the JSON", line, path);
    key += length + (key[length] == '.');
  }
  return root;
}

double
test_number(json_t* root, const char* path)
{
  const json_t* const value = test_at(root, path);
  ck_assert_msg(json_is_number(value), QUOTE ": %s is no number", line, path);
  return json_number_value(value);
}

void
test_assert_has(const char* text, const char* words)
{
  ck_assert_msg(text && strstr(text, words), QUOTE ": no \"%s\" in: " QUOTE,
                line, words, text ? text : "(null)");
}

static void
enter_folder(void)
{
  const char* const parent = getenv("TMPDIR");
  ck_assert_msg(getenv("POLYHARM") != NULL, "set POLYHARM, or use meson test");
  snprintf(folder, sizeof folder, "%s/polyharm-test-XXXXXX",
           parent ? parent : "/tmp");
  ck_assert(mkdtemp(folder) && chdir(folder) == 0);
  setenv("HOME", folder, 1);
  setenv("TEST_FOLDER", folder, 1);
}

static void
leave_folder(void)
{
  ck_assert(chdir("/") == 0);
  test_ok("rm -r -- \"$TEST_FOLDER\"");
}

TCase*
test_shell_case(const char* name)
{
  TCase* const tests = tcase_create(name);
  tcase_add_checked_fixture(tests, enter_folder, leave_folder);
  return tests;
}
