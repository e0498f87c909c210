// Reading and writing file descriptors. Nothing here prints: errno says why a
// call failed.

#ifndef PH_CLI_BASE_DESCRIPTOR_H
#define PH_CLI_BASE_DESCRIPTOR_H

#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

/// Reads until `size` bytes have come or the stream ends, waiting even if the
/// descriptor is non-blocking. Returns the count, or -1.
ssize_t
cli_read_fully(int fd, void* bytes, size_t size);

/// Writes all the bytes, and waits in the same way.
bool
cli_write_fully(int fd, const void* bytes, size_t size);

/// The folder for scratch files: TMPDIR, or /tmp.
const char*
cli_scratch_parent(void);

/// Opens a file in that folder which has no name, so it is never left behind.
/// Returns its descriptor, or -1.
int
cli_scratch_file(void);

#endif
