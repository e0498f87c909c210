#include "cli/base/outfile.h"

#include "cli/base/descriptor.h"
#include "cli/base/message.h"
#include "cli/base/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/// Linux follows no more symbolic links than this in one path.
#define MAX_LINKS 40

static char draft[PATH_MAX];
static volatile sig_atomic_t has_draft;

static void
remove_draft(void)
{
  if (has_draft) {
    unlink(draft);
    has_draft = 0;
  }
}

static void
on_signal(int number)
{
  remove_draft();
  raise(number); // The default action is back, so this ends the command
}

/// The length of the folder in a path, with its last slash.
static int
folder_length(const char* path)
{
  const char* const slash = strrchr(path, '/');
  return slash ? (int)(slash + 1 - path) : 0;
}

/// The name at the end of a chain of symbolic links, which need not exist.
static char*
follow_links(const char* path)
{
  char* name = cli_format("%s", path);
  for (int i = 0; i < MAX_LINKS; ++i) {
    char link[PATH_MAX];
    const ssize_t length = readlink(name, link, sizeof link);
    if (length <= 0) {
      break;
    }
    char* const next =
      cli_format("%.*s%.*s", *link == '/' ? 0 : folder_length(name), name,
                 (int)length, link);
    free(name);
    name = next;
  }
  return name;
}

static int
create_draft(const char* target)
{
  const int folder = folder_length(target);
  if (snprintf(draft, sizeof draft, "%.*s.polyharm-XXXXXX", folder, target) >=
      (int)sizeof draft) {
    errno = ENAMETOOLONG;
    return -1;
  }

  cli_catch_signals(on_signal);
  atexit(remove_draft);

  const sigset_t mask = cli_hold_signals();
  const int fd = mkstemp(draft);
  has_draft = fd >= 0;
  cli_release_signals(&mask);
  return fd;
}

bool
cli_outfile_fail(const CliOutfile* file, int error)
{
  const bool full = error == ENOSPC || error == EDQUOT || error == EFBIG;
  return CLI_FAIL("cannot write %s: %s; %s", file->name, strerror(error),
                  full ? "free some space, or write somewhere else"
                       : "check the name, its folder and their permissions");
}

bool
cli_outfile_open(CliOutfile* file, const char* path)
{
  if (strcmp(path, "-") == 0) {
    *file = (CliOutfile){dup(STDOUT_FILENO), "standard output", NULL};
    return file->fd >= 0 || cli_outfile_fail(file, errno);
  }

  *file = (CliOutfile){-1, path, NULL};
  struct stat old;
  const bool exists = stat(path, &old) == 0;
  if (exists && !S_ISREG(old.st_mode)) {
    file->fd = open(path, O_WRONLY);
    return file->fd >= 0 || cli_outfile_fail(file, errno);
  }
  if (exists ? access(path, W_OK) != 0 : errno != ENOENT || !*path) {
    return cli_outfile_fail(file, errno);
  }

  // A symbolic link stays, and the file that it names is made or replaced.
  char* const target = follow_links(path);
  file->fd = create_draft(target);
  if (file->fd < 0) {
    cli_outfile_fail(file, errno);
    free(target);
    return false;
  }

  const mode_t mask = umask(0);
  umask(mask);
  fchmod(file->fd, exists ? old.st_mode & 0777U : 0666U & ~mask);
  file->target = target;
  return true;
}

bool
cli_outfile_write(CliOutfile* file, const void* bytes, size_t size)
{
  return cli_write_fully(file->fd, bytes, size) ||
         cli_outfile_fail(file, errno);
}

bool
cli_outfile_commit(CliOutfile* file)
{
  // Without fsync, a power cut could leave the name on an empty file. EINVAL
  // comes from a file system that has no such call.
  const bool synced = !file->target || fsync(file->fd) == 0 || errno == EINVAL;
  const bool ok = close(file->fd) == 0 && synced &&
                  (!file->target || rename(draft, file->target) == 0);
  if (ok) {
    has_draft = 0;
  } else {
    cli_outfile_fail(file, errno);
  }
  file->fd = -1;
  cli_outfile_discard(file);
  return ok;
}

void
cli_outfile_discard(CliOutfile* file)
{
  if (file->fd >= 0) {
    close(file->fd);
  }
  remove_draft();
  free(file->target);
  *file = (CliOutfile){-1, file->name, NULL};
}
