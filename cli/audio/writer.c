#include "cli/audio/writer.h"

#include "cli/audio/chunks.h"
#include "cli/audio/format.h"
#include "cli/audio/quantise.h"
#include "cli/audio/sample_format.h"
#include "cli/base/outfile.h"
#include "cli/base/progress.h"

#include <sndfile.h>

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define BLOCK_SAMPLES 16384U

/// libsndfile writes 8 kB at a time, which costs a file system dearly.
#define BUFFER_BYTES (1U << 18U)

struct CliWriter {
  CliOutfile out;
  off_t origin; ///< Where the header starts, or -1 if it cannot be rewritten
  CliHeader header;
  size_t header_bytes;
  SNDFILE* encoder;
  sf_count_t position;    ///< The encoder's place in what it writes
  CliQuantiser quantiser; ///< `bits` is 0 for floating point
  uint64_t frames;
  uint64_t overs;
  bool failed; ///< An error has been printed
  CliBytes buffer;
  double sorted[BLOCK_SAMPLES];
  int32_t integers[BLOCK_SAMPLES];
};

static bool
flush(CliWriter* writer)
{
  writer->failed =
    writer->failed ||
    !cli_outfile_write(&writer->out, writer->buffer.data, writer->buffer.size);
  writer->buffer.size = 0;
  return !writer->failed;
}

// The encoder writes through these functions. For FLAC it starts with a
// header of its own, and goes back to it at the end. That is set aside, so that
// the file can have one with the metadata.

static sf_count_t
io_write(const void* bytes, sf_count_t size, void* user)
{
  CliWriter* const writer = user;
  CliBytes* const start = &writer->header.flac_start;
  if (writer->header_bytes == 0) {
    cli_put(start, bytes, (size_t)size);
  } else if ((size_t)(writer->position + size) <= start->size) {
    memcpy(start->data + writer->position, bytes, (size_t)size);
  } else {
    cli_put(&writer->buffer, bytes, (size_t)size);
  }
  writer->position += size;
  return size;
}

static sf_count_t
io_tell(void* user)
{
  return ((CliWriter*)user)->position;
}

static sf_count_t
io_seek(sf_count_t offset, int whence, void* user)
{
  CliWriter* const writer = user;
  writer->position = offset + (whence == SEEK_SET ? 0 : writer->position);
  return writer->position;
}

static void
put_header(const CliHeader* header, CliBytes* out)
{
  switch (header->container) {
  case CLI_WAV:
    cli_write_wav(header, out);
    break;
  case CLI_W64:
    cli_write_w64(header, out);
    break;
  case CLI_AIFF:
    cli_write_aiff(header, out);
    break;
  case CLI_CAF:
    cli_write_caf(header, out);
    break;
  case CLI_FLAC:
    cli_write_flac(header, out);
    break;
  case CLI_AU:
    cli_write_au(header, out);
    break;
  }
}

/// Whether a file of `frames` is too large for a size of 32 bits.
static bool
passes_4_gib(const CliWriter* writer, uint64_t frames)
{
  CliHeader header = writer->header;
  header.frames = frames;
  return cli_data_bytes(&header) >= UINT32_MAX - writer->header_bytes;
}

/// Fails if the header could not give a length of `frames`.
static bool
check_length(const CliWriter* writer, uint64_t frames)
{
  const CliHeader* const header = &writer->header;
  if (writer->origin < 0) {
    return frames <= header->frames ||
           CLI_FAIL("the input is longer than it said, and %s has been given "
                    "that length; write to a file",
                    writer->out.name);
  }
  const bool limited = header->container == CLI_AIFF ||
                       (header->container == CLI_WAV && !header->room_for_rf64);
  return !limited || !passes_4_gib(writer, frames) ||
         CLI_FAIL("%s would pass its container's limit of 4 GiB; write a .w64",
                  writer->out.name);
}

static bool
check_output(CliWriter* writer)
{
  const int fd = writer->out.fd;
  const CliHeader* const header = &writer->header;
  writer->origin = fcntl(fd, F_GETFL) & O_APPEND ? -1 : lseek(fd, 0, SEEK_CUR);
  if (isatty(fd)) {
    return CLI_FAIL("%s is a terminal; send the audio to a file or a pipe",
                    writer->out.name);
  }
  return writer->origin >= 0 ||
         (header->container == CLI_WAV && !header->rf64) ||
         CLI_FAIL("%s is a pipe, which only WAV can be written to; end its "
                  "name with .wav",
                  writer->out.name);
}

static bool
start(CliWriter* writer)
{
  static SF_VIRTUAL_IO io = {io_tell, io_seek, NULL, io_write, io_tell};
  CliHeader* const header = &writer->header;
  SF_INFO info = header->info;
  writer->encoder = sf_open_virtual(&io, SFM_WRITE, &info, writer);
  sf_command(writer->encoder, SFC_UPDATE_HEADER_NOW, NULL, 0);
  if (!writer->encoder ||
      (header->container == CLI_FLAC && header->flac_start.size == 0)) {
    return CLI_FAIL("cannot write %s at %d Hz in this format; write a .wav",
                    writer->out.name, info.samplerate);
  }

  // A pipe gets a plain WAV of open length instead, which more programs read.
  put_header(header, &writer->buffer);
  writer->header_bytes = writer->buffer.size;
  header->room_for_rf64 =
    header->rf64 ||
    (writer->origin >= 0 && passes_4_gib(writer, header->frames));
  writer->buffer.size = 0;
  put_header(header, &writer->buffer);
  writer->header_bytes = writer->buffer.size;
  return header->frames == CLI_UNKNOWN_SIZE ||
         check_length(writer, header->frames);
}

