#include "cli/audio/reader.h"

#include "cli/audio/decoder.h"
#include "cli/base/message.h"
#include "core/math/constants.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/// Programs pad a file by less than a disk's block. More could be audio.
#define MAX_PADDING_BYTES 4096U

struct CliReader {
  CliAudioInfo info;
  CliInput input;
  CliDecoder decoder;
  CliMetadata metadata;
  CliSpeakers codec_order; ///< How to sort this segment's channels
  int64_t position;        ///< In frames
  bool damaged;
  bool ended;
  bool failed;
};

/// Opens the segment at `offset`, and adds what it holds to `metadata`.
static bool
open_segment(CliReader* reader, uint64_t offset, CliMetadata* metadata)
{
  CliDecoder* const decoder = &reader->decoder;
  CliSegment segment;
  cli_decoder_close(decoder);
  if (!cli_read_container(&reader->input, offset, &segment, metadata) ||
      !cli_decoder_open(decoder, &reader->input, &segment)) {
    return false;
  }

  // Ogg's order of channels is a detail of its codecs, so it is undone here.
  reader->codec_order = (CliSpeakers){0};
  if ((decoder->info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_OGG) {
    reader->codec_order = metadata->speakers;
    metadata->speakers.order_count = 0;
  }
  return true;
}

static bool
check_limits(const CliAudioInfo* info)
{
  if (info->channels > CLI_MAX_CHANNELS) {
    return CLI_FAIL("%s has %d channels, and the limit is %d; split it",
                    info->name, info->channels, CLI_MAX_CHANNELS);
  }
  return (info->rate_hz >= PH_MIN_RATE_HZ && info->rate_hz <= PH_MAX_RATE_HZ) ||
         CLI_FAIL("%s has a rate of %.0f Hz, outside the limits of %g to %g "
                  "Hz; resample it",
                  info->name, info->rate_hz, PH_MIN_RATE_HZ, PH_MAX_RATE_HZ);
}

static bool
start(CliReader* reader)
{
  CliInput* const input = &reader->input;
  unsigned char first = 0;
  if (cli_input_read(input, 0, &first, 1) == 0) {
    return !input->failed &&
           CLI_FAIL("%s is empty; give a file that holds audio", input->name);
  }

  cli_metadata_free(&reader->metadata);
  reader->position = 0;
  reader->damaged = reader->ended = false;
  if (!open_segment(reader, 0, &reader->metadata)) {
    return false;
  }

  const SF_INFO* const found = &reader->decoder.info;
  const bool goes_on =
    !input->streaming && cli_has_container(input, reader->decoder.segment.next);
  reader->info = (CliAudioInfo){.name = input->name,
                                .rate_hz = found->samplerate,
                                .channels = found->channels,
                                .frames = goes_on ? 0 : found->frames,
                                .format = found->format};
  return check_limits(&reader->info);
}

static CliReader*
open_reader(const char* path, const char* name, CliReadMode mode)
{
  CliReader* const reader = cli_alloc(1, sizeof *reader);
  const bool opened = cli_input_open(&reader->input, path, name);
  if (opened && mode == CLI_READ_AGAIN) {
    cli_input_whole(&reader->input);
  }
  if (!opened || !start(reader)) {
    cli_reader_close(reader);
    return NULL;
  }
  return reader;
}

CliReader*
cli_reader_open(const char* path, CliReadMode mode)
{
  return open_reader(path, strcmp(path, "-") == 0 ? "standard input" : path,
                     mode);
}

CliReader*
cli_reader_open_as(const char* path, const char* name)
{
  return open_reader(path, name, CLI_READ_AGAIN);
}

void
cli_reader_close(CliReader* reader)
{
  if (reader) {
    cli_decoder_close(&reader->decoder);
    cli_input_close(&reader->input);
    cli_metadata_free(&reader->metadata);
    free(reader);
  }
}

const CliAudioInfo*
cli_reader_info(const CliReader* reader)
{
  return &reader->info;
}

const CliMetadata*
cli_reader_metadata(const CliReader* reader)
{
  return &reader->metadata;
}

static double
position_seconds(const CliReader* reader)
{
  return (double)reader->position / reader->info.rate_hz;
}

/// Goes on to a recording that was joined to the last one.
static bool
open_next_segment(CliReader* reader, uint64_t offset)
{
  const CliAudioInfo* const info = &reader->info;
  const SF_INFO* const found = &reader->decoder.info;
  CliMetadata later = {0};
  const bool opened = open_segment(reader, offset, &later);
  const bool same_speakers =
    later.speakers.mask == reader->metadata.speakers.mask;
  if (reader->position > 0 && cli_has_metadata(&later)) {
    cli_add_loss(&reader->metadata, "the metadata of its later streams");
  }
  cli_metadata_free(&later);
  if (!opened) {
    return false;
  }
  return (found->samplerate == (int)info->rate_hz &&
          found->channels == info->channels &&
          (same_speakers || info->channels <= 2)) ||
         CLI_FAIL("%s joins streams that differ in rate or channels: %d at "
                  "%.0f Hz, then %d at %d Hz from %.3f s; split it there",
                  info->name, info->channels, info->rate_hz, found->channels,
                  found->samplerate, position_seconds(reader));
}

/// Warns of audio that is missing, and of bytes from `next` on that are unread.
static void
warn_at_end(CliReader* reader, uint64_t next)
{
  CliInput* const input = &reader->input;
  unsigned char byte = 0;
  if (reader->damaged) {
    cli_warn(
      "%s is truncated or damaged; it was used as far as it goes, %.3f s",
      input->name, position_seconds(reader));
  } else if (next != CLI_UNKNOWN_SIZE && !cli_has_appended_tag(input, next) &&
             cli_input_read(input, next + MAX_PADDING_BYTES, &byte, 1) > 0) {
    cli_warn("%s goes on past the %.3f s that its header gives, and the rest "
             "was not read; repair the header if that is audio",
             input->name, position_seconds(reader));
  }
}

static void
finish_segment(CliReader* reader)
{
  const CliSegment segment = reader->decoder.segment;
  const bool has_next = segment.next != CLI_UNKNOWN_SIZE;
  reader->damaged |= segment.damaged;
  if (cli_decoder_gave_up(&reader->decoder) && !cli_reader_failed(reader)) {
    reader->ended = reader->failed = true;
    cli_error("%s is damaged, and cannot be decoded past %.3f s although it "
              "goes on; convert it with ffmpeg, which skips the damage",
              reader->input.name, position_seconds(reader));
    return;
  }
  if (has_next && (cli_has_container(&reader->input, segment.next) ||
                   (segment.mpeg &&
                    cli_has_mpeg_frame(&reader->input, segment.next, false)))) {
    reader->ended = reader->failed = !open_next_segment(reader, segment.next);
    return;
  }

  reader->ended = true;
  if (!cli_reader_failed(reader)) {
    warn_at_end(reader, segment.next);
  }
}

size_t
cli_reader_read(CliReader* reader, double* samples, size_t frames)
{
  const size_t channels = (size_t)reader->info.channels;
  size_t done = 0;
  while (done < frames && !reader->ended) {
    double* const block = samples + done * channels;
    const size_t count =
      cli_decoder_read(&reader->decoder, block, frames - done);
    cli_speakers_sort(&reader->codec_order, block, count, channels);
    reader->position += (int64_t)count;
    done += count;
    if (done < frames) {
      finish_segment(reader);
    }
  }
  return done;
}

bool
cli_reader_failed(const CliReader* reader)
{
  return reader->failed || reader->input.failed;
}

bool
cli_reader_rewind(CliReader* reader)
{
  return !cli_reader_failed(reader) && start(reader);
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
         other.st_dev == reader->input.status.st_dev &&
         other.st_ino == reader->input.status.st_ino;
}
