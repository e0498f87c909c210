#include "cli/device/child.h"

#include "cli/base/message.h"
#include "cli/base/progress.h"
#include "cli/base/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

/// How long to sleep between looks at the child and at the held signals.
#define TICK_MS 10

/// A program's last words are in this many lines, of this many bytes in all.
#define MESSAGE_LINES 3
#define MESSAGE_BYTES 600U

enum { STANDARD_OUTPUT, STANDARD_ERROR, RESULT, PIPE_COUNT };

typedef struct {
  pid_t pid;
  struct pollfd pipes[PIPE_COUNT];
  CliBytes received[PIPE_COUNT];
} Child;

static void
be_child(const CliChildJob* job, int ends[PIPE_COUNT][2])
{
  // A group of its own lets the parent stop all that the child starts.
  setpgid(0, 0);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
  dup2(ends[STANDARD_OUTPUT][1], STDOUT_FILENO);
  dup2(ends[STANDARD_ERROR][1], STDERR_FILENO);

  // A sanitizer's handlers would turn a crash into an ordinary exit.
  static const int defaults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGXFSZ};
  for (size_t i = 0; i < sizeof defaults / sizeof *defaults; ++i) {
    signal(defaults[i], SIG_DFL);
  }
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, NULL);

  const int status = job->work(job->user, ends[RESULT][1]);
  fflush(stdout);
  _exit(status);
}

static bool
start(Child* child, const CliChildJob* job)
{
  int ends[PIPE_COUNT][2] = {{-1, -1}, {-1, -1}, {-1, -1}};
  bool ok = true;
  for (int i = 0; i < PIPE_COUNT; ++i) {
    ok = ok && pipe(ends[i]) == 0 &&
         fcntl(ends[i][0], F_SETFD, FD_CLOEXEC) == 0 &&
         fcntl(ends[i][1], F_SETFD, FD_CLOEXEC) == 0;
  }

  signal(SIGCHLD, SIG_DFL); // If it were ignored, there would be no status
  fflush(NULL);
  child->pid = ok ? fork() : -1;
  if (child->pid == 0) {
    be_child(job, ends);
  } else if (child->pid > 0) {
    setpgid(child->pid, child->pid);
  } else {
    cli_error("cannot start a process: %s; close other programs",
              strerror(errno));
  }

  for (int i = 0; i < PIPE_COUNT; ++i) {
    close(ends[i][1]);
    child->pipes[i] = (struct pollfd){.fd = ends[i][0], .events = POLLIN};
  }
  return child->pid > 0;
}

/// Takes what has come through the pipes. Returns false if nothing had.
static bool
receive(Child* child, int timeout_ms)
{
  const bool any = poll(child->pipes, PIPE_COUNT, timeout_ms) > 0;
  for (int i = 0; i < PIPE_COUNT && any; ++i) {
    struct pollfd* const end = &child->pipes[i];
    CliBytes* const bytes = &child->received[i];
    char block[1U << 16U];
    const ssize_t count =
      end->revents ? read(end->fd, block, sizeof block) : -1;
    if (count > 0) {
      cli_put(bytes, block, (size_t)count);
    } else if (count == 0) {
      close(end->fd);
      end->fd = -1;
    }

    if (i != RESULT && bytes->size > MESSAGE_BYTES) {
      memmove(bytes->data, bytes->data + bytes->size - MESSAGE_BYTES,
              MESSAGE_BYTES);
      bytes->size = MESSAGE_BYTES;
    }
  }
  return any;
}

/// Whether the child has ended. It is not reaped, so its id stays its own.
static bool
has_ended(const Child* child)
{
  siginfo_t info = {0};
  return waitid(P_PID, (id_t)child->pid, &info, WEXITED | WNOHANG | WNOWAIT) !=
           0 ||
         info.si_pid != 0;
}

/// Waits for the child to end. Returns false if it hangs, or a signal comes.
static bool
watch(Child* child, const CliChildJob* job)
{
  double seconds = 0.0;
  double last_result_seconds = 0.0;
  for (double then = cli_clock_seconds(); !has_ended(child);) {
    const size_t before = child->received[RESULT].size;
    receive(child, TICK_MS);

    // A longer step means that the command itself was stopped, as by Ctrl-Z.
    const double now = cli_clock_seconds();
    seconds += now - then < 1.0 ? now - then : 0.0;
    then = now;
    const size_t size = child->received[RESULT].size;
    last_result_seconds = size > before ? seconds : last_result_seconds;
    if (cli_is_interrupted() ||
        (job->patience_seconds > 0.0 &&
         seconds - last_result_seconds > job->patience_seconds)) {
      return false;
    }
    cli_progress("Running the device",
                 job->expected_bytes > 0.0 ? (double)size : seconds,
                 job->expected_bytes);
  }
  return true;
}

/// Joins the last lines of some output.
static char*
last_lines(CliBytes* output)
{
  char* message = cli_format("%s", "");
  size_t end = output->size;
  for (int lines = 0; lines < MESSAGE_LINES && end > 0;) {
    size_t start = end;
    while (start > 0 && !strchr("\r\n", output->data[start - 1])) {
      --start;
    }
    if (start < end) {
      char* const longer =
        cli_format("%.*s%s%s", (int)(end - start), output->data + start,
                   lines++ > 0 ? " / " : "", message);
      free(message);
      message = longer;
    }
    end = start > 0 ? start - 1 : 0;
  }
  return message;
}

bool
cli_run_child(const CliChildJob* job, CliChildEnd* end)
{
  Child child = {0};
  *end = (CliChildEnd){0};
  const bool started = start(&child, job);
  if (started) {
    int status = 0;
    end->hung = !watch(&child, job);
    kill(-child.pid, SIGKILL);
    waitpid(child.pid, &status, 0);
    end->signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    end->status = WIFEXITED(status) ? WEXITSTATUS(status) : 0;
    while (receive(&child, 0) && !cli_is_interrupted()) {
    }
    cli_progress_end();
  }

  CliBytes* const received = child.received;
  end->result = received[RESULT];
  end->message =
    last_lines(&received[received[STANDARD_ERROR].size ? STANDARD_ERROR
                                                       : STANDARD_OUTPUT]);
  free(received[STANDARD_OUTPUT].data);
  free(received[STANDARD_ERROR].data);
  for (int i = 0; i < PIPE_COUNT; ++i) {
    close(child.pipes[i].fd);
  }
  return started && !cli_is_interrupted();
}

void
cli_child_end_free(CliChildEnd* end)
{
  free(end->message);
  free(end->result.data);
}
