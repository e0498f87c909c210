#include "cli/base/descriptor.h"

#include "cli/base/message.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

/// After a failed call, waits for `event` and returns true if it can go on.
static bool
can_retry(int fd, short event)
{
  struct pollfd wanted = {.fd = fd, .events = event};
  return (errno == EAGAIN && poll(&wanted, 1, -1) >= 0) || errno == EINTR;
}

ssize_t
cli_read_fully(int fd, void* bytes, size_t size)
{
  size_t done = 0;
  while (done < size) {
    const ssize_t count = read(fd, (char*)bytes + done, size - done);
    if (count == 0) {
      break;
    }
    if (count < 0 && !can_retry(fd, POLLIN)) {
      return -1;
    }
    done += count > 0 ? (size_t)count : 0;
  }
  return (ssize_t)done;
}

bool
cli_write_fully(int fd, const void* bytes, size_t size)
{
  for (size_t done = 0; done < size;) {
    const ssize_t count = write(fd, (const char*)bytes + done, size - done);
    if (count < 0 && !can_retry(fd, POLLOUT)) {
      return false;
    }
    done += count > 0 ? (size_t)count : 0;
  }
  return true;
}

const char*
cli_scratch_parent(void)
{
  const char* const folder = getenv("TMPDIR");
  return folder && *folder ? folder : "/tmp";
}

int
cli_scratch_file(void)
{
  char* const path = cli_format("%s/polyharm-XXXXXX", cli_scratch_parent());
  const int fd = mkstemp(path);
  if (fd >= 0) {
    unlink(path);
  }
  free(path);
  return fd;
}
