#include "cli/audio/reader.h"

#include "cli/audio/wav.h"
#include "cli/message.h"
#include "core/math/constants.h"

#include <errno.h>
#include <fcntl.h>
#include <sndfile.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/// A WAV with more than this before its samples is left to libsndfile.
#define MAX_HEAD (1U << 20U)

struct CliReader {
  CliAudioInfo info;
  int fd;
  struct stat status; ///< Of the file that was named
  SNDFILE* file;
  int64_t position; ///< In frames
  int64_t promised; ///< The frames that the header gives; 0 if it is open
  bool cut;         ///< The file is shorter than its header says
};

/// Reads until `size` bytes have come or the stream ends.
static size_t
read_fully(int fd, void* bytes, size_t size)
{
  size_t done = 0;
  while (done < size) {
    const ssize_t count = read(fd, (char*)bytes + done, size - done);
    if (count == 0 || (count < 0 && errno != EINTR)) {
      break;
    }
    done += count > 0 ? (size_t)count : 0;
  }
  return done;
}

// To libsndfile, a stream is a file with no end that is always at its start.

static sf_count_t
stream_length(void* user)
{
  (void)user;
  return SF_COUNT_MAX / 16;
}

static sf_count_t
stream_tell(void* user)
{
  (void)user;
  return 0;
}

static sf_count_t
stream_seek(sf_count_t offset, int whence, void* user)
{
  (void)offset;
  (void)whence;
  return stream_tell(user);
}

static sf_count_t
stream_read(void* bytes, sf_count_t size, void* user)
{
  return (sf_count_t)read_fully(((CliReader*)user)->fd, bytes, (size_t)size);
}

/// Replaces a pipe by a nameless file that holds `head` and all that follows.
static bool
copy_to_disk(CliReader* reader, unsigned char* head, size_t size)
{
  const char* folder = getenv("TMPDIR");
  folder = folder && *folder ? folder : "/tmp";
  char* const path = cli_format("%s/polyharm-XXXXXX", folder);
  const int fd = mkstemp(path);
  bool ok = fd >= 0 && unlink(path) == 0;
  do {
    errno = ok ? ENOSPC : errno; // What a short write means
    ok = ok && write(fd, head, size) == (ssize_t)size;
    size = ok ? read_fully(reader->fd, head, MAX_HEAD) : 0;
  } while (size > 0);

  if (!ok) {
    cli_error("cannot keep a copy of %s in %s: %s; set TMPDIR to a folder with "
              "room, or give a file",
              reader->info.name, folder, strerror(errno));
  }
  free(path);
  close(reader->fd);
  reader->fd = fd;
  return ok;
}

/// Whether libsndfile's log has a line like "FORM : 2000 (should be 1000)".
static bool
log_shows_cut(SNDFILE* file)
{
  static const char* const labels[] = {
    "FORM : ", "RIFF : ", "riff : ", "Data Size   : "};
  static const char remark[] = " (should be ";
  char log[2048] = "";
  sf_command(file, SFC_GET_LOG_INFO, log, sizeof log);
  for (size_t i = 0; i < sizeof labels / sizeof *labels; ++i) {
    const char* const label = strstr(log, labels[i]);
    char* end = NULL;
    const long long said =
      label ? strtoll(label + strlen(labels[i]), &end, 10) : 0;
    const bool guess = said >= 0x7F000000 && said <= 0x80000000;
    if (label && !guess && strncmp(end, remark, strlen(remark)) == 0) {
      return said > strtoll(end + strlen(remark), NULL, 10) + 8;
    }
  }
  return false;
}

static bool
check_info(CliReader* reader, const SF_INFO* found)
{
  CliAudioInfo* const info = &reader->info;
  if (!reader->file) {
    const char* const why = sf_strerror(NULL);
    return CLI_FAIL("%s cannot be read as audio (%.*s); give a WAV, FLAC, AIFF "
                    "or W64 file",
                    info->name, (int)strcspn(why, ".\n"), why);
  }
  info->rate_hz = found->samplerate;
  info->channels = found->channels;
  info->format = found->format;
  if (info->channels > CLI_MAX_CHANNELS) {
    return CLI_FAIL("%s has %d channels, and the limit is %d; split it",
                    info->name, info->channels, CLI_MAX_CHANNELS);
  }
  return (info->rate_hz >= PH_MIN_RATE_HZ && info->rate_hz <= PH_MAX_RATE_HZ) ||
         CLI_FAIL("%s has a rate of %d Hz, outside the limits of %g to %g Hz; "
                  "resample it",
                  info->name, found->samplerate, PH_MIN_RATE_HZ,
                  PH_MAX_RATE_HZ);
}

/// Reads the samples that follow a WAV's header.
static bool
open_stream(CliReader* reader, CliWavLayout* layout, uint64_t bytes_left)
{
  static SF_VIRTUAL_IO io = {stream_length, stream_seek, stream_read, NULL,
                             stream_tell};
  const uint64_t bytes =
    layout->data_bytes < bytes_left ? layout->data_bytes : bytes_left;
  if (bytes != CLI_UNKNOWN_SIZE) {
    reader->info.frames = (int64_t)(bytes / layout->frame_bytes);
  }
  reader->file = sf_open_virtual(&io, SFM_READ, &layout->raw, reader);
  return check_info(reader, &layout->raw);
}

static bool
open_whole(CliReader* reader)
{
  // libsndfile closes the descriptor that it is given if it fails.
  SF_INFO found = {0};
  lseek(reader->fd, 0, SEEK_SET);
  reader->file = sf_open_fd(dup(reader->fd), SFM_READ, &found, SF_TRUE);
  if (!check_info(reader, &found)) {
    return false;
  }
  reader->info.frames = found.frames == SF_COUNT_MAX ? 0 : found.frames;
  reader->cut = log_shows_cut(reader->file);
  return true;
}

