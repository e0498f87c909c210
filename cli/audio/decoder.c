#include "cli/audio/decoder.h"

#include "cli/base/message.h"

#include <stdio.h>
#include <string.h>

/// The length that libsndfile is given for a pipe whose end has not come.
#define ENDLESS_BYTES ((uint64_t)SF_COUNT_MAX / 16)

// libsndfile sees the segment as a file, through these four functions.

static sf_count_t
io_length(void* user)
{
  const CliDecoder* const decoder = user;
  const CliSegment* const segment = &decoder->segment;

  // A header may need chunks that follow the samples.
  const bool bare = segment->raw.format != 0;
  uint64_t end =
    bare || segment->next < segment->end ? segment->end : segment->next;
  end = end < decoder->input->size ? end : decoder->input->size;
  end = end < ENDLESS_BYTES ? end : ENDLESS_BYTES;
  return end > segment->start ? (sf_count_t)(end - segment->start) : 0;
}

static sf_count_t
io_tell(void* user)
{
  return (sf_count_t)((CliDecoder*)user)->offset;
}

static sf_count_t
io_seek(sf_count_t offset, int whence, void* user)
{
  CliDecoder* const decoder = user;
  uint64_t target = (uint64_t)offset;
  target += whence == SEEK_CUR ? decoder->offset : 0;
  target += whence == SEEK_END ? (uint64_t)io_length(user) : 0;
  if (target > ENDLESS_BYTES) {
    return -1;
  }
  decoder->offset = target;
  return io_tell(user);
}

static sf_count_t
io_read(void* bytes, sf_count_t size, void* user)
{
  CliDecoder* const decoder = user;
  const uint64_t offset = decoder->segment.start + decoder->offset;
  const sf_count_t left = io_length(user) - io_tell(user);
  if (left <= 0 || size <= 0) {
    return 0;
  }

  cli_input_release(decoder->input, offset);
  const size_t count = cli_input_read(decoder->input, offset, bytes,
                                      (size_t)(left < size ? left : size));
  decoder->offset += count;
  return (sf_count_t)count;
}

static bool
refuse(const CliInput* input, const char* why)
{
  return !input->failed &&
         CLI_FAIL("%s cannot be read as audio (%.*s); give a WAV, FLAC, AIFF "
                  "or W64 file",
                  input->name, (int)strcspn(why, ".\n"), why);
}

bool
cli_decoder_open(CliDecoder* decoder,
                 CliInput* input,
                 const CliSegment* segment)
{
  static SF_VIRTUAL_IO io = {io_length, io_seek, io_read, NULL, io_tell};
  *decoder =
    (CliDecoder){.segment = *segment, .info = segment->raw, .input = input};
  if (!segment->raw.format) {
    cli_input_whole(input);
  }
  if (segment->mpeg) {
    decoder->mpeg = cli_mpeg_open(input, &decoder->segment, &decoder->info);
    return decoder->mpeg || refuse(input, "No MPEG frame");
  }

  decoder->file = sf_open_virtual(&io, SFM_READ, &decoder->info, decoder);
  if (!decoder->file) {
    return refuse(input, sf_strerror(NULL));
  }
  if (decoder->info.frames == SF_COUNT_MAX ||
      (input->streaming && segment->end == CLI_UNKNOWN_SIZE)) {
    decoder->info.frames = 0;
  }
  return !input->failed;
}

size_t
cli_decoder_read(CliDecoder* decoder, double* samples, size_t frames)
{
  CliSegment* const segment = &decoder->segment;
  const sf_count_t promised = decoder->info.frames;
  size_t count = 0;
  if (decoder->mpeg) {
    count = cli_mpeg_read(decoder->mpeg, samples, frames);
  } else {
    // Asked for more than it has, the FLAC decoder trips over a trailing tag.
    sf_count_t wanted = (sf_count_t)frames;
    if (promised > 0 && wanted > promised - decoder->frames) {
      wanted = promised - decoder->frames;
    }
    count = (size_t)sf_readf_double(decoder->file, samples, wanted);
    segment->damaged |= sf_error(decoder->file) != SF_ERR_NO_ERROR;
  }

  decoder->frames += (sf_count_t)count;
  if (count < frames) {
    segment->damaged |=
      decoder->frames < promised ||
      (segment->end != CLI_UNKNOWN_SIZE && decoder->input->size < segment->end);
  }
  return count;
}

bool
cli_decoder_gave_up(CliDecoder* decoder)
{
  // The other codecs find their next frame, but libsndfile's FLAC stops dead.
  return decoder->segment.damaged &&
         (decoder->info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_FLAC &&
         io_tell(decoder) < io_length(decoder);
}

void
cli_decoder_close(CliDecoder* decoder)
{
  if (decoder->file) {
    sf_close(decoder->file);
  }
  cli_mpeg_close(decoder->mpeg);
  *decoder = (CliDecoder){0};
}
