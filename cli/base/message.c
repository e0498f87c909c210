#include "cli/base/message.h"

#include "cli/base/escape.h"
#include "cli/base/progress.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static char* last_error;
static char** warnings;
static int warning_count;

void*
cli_need(void* pointer)
{
  if (!pointer) {
    fputs("polyharm: out of memory; close other programs and try again\n",
          stderr);
    exit(CLI_BAD);
  }
  return pointer;
}

void*
cli_alloc(size_t count, size_t size)
{
  return cli_need(calloc(count > 0 ? count : 1, size));
}

CLI_PRINTF(1, 0)
static char*
format_list(const char* format, va_list list)
{
  char* text = NULL;
  size_t size = 0;
  FILE* const stream = cli_need(open_memstream(&text, &size));
  vfprintf(stream, format, list);
  fclose(stream);
  return cli_need(text);
}

char*
cli_format(const char* format, ...)
{
  va_list list;
  va_start(list, format);
  char* const text = format_list(format, list);
  va_end(list);
  return text;
}

static void
print_line(const char* kind, const char* text)
{
  char* const line = cli_printable(text);
  cli_progress_end();
  fflush(stdout);
  fprintf(stderr, "polyharm: %s%s\n", kind, line);
  free(line);
}

static void
drop_warnings(void)
{
  while (warning_count > 0) {
    free(warnings[--warning_count]);
  }
}

void
cli_error(const char* format, ...)
{
  va_list list;
  va_start(list, format);
  char* const text = format_list(format, list);
  va_end(list);

  free(last_error);
  last_error = text;
  drop_warnings();
  print_line("", text);
}

const char*
cli_last_error(void)
{
  return last_error ? last_error : "";
}

void
cli_warn(const char* format, ...)
{
  va_list list;
  va_start(list, format);
  char* const text = format_list(format, list);
  va_end(list);

  for (int i = 0; i < warning_count; ++i) {
    if (strcmp(warnings[i], text) == 0) {
      free(text);
      return;
    }
  }
  warnings =
    cli_need(realloc(warnings, (size_t)(warning_count + 1) * sizeof(char*)));
  warnings[warning_count++] = text;
}

const char*
cli_warning(int index)
{
  return index < warning_count ? warnings[index] : NULL;
}

void
cli_flush_warnings(void)
{
  for (int i = 0; i < warning_count; ++i) {
    print_line("warning: ", warnings[i]);
  }
  drop_warnings();
}
