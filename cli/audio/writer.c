#include "cli/audio/writer.h"

#include "cli/audio/format.h"
#include "cli/audio/quantise.h"
#include "cli/audio/wav.h"
#include "cli/outfile.h"
#include "cli/progress.h"

#include <fcntl.h>
#include <sndfile.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#define BLOCK_SAMPLES 16384U

/// libsndfile writes 8 kB at a time, which costs a file system dearly.
#define BUFFER_BYTES (1U << 18U)

struct CliWriter {
  CliOutfile out;
  SNDFILE* file;
  SF_INFO info;
  CliQuantiser quantiser; ///< `bits` is 0 for floating point
  double expected_frames;
  uint64_t frames;
  uint64_t overs;
  bool failed; ///< An error has been printed
  sf_count_t position;
  sf_count_t length;
  size_t buffered;
  unsigned char buffer[BUFFER_BYTES];
  int32_t integers[BLOCK_SAMPLES];
};

// libsndfile overlooks errors while it closes a file, so all its writing comes
// through here.

static bool
flush(CliWriter* writer)
{
  writer->failed =
    writer->failed ||
    !cli_outfile_write(&writer->out, writer->buffer, writer->buffered);
  writer->buffered = 0;
  return !writer->failed;
}

static sf_count_t
io_write(const void* bytes, sf_count_t size, void* user)
{
  CliWriter* const writer = user;
  for (size_t done = 0; done < (size_t)size;) {
    const size_t room = BUFFER_BYTES - writer->buffered;
    const size_t count =
      room < (size_t)size - done ? room : (size_t)size - done;
    memcpy(writer->buffer + writer->buffered, (const char*)bytes + done, count);
    writer->buffered += count;
    done += count;
    if (count == room) {
      flush(writer);
    }
  }
  writer->position += size;
  if (writer->position > writer->length) {
    writer->length = writer->position;
  }
  return size;
}

static sf_count_t
io_seek(sf_count_t offset, int whence, void* user)
{
  CliWriter* const writer = user;
  offset += whence == SEEK_CUR ? writer->position : 0;
  offset += whence == SEEK_END ? writer->length : 0;
  if (offset != writer->position && flush(writer) &&
      lseek(writer->out.fd, offset, SEEK_SET) < 0) {
    writer->failed = true;
    cli_error("%s is a pipe, which only WAV can be written to; end its name "
              "with .wav",
              writer->out.name);
  }
  writer->position = offset;
  return offset;
}

static sf_count_t
io_length(void* user)
{
  return ((CliWriter*)user)->length;
}

static sf_count_t
io_tell(void* user)
{
  return ((CliWriter*)user)->position;
}

static int
container(const CliWriter* writer)
{
  return writer->info.format & SF_FORMAT_TYPEMASK;
}

static uint64_t
frame_bytes(const CliWriter* writer)
{
  return (uint64_t)writer->info.channels *
         cli_sample_bytes(writer->info.format);
}

static bool
start(CliWriter* writer, const char* path)
{
  static SF_VIRTUAL_IO io = {io_length, io_seek, NULL, io_write, io_tell};
  if (isatty(writer->out.fd)) {
    return CLI_FAIL("%s is a terminal; send the audio to a file or a pipe",
                    writer->out.name);
  }
  if (container(writer) == SF_FORMAT_RAW) {
    const uint64_t bytes =
      (uint64_t)writer->expected_frames * frame_bytes(writer);
    cli_wav_header(&writer->info, bytes > 0 ? bytes : CLI_UNKNOWN_SIZE,
                   writer->buffer);
    writer->buffered = CLI_WAV_HEADER_SIZE;
  }

  SF_INFO info = writer->info;
  writer->file = sf_open_virtual(&io, SFM_WRITE, &info, writer);
  if (!writer->file) {
    return !writer->failed && CLI_FAIL("cannot write %s (%s); write a .wav",
                                       path, sf_strerror(NULL));
  }

  if (container(writer) != SF_FORMAT_RF64) {
    // This chunk holds the time, so the same command would give other bytes.
    // RF64 starts without it, and in libsndfile 1.2.0 this call would add it.
    sf_command(writer->file, SFC_SET_ADD_PEAK_CHUNK, NULL, SF_FALSE);
  } else if (strcasecmp(strrchr(path, '.'), ".rf64") != 0) {
    sf_command(writer->file, SFC_RF64_AUTO_DOWNGRADE, NULL, SF_TRUE);
  }
  return !writer->failed;
}

