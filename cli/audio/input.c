#include "cli/audio/input.h"

#include "cli/base/descriptor.h"
#include "cli/base/message.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/// A pipe's buffer grows to this at most. Few headers are longer.
#define MAX_BUFFER_BYTES (1U << 20U)

bool
cli_input_open(CliInput* input, const char* path, const char* name)
{
  const bool piped = strcmp(path, "-") == 0;
  *input = (CliInput){.name = name,
                      .size = CLI_UNKNOWN_SIZE,
                      .fd = piped ? dup(STDIN_FILENO) : open(path, O_RDONLY)};
  if (input->fd < 0 || fstat(input->fd, &input->status) != 0) {
    return CLI_FAIL("cannot open %s: %s; check the name and its permissions",
                    name, strerror(errno));
  }
  if (S_ISDIR(input->status.st_mode)) {
    return CLI_FAIL("%s is a folder; name an audio file in it", name);
  }

  // Another program may have read the start of a file on standard input.
  const off_t position = lseek(input->fd, 0, SEEK_CUR);
  input->streaming = !S_ISREG(input->status.st_mode) || position < 0 ||
                     position >= input->status.st_size;
  if (!input->streaming) {
    input->origin = -position;
    input->size = (uint64_t)(input->status.st_size - position);
  }

  // A device such as /dev/zero would be copied until the disk was full.
  return !S_ISCHR(input->status.st_mode) ||
         CLI_FAIL("%s is a terminal or a device; give a file or a pipe", name);
}

void
cli_input_close(CliInput* input)
{
  if (input->fd >= 0) {
    close(input->fd);
  }
  free(input->buffer.data);
}

/// Reads from the descriptor's own position.
static size_t
read_next(CliInput* input, void* bytes, size_t size)
{
  const ssize_t count =
    input->failed ? 0 : cli_read_fully(input->fd, bytes, size);
  if (count < 0) {
    input->failed = true;
    cli_error("cannot read %s: %s; check where it comes from", input->name,
              strerror(errno));
  }
  return count > 0 ? (size_t)count : 0;
}

/// Reads a pipe until its buffer holds `size` bytes, or it ends.
static void
fill_buffer(CliInput* input, size_t size)
{
  CliBytes* const buffer = &input->buffer;
  if (size > buffer->size && input->size == CLI_UNKNOWN_SIZE) {
    const size_t wanted = size - buffer->size;
    const size_t count =
      read_next(input, cli_put(buffer, NULL, wanted), wanted);
    buffer->size -= wanted - count;
    if (count < wanted) {
      input->size = (uint64_t)input->origin + buffer->size;
    }
  }
}

uint64_t
cli_input_whole(CliInput* input)
{
  if (!input->streaming) {
    return input->size;
  }

  const int64_t origin = input->origin;
  const int fd = cli_scratch_file();
  bool copied = fd >= 0;
  do {
    fill_buffer(input, MAX_BUFFER_BYTES);
    copied =
      copied && cli_write_fully(fd, input->buffer.data, input->buffer.size);
    input->origin += (int64_t)input->buffer.size;
    input->buffer.size = 0;
  } while (copied && input->size == CLI_UNKNOWN_SIZE);

  if (!copied && !input->failed) {
    input->failed = true;
    cli_error("cannot keep a copy of %s in %s: %s; set TMPDIR to a folder with "
              "room, or give a file",
              input->name, cli_scratch_parent(), strerror(errno));
  }
  close(input->fd);
  input->fd = fd;
  input->size = (uint64_t)input->origin;
  input->origin = origin;
  input->streaming = false;
  return input->size;
}

size_t
cli_input_read(CliInput* input, uint64_t offset, void* bytes, size_t size)
{
  const uint64_t place = offset - (uint64_t)input->origin;
  if (place > MAX_BUFFER_BYTES || place + size > MAX_BUFFER_BYTES) {
    cli_input_whole(input);
  }
  if (offset >= input->size) {
    return 0;
  }
  if (!input->streaming) {
    lseek(input->fd, (off_t)place, SEEK_SET);
    return read_next(input, bytes, size);
  }

  fill_buffer(input, (size_t)place + size);
  CliCursor buffered = {input->buffer.data, input->buffer.size, false};
  cli_take(&buffered, place);
  const CliCursor found = cli_take(&buffered, size);
  if (found.left > 0) {
    memcpy(bytes, found.at, found.left);
  }
  return found.left;
}

CliCursor
cli_input_load(CliInput* input, uint64_t offset, size_t size, CliBytes* bytes)
{
  bytes->size = 0;
  unsigned char* const start = cli_put(bytes, NULL, size);
  bytes->size = cli_input_read(input, offset, start, size);
  return (CliCursor){start, bytes->size, true};
}

bool
cli_input_has(CliInput* input, uint64_t offset, const char* text)
{
  unsigned char bytes[16];
  const size_t count = cli_input_read(input, offset, bytes, sizeof bytes);
  return cli_starts_with((CliCursor){bytes, count, false}, text);
}

void
cli_input_release(CliInput* input, uint64_t offset)
{
  CliBytes* const buffer = &input->buffer;
  const uint64_t count = offset - (uint64_t)input->origin;
  if (input->streaming && count > 0 && count <= buffer->size) {
    buffer->size -= (size_t)count;
    memmove(buffer->data, buffer->data + count, buffer->size);
    input->origin = (int64_t)offset;
  }
}