static bool
start(CliReader* reader, unsigned char* head)
{
  struct stat status;
  const bool seekable = fstat(reader->fd, &status) == 0 &&
                        S_ISREG(status.st_mode) &&
                        lseek(reader->fd, 0, SEEK_CUR) == 0;
  const uint64_t bytes = seekable ? (uint64_t)status.st_size : CLI_UNKNOWN_SIZE;

  CliWavLayout layout = {0};
  size_t size = 0;
  size_t wanted = cli_wav_parse(head, size, bytes, &layout);
  while (wanted > size && wanted <= MAX_HEAD) {
    size += read_fully(reader->fd, head + size, wanted - size);
    wanted = size == wanted ? cli_wav_parse(head, size, bytes, &layout) : 0;
  }
  if (size == 0) {
    return CLI_FAIL("%s is empty; give a file that holds audio",
                    reader->info.name);
  }

  if (wanted == size) {
    const bool open = layout.data_bytes == CLI_UNKNOWN_SIZE;
    reader->promised =
      open ? 0 : (int64_t)(layout.data_bytes / layout.frame_bytes);
    // libsndfile refuses the big-endian extensible files that sox writes.
    if (!seekable || open || layout.big_endian) {
      return (open || reader->promised > 0)
               ? open_stream(reader, &layout, seekable ? bytes - size : bytes)
               : CLI_FAIL("%s has no samples; give a file that holds audio",
                          reader->info.name);
    }
  }
  return (seekable || copy_to_disk(reader, head, size)) && open_whole(reader);
}

static bool
open_source(CliReader* reader, const char* path)
{
  const bool piped = strcmp(path, "-") == 0;
  const char* const name = piped ? "standard input" : path;
  reader->info.name = name;
  reader->fd = piped ? dup(STDIN_FILENO) : open(path, O_RDONLY);
  if (reader->fd < 0 || fstat(reader->fd, &reader->status) != 0) {
    return CLI_FAIL("cannot open %s: %s; check the name and its permissions",
                    name, strerror(errno));
  }
  if (S_ISDIR(reader->status.st_mode)) {
    return CLI_FAIL("%s is a folder; name an audio file in it", name);
  }
  // A device such as /dev/zero would be copied until the disk was full.
  return !S_ISCHR(reader->status.st_mode) ||
         CLI_FAIL("%s is a terminal or a device; give a file or a pipe", name);
}

CliReader*
cli_reader_open(const char* path, CliReadMode mode)
{
  CliReader* const reader = cli_alloc(1, sizeof *reader);
  unsigned char* const head = cli_alloc(MAX_HEAD, 1);
  const bool ok =
    open_source(reader, path) &&
    (mode == CLI_READ_ONCE || S_ISREG(reader->status.st_mode) ||
     (copy_to_disk(reader, head, 0) && lseek(reader->fd, 0, SEEK_SET) == 0)) &&
    start(reader, head);
  free(head);
  if (!ok) {
    cli_reader_close(reader);
    return NULL;
  }
  return reader;
}

void
cli_reader_close(CliReader* reader)
{
  if (!reader) {
    return;
  }
  if (reader->file) {
    sf_close(reader->file);
  }
  if (reader->fd >= 0) {
    close(reader->fd);
  }
  free(reader);
}

const CliAudioInfo*
cli_reader_info(const CliReader* reader)
{
  return &reader->info;
}

/// As many of `frames` as come before whatever follows the samples.
static sf_count_t
allowance(const CliReader* reader, size_t frames)
{
  const int64_t left = reader->promised - reader->position;
  return reader->promised > 0 && left < (int64_t)frames ? left
                                                        : (sf_count_t)frames;
}

static size_t
advance(CliReader* reader, sf_count_t got, size_t asked)
{
  reader->position += got;
  if ((size_t)got < asked &&
      (reader->cut || reader->position < reader->promised ||
       reader->position < reader->info.frames || sf_error(reader->file))) {
    cli_warn(
      "%s is truncated or damaged; it was used as far as it goes, %.3f s",
      reader->info.name, (double)reader->position / reader->info.rate_hz);
  }
  return (size_t)got;
}

size_t
cli_reader_read(CliReader* reader, double* samples, size_t frames)
{
  return advance(
    reader, sf_readf_double(reader->file, samples, allowance(reader, frames)),
    frames);
}

size_t
cli_reader_read_floats(CliReader* reader, float* samples, size_t frames)
{
  return advance(
    reader, sf_readf_float(reader->file, samples, allowance(reader, frames)),
    frames);
}

bool
cli_reader_failed(const CliReader* reader)
{
  return reader->file && sf_error(reader->file) == SF_ERR_SYSTEM;
}

bool
cli_reader_rewind(CliReader* reader)
{
  sf_close(reader->file);
  reader->file = NULL;
  reader->position = 0;
  lseek(reader->fd, 0, SEEK_SET);

  unsigned char* const head = cli_alloc(MAX_HEAD, 1);
  const bool ok = start(reader, head);
  free(head);
  return ok;
}

bool
cli_reader_check_channel(const CliReader* reader, int channel)
{
  const CliAudioInfo* const info = &reader->info;
  return channel <= info->channels ||
         CLI_FAIL("%s has no channel %d; give a --channel from 1 to %d",
                  info->name, channel, info->channels);
}

bool
cli_reader_is_file(const CliReader* reader, const char* path)
{
  struct stat other;
  const int result =
    strcmp(path, "-") == 0 ? fstat(STDOUT_FILENO, &other) : stat(path, &other);
  return result == 0 && S_ISREG(other.st_mode) &&
         other.st_dev == reader->status.st_dev &&
         other.st_ino == reader->status.st_ino;
}
