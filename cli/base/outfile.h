// A file that appears whole or not at all. It is written under a hidden name
// beside its own, which a failure or a signal removes. One is open at a time.

#ifndef PH_CLI_BASE_OUTFILE_H
#define PH_CLI_BASE_OUTFILE_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
  int fd;
  const char* name; ///< For messages
  char* target;     ///< NULL for "-", a pipe or a device, written directly
} CliOutfile;

/// `path` must last until the file is committed or discarded.
bool
cli_outfile_open(CliOutfile* file, const char* path);

/// Writes all the bytes. After a failure, discard the file.
bool
cli_outfile_write(CliOutfile* file, const void* bytes, size_t size);

/// Closes the file and gives it its name.
bool
cli_outfile_commit(CliOutfile* file);

/// Closes the file, and leaves whatever had its name untouched.
void
cli_outfile_discard(CliOutfile* file);

/// Prints the error for a failed write, from an errno value. Returns false.
bool
cli_outfile_fail(const CliOutfile* file, int error);

#endif
