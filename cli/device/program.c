// --command: a program that turns one WAV file into another.

#include "cli/audio/container.h"
#include "cli/audio/reader.h"
#include "cli/base/descriptor.h"
#include "cli/base/message.h"
#include "cli/base/signals.h"
#include "cli/device/child.h"
#include "cli/device/kind.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define BLOCK_SAMPLES 16384U

/// The shell's status for a program that it cannot find or run.
#define NOT_FOUND 127

/// No shell gives a meaning to these, however a name is quoted.
static const char plain_characters[] =
  "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789/._-";

typedef struct {
  char* folder;
  int fd; ///< Of the folder
  char* in;
  char* out;
} Scratch;

static bool
make_scratch(Scratch* scratch)
{
  char* const folder = cli_format("%s/polyharm-XXXXXX", cli_scratch_parent());
  *scratch = (Scratch){.folder = folder, .fd = -1};
  if (mkdtemp(folder)) {
    scratch->fd = open(folder, O_RDONLY | O_CLOEXEC);
  }
  if (scratch->fd < 0) {
    return CLI_FAIL("cannot make a folder in %s: %s; set TMPDIR to another",
                    cli_scratch_parent(), strerror(errno));
  }

  // The names go into a line for the shell, perhaps inside the user's own
  // quotes. So a folder whose name is not plain is reached through /proc.
  const bool plain =
    *folder == '/' && !folder[strspn(folder, plain_characters)];
  char* const name = plain
                       ? cli_format("%s", folder)
                       : cli_format("/proc/%d/fd/%d", getpid(), scratch->fd);
  scratch->in = cli_format("%s/in.wav", name);
  scratch->out = cli_format("%s/out.wav", name);
  free(name);
  return true;
}

static int
remove_entry(const char* path,
             const struct stat* status,
             int type,
             struct FTW* place)
{
  (void)status;
  (void)type;
  (void)place;
  remove(path);
  return 0;
}

/// Removes the folder, with whatever the program has left in it.
static void
remove_scratch(Scratch* scratch)
{
  if (scratch->fd >= 0) {
    nftw(scratch->folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    close(scratch->fd);
  }
  free(scratch->folder);
  free(scratch->in);
  free(scratch->out);
}

static bool
write_signal(const char* path, const CliExchange* exchange, double rate_hz)
{
  const CliMetadata metadata = {0};
  const CliHeader header = {.container = CLI_WAV,
                            .info = {.samplerate = (int)rate_hz,
                                     .channels = 1,
                                     .format = SF_FORMAT_FLOAT},
                            .frames = exchange->frames + exchange->tail_frames,
                            .metadata = &metadata};
  CliBytes file = {0};
  cli_write_wav(&header, &file);
  for (size_t i = 0; i < header.frames; ++i) {
    uint32_t bits = 0;
    memcpy(&bits, &exchange->signal[i], sizeof bits);
    cli_put_le(&file, bits, sizeof bits);
  }

  const int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
  const bool ok =
    (fd >= 0 && cli_write_fully(fd, file.data, file.size)) ||
    CLI_FAIL("cannot write a file in %s: %s; set TMPDIR to a folder with room",
             cli_scratch_parent(), strerror(errno));
  if (fd >= 0) {
    close(fd);
  }
  free(file.data);
  return ok;
}

/// The command with the files' names in place of {in} and {out}.
static char*
fill_in(const char* command, const Scratch* scratch)
{
  CliBytes line = {0};
  for (CliCursor rest = cli_text_cursor(command); rest.left > 0;) {
    const bool is_in = cli_starts_with(rest, "{in}");
    if (is_in || cli_starts_with(rest, "{out}")) {
      cli_put_text(&line, is_in ? scratch->in : scratch->out);
      cli_take_text(&rest, '}');
    } else {
      cli_put(&line, cli_take(&rest, 1).at, 1);
    }
  }
  cli_put(&line, NULL, 1);
  return (char*)line.data;
}

static int
run_shell(const void* line, int result)
{
  (void)result;
  execl("/bin/sh", "sh", "-c", (const char*)line, (char*)NULL);
  return NOT_FOUND;
}

static bool
run_program(const char* command, const Scratch* scratch)
{
  char* const line = fill_in(command, scratch);
  CliChildEnd end;
  bool ok =
    cli_run_child(&(CliChildJob){.work = run_shell, .user = line}, &end);
  const char* const said = *end.message ? end.message : "it printed nothing";
  if (ok && end.signal) {
    ok = CLI_FAIL("the command was ended by a signal (%s): %s",
                  strsignal(end.signal), said);
  } else if (ok && end.status != 0) {
    ok = CLI_FAIL("the command failed with status %d: %s", end.status, said);
  } else if (ok && access(scratch->out, F_OK) != 0) {
    ok = CLI_FAIL("the command wrote no file at {out}: %s", said);
  }
  cli_child_end_free(&end);
  free(line);
  return ok;
}

static bool
read_reply(CliReader* reader,
           const CliDevice* device,
           const CliExchange* exchange)
{
  const CliAudioInfo* const info = cli_reader_info(reader);
  if (info->rate_hz != device->info.rate_hz) {
    return CLI_FAIL("the command turned %g Hz into %g Hz; give --rate %g",
                    device->info.rate_hz, info->rate_hz, info->rate_hz);
  }
  if (!cli_reader_check_channel(reader, device->channel)) {
    return false;
  }

  const size_t channels = (size_t)info->channels;
  const size_t total = exchange->frames + exchange->tail_frames;
  size_t done = 0;
  for (size_t count = 1; count > 0 && done < total;) {
    double block[BLOCK_SAMPLES];
    count = cli_reader_read(reader, block, BLOCK_SAMPLES / channels);
    for (size_t i = 0; i < count && done < total; ++i) {
      exchange->reply[done++] =
        (float)block[i * channels + (size_t)device->channel - 1];
    }
  }

  // A program may trim its latency, or the silence at the end.
  return !cli_reader_failed(reader) &&
         (done >= exchange->frames ||
          CLI_FAIL("the command turned %.3f s into %.3f s; it must keep the "
                   "length",
                   (double)total / info->rate_hz,
                   (double)done / info->rate_hz));
}

static bool
run(const CliDevice* device, const CliExchange* exchange)
{
  const sigset_t mask = cli_hold_signals();
  Scratch scratch;
  CliReader* reader = NULL;
  if (make_scratch(&scratch) &&
      write_signal(scratch.in, exchange, device->info.rate_hz) &&
      run_program(device->name, &scratch)) {
    reader = cli_reader_open_as(scratch.out, "the command's output");
  }
  remove_scratch(&scratch);
  cli_release_signals(&mask);

  const bool ok = reader && read_reply(reader, device, exchange);
  cli_reader_close(reader);
  return ok;
}

bool
cli_program_open(CliDevice* device, const char* command)
{
  device->name = cli_format("%s", command);
  device->run = run;
  return (strstr(command, "{in}") && strstr(command, "{out}")) ||
         CLI_FAIL("--command needs {in} and {out} where the two files' names "
                  "go, as in 'sox {in} {out} overdrive 10'");
}
