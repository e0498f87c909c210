#include "cli/audio/mpeg.h"

#include "cli/audio/id3.h"
#include "cli/base/message.h"

#include <mpg123.h>

#include <stdlib.h>

struct CliMpeg {
  CliInput* input;
  CliSegment* segment;
  mpg123_handle* decoder;
  size_t channels;
  uint64_t position;  ///< How far the input has been read
  uint64_t frame_end; ///< Where the last MPEG frame ended; 0 before the first
  int64_t missing;    ///< The samples that a Xing header still promises
  const float* decoded;
  size_t decoded_count;
  bool ended;
};

bool
cli_has_mpeg_frame(CliInput* input, uint64_t offset, bool after_tag)
{
  // Eleven set bits start a frame. AAC has them too, but no layer.
  unsigned char bytes[2] = {0};
  return cli_input_read(input, offset, bytes, 2) == 2 &&
         ((bytes[0] == 0xFF && bytes[1] >= 0xE0 && (bytes[1] & 6U)) ||
          (after_tag && bytes[0] != 0xFF));
}

bool
cli_read_mpeg(CliInput* input, CliSegment* segment, CliMetadata* metadata)
{
  segment->mpeg = true;
  cli_read_last_tags(input, metadata);
  return true;
}

static ssize_t
read_bytes(void* user, void* bytes, size_t size)
{
  CliMpeg* const mpeg = user;
  const uint64_t left = mpeg->segment->end - mpeg->position;
  const size_t count = cli_input_read(mpeg->input, mpeg->position, bytes,
                                      left < size ? (size_t)left : size);
  mpeg->position += count;
  return (ssize_t)count;
}

/// With no way to seek, libmpg123 does not estimate a length from the size.
static off_t
refuse_seek(void* user, off_t offset, int whence)
{
  (void)user;
  (void)offset;
  (void)whence;
  return -1;
}

CliMpeg*
cli_mpeg_open(CliInput* input, CliSegment* segment, SF_INFO* info)
{
  mpg123_init();
  CliMpeg* const mpeg = cli_alloc(1, sizeof *mpeg);
  mpg123_handle* const decoder = cli_need(mpg123_new(NULL, NULL));
  *mpeg = (CliMpeg){.input = input,
                    .segment = segment,
                    .decoder = decoder,
                    .position = segment->start};
  mpg123_param(decoder, MPG123_FLAGS,
               MPG123_QUIET | MPG123_FORCE_FLOAT | MPG123_GAPLESS |
                 MPG123_SEEKBUFFER | MPG123_SKIP_ID3V2,
               0.0);
  mpg123_param(decoder, MPG123_RESYNC_LIMIT, -1, 0.0);
  mpg123_replace_reader_handle(decoder, read_bytes, refuse_seek, NULL);

  long rate_hz = 0;
  int channels = 0;
  int encoding = 0;
  if (mpg123_open_handle(decoder, mpeg) != MPG123_OK ||
      mpg123_getformat(decoder, &rate_hz, &channels, &encoding) != MPG123_OK ||
      encoding != MPG123_ENC_FLOAT_32) {
    cli_mpeg_close(mpeg);
    return NULL;
  }

  mpeg->channels = (size_t)channels;
  mpeg->missing = mpg123_length(decoder) * channels;
  *info = (SF_INFO){.samplerate = (int)rate_hz,
                    .channels = channels,
                    .format = SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III};
  return mpeg;
}

/// Decodes the next MPEG frame, and checks that no audio lies before it.
static void
decode_frame(CliMpeg* mpeg)
{
  CliSegment* const segment = mpeg->segment;
  unsigned char* audio = NULL;
  size_t bytes = 0;
  const int result = mpg123_decode_frame(mpeg->decoder, NULL, &audio, &bytes);
  const uint64_t start =
    segment->start + (uint64_t)mpg123_framepos(mpeg->decoder);
  const uint64_t expected = mpeg->frame_end;
  mpeg->ended = result != MPG123_OK;
  if (result == MPG123_NEW_FORMAT) {
    segment->next = start;
  } else if (mpeg->ended) {
    segment->damaged |=
      mpeg->missing > 0 || (expected < segment->end &&
                            cli_has_mpeg_frame(mpeg->input, expected, false));
  } else {
    struct mpg123_frameinfo frame;
    mpg123_info(mpeg->decoder, &frame);
    segment->damaged |= expected > 0 && start != expected &&
                        !cli_has_appended_tag(mpeg->input, expected);
    mpeg->frame_end = start + (uint64_t)frame.framesize;
    mpeg->decoded = (const float*)(void*)audio;
    mpeg->decoded_count = bytes / sizeof(float);
    mpeg->missing -= (int64_t)mpeg->decoded_count;
  }
}

size_t
cli_mpeg_read(CliMpeg* mpeg, double* samples, size_t frames)
{
  size_t done = 0;
  while (done < frames * mpeg->channels && !mpeg->ended) {
    if (mpeg->decoded_count > 0) {
      samples[done++] = (double)*mpeg->decoded++;
      --mpeg->decoded_count;
    } else {
      decode_frame(mpeg);
    }
  }
  return done / mpeg->channels;
}

void
cli_mpeg_close(CliMpeg* mpeg)
{
  if (mpeg) {
    mpg123_delete(mpeg->decoder);
    free(mpeg);
  }
}