CliWriter*
cli_writer_open(const CliArgs* args,
                const char* path,
                const CliAudioInfo* source)
{
  CliWriter* const writer = cli_alloc(1, sizeof *writer);
  if (!cli_choose_format(args, path, source, &writer->info) ||
      !cli_outfile_open(&writer->out, path)) {
    free(writer);
    return NULL;
  }

  const int format = writer->info.format;
  writer->expected_frames = (double)source->frames;
  writer->quantiser = (CliQuantiser){
    .bits = cli_format_is_float(format) ? 0 : 8 * cli_sample_bytes(format),
    .dither = !cli_has(args, "no-dither")};
  if (!start(writer, path)) {
    cli_writer_close(writer, false);
    return NULL;
  }
  return writer;
}

static bool
write_block(CliWriter* writer, const double* samples, size_t count)
{
  sf_count_t written = 0;
  writer->overs += cli_count_overs(samples, count);
  if (writer->quantiser.bits > 0) {
    cli_quantise(&writer->quantiser, samples, writer->integers, count);
    written = sf_write_int(writer->file, writer->integers, (sf_count_t)count);
  } else {
    written = sf_write_double(writer->file, samples, (sf_count_t)count);
  }

  if (writer->failed) {
    return false;
  }
  if (container(writer) == SF_FORMAT_AIFF && writer->length > UINT32_MAX) {
    return CLI_FAIL("%s passes AIFF's limit of 4 GiB; write a .wav or a .w64",
                    writer->out.name);
  }
  return written == (sf_count_t)count ||
         CLI_FAIL("cannot write %s (%s); write a .wav", writer->out.name,
                  sf_strerror(writer->file));
}

bool
cli_writer_write(CliWriter* writer, const double* samples, size_t frames)
{
  const size_t channels = (size_t)writer->info.channels;
  const size_t most = BLOCK_SAMPLES / channels;
  for (size_t done = 0; done < frames; done += most) {
    const size_t count = frames - done < most ? frames - done : most;
    if (!write_block(writer, samples + done * channels, count * channels)) {
      return false;
    }
  }

  writer->frames += frames;
  const double rate_hz = writer->info.samplerate;
  cli_progress("Writing", (double)writer->frames / rate_hz,
               writer->expected_frames / rate_hz);
  return true;
}

/// Puts the true length in a stream's header, if the stream is a file after
/// all.
static void
mend_header(const CliWriter* writer)
{
  const uint64_t bytes = writer->frames * frame_bytes(writer);
  struct stat status;
  if (container(writer) == SF_FORMAT_RAW &&
      !(fcntl(writer->out.fd, F_GETFL) & O_APPEND) &&
      fstat(writer->out.fd, &status) == 0 && S_ISREG(status.st_mode) &&
      (uint64_t)status.st_size == CLI_WAV_HEADER_SIZE + bytes) {
    unsigned char header[CLI_WAV_HEADER_SIZE];
    cli_wav_header(&writer->info, bytes, header);
    if (pwrite(writer->out.fd, header, sizeof header, 0) < 0) {
      cli_warn("the header of %s has no length", writer->out.name);
    }
  }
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
  cli_progress_end();
  writer->failed = writer->failed || !keep;
  if (writer->file) {
    sf_close(writer->file);
  }

  bool kept = flush(writer);
  if (kept) {
    mend_header(writer);
    warn_of_overs(writer);
    kept = cli_outfile_commit(&writer->out);
  } else {
    cli_outfile_discard(&writer->out);
  }
  free(writer);
  return kept;
}