CliWriter*
cli_writer_open(const CliArgs* args,
                const char* path,
                const CliAudioInfo* source,
                const CliMetadata* metadata)
{
  static const CliMetadata no_metadata = {0};
  CliWriter* const writer = cli_alloc(1, sizeof *writer);
  if (!cli_choose_format(args, path, source, &writer->header) ||
      !cli_outfile_open(&writer->out, path)) {
    free(writer);
    return NULL;
  }

  const int format = writer->header.info.format;
  writer->header.metadata = metadata ? metadata : &no_metadata;
  writer->quantiser = (CliQuantiser){
    .bits = cli_format_is_float(format) ? 0 : 8 * cli_sample_bytes(format),
    .dither = !cli_has(args, "no-dither")};
  if (!check_output(writer) || !start(writer)) {
    cli_writer_close(writer, false);
    return NULL;
  }
  return writer;
}

static bool
write_block(CliWriter* writer, const double* samples, size_t frames)
{
  // AIFF and CAF keep the input's layout chunk, and so its order of channels.
  const CliSpeakers* const speakers = &writer->header.metadata->speakers;
  const size_t channels = (size_t)writer->header.info.channels;
  const size_t count = frames * channels;
  if (speakers->order_count > 0 &&
      !(writer->header.container & (CLI_AIFF | CLI_CAF))) {
    samples = memcpy(writer->sorted, samples, count * sizeof *samples);
    cli_speakers_sort(speakers, writer->sorted, frames, channels);
  }

  sf_count_t written = 0;
  writer->overs += cli_count_overs(samples, count);
  if (writer->quantiser.bits > 0) {
    cli_quantise(&writer->quantiser, samples, writer->integers, count);
    written =
      sf_write_int(writer->encoder, writer->integers, (sf_count_t)count);
  } else {
    written = sf_write_double(writer->encoder, samples, (sf_count_t)count);
  }
  if (written != (sf_count_t)count) {
    return CLI_FAIL("cannot write %s (%s); write a .wav", writer->out.name,
                    sf_strerror(writer->encoder));
  }
  return writer->buffer.size < BUFFER_BYTES || flush(writer);
}

bool
cli_writer_write(CliWriter* writer, const double* samples, size_t frames)
{
  const CliHeader* const header = &writer->header;
  const size_t channels = (size_t)header->info.channels;
  const size_t most = BLOCK_SAMPLES / channels;
  writer->frames += frames;
  bool ok = check_length(writer, writer->frames);
  for (size_t done = 0; done < frames && ok; done += most) {
    ok = write_block(writer, samples + done * channels,
                     frames - done < most ? frames - done : most);
  }

  const double rate_hz = header->info.samplerate;
  const bool known = header->frames != CLI_UNKNOWN_SIZE;
  cli_progress("Writing", (double)writer->frames / rate_hz,
               known ? (double)header->frames / rate_hz : 0.0);
  return ok;
}

/// Pads the samples, and writes the header again with their true length.
static bool
finish(CliWriter* writer)
{
  // After a header whose length is open or wrong, padding would pass for audio.
  CliHeader* const header = &writer->header;
  if (writer->origin >= 0 || header->frames == writer->frames) {
    header->frames = writer->frames;
    cli_put(&writer->buffer, NULL,
            cli_data_padding(header->container, cli_data_bytes(header)));
  }
  if (!flush(writer) || writer->origin < 0) {
    return !writer->failed;
  }

  const int fd = writer->out.fd;
  const off_t end = lseek(fd, 0, SEEK_CUR);
  put_header(header, &writer->buffer);
  return (lseek(fd, writer->origin, SEEK_SET) >= 0 ||
          cli_outfile_fail(&writer->out, errno)) &&
         flush(writer) && lseek(fd, end, SEEK_SET) >= 0;
}

static void
warn_of_overs(const CliWriter* writer)
{
  const unsigned long long overs = writer->overs;
  if (overs > 0 && writer->quantiser.bits > 0) {
    cli_warn("%llu samples passed full scale and were clipped; lower the level "
             "or the gain, or give --format float",
             overs);
  } else if (overs > 0) {
    cli_warn("%llu samples pass full scale; a player may clip them", overs);
  }
}

bool
cli_writer_close(CliWriter* writer, bool keep)
{
  const CliHeader* const header = &writer->header;
  cli_progress_end();
  if (writer->encoder) {
    sf_close(writer->encoder);
  }

  bool kept = keep && finish(writer);
  if (kept) {
    cli_warn_of_losses(header->metadata, header->container,
                       header->info.channels, writer->out.name);
    warn_of_overs(writer);
    kept = cli_outfile_commit(&writer->out);
  } else {
    cli_outfile_discard(&writer->out);
  }
  free(header->flac_start.data);
  free(writer->buffer.data);
  free(writer);
  return kept;
}
