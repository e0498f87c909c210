// The pages of Ogg Vorbis and Opus. libsndfile decodes one link of a chained
// file, and does not tell of a page that is missing, so all are checked here.

#include "cli/audio/container.h"
#include "cli/audio/vorbis_comment.h"
#include "cli/base/message.h"

#include <ogg/ogg.h>

/// The file is read in pieces of this size.
#define READ_BYTES 65536

typedef struct {
  CliInput* input;
  ogg_sync_state sync;
  uint64_t read;     ///< How far the file has been read
  uint64_t position; ///< The end of the last page
} Pages;

/// Finds the next page whose checksum is right.
static bool
next_page(Pages* pages, ogg_page* page)
{
  for (;;) {
    const long step = ogg_sync_pageseek(&pages->sync, page);
    pages->position += (uint64_t)(step < 0 ? -step : step);
    if (step > 0) {
      return true;
    }
    if (step == 0) {
      char* const buffer = cli_need(ogg_sync_buffer(&pages->sync, READ_BYTES));
      const size_t count =
        cli_input_read(pages->input, pages->read, buffer, READ_BYTES);
      if (count == 0 && pages->position + 1 >= pages->read) {
        return false;
      }
      ogg_sync_wrote(&pages->sync, (long)count);
      pages->read += count;
      if (count == 0) {
        // A page was cut short. Whole ones may hide in the length that it gave.
        ogg_sync_reset(&pages->sync);
        pages->read = ++pages->position;
      }
    }
  }
}

static bool
starts_audio(const ogg_page* page)
{
  const CliCursor body = {page->body, (size_t)page->body_len, false};
  return ogg_page_bos(page) &&
         (cli_starts_with(body, "\1vorbis") ||
          cli_starts_with(body, "OpusHead") ||
          cli_starts_with(body, "\177FLAC") || cli_starts_with(body, "Speex"));
}

/// Reads a packet if it is one of the two headers that hold metadata.
static void
read_header(const ogg_packet* packet, CliMetadata* metadata)
{
  CliCursor body = {packet->packet, (size_t)packet->bytes, false};
  if (cli_starts_with(body, "\1vorbis")) {
    cli_take(&body, 11);
    metadata->speakers = cli_vorbis_speakers((int)cli_take_number(&body, 1));
  } else if (cli_starts_with(body, "OpusHead")) {
    cli_take(&body, 9);
    const int channels = (int)cli_take_number(&body, 1);
    cli_take(&body, 8);
    if (cli_take_number(&body, 1) == 1) { // The mapping family of Vorbis
      metadata->speakers = cli_vorbis_speakers(channels);
    }
  } else if (cli_starts_with(body, "\3vorbis") ||
             cli_starts_with(body, "OpusTags")) {
    // The codec fixes the layout, whatever a tag from an earlier file says.
    const CliSpeakers speakers = metadata->speakers;
    cli_take(&body, *body.at == 'O' ? 8 : 7);
    cli_read_vorbis_comment(body, metadata);
    metadata->speakers = speakers;
  }
}

bool
cli_read_ogg(CliInput* input, CliSegment* segment, CliMetadata* metadata)
{
  Pages pages = {
    .input = input, .read = segment->start, .position = segment->start};
  ogg_stream_state stream = {0};
  ogg_page page;
  int audio_streams = 0;
  int packets = 0;
  long next_number = 0;
  bool past_first_pages = false;
  bool ended = false;
  cli_input_whole(input);
  ogg_sync_init(&pages.sync);
  while (next_page(&pages, &page)) {
    // A link starts with the first pages of all its streams.
    if (ogg_page_bos(&page) && past_first_pages) {
      segment->end = segment->next =
        pages.position - (uint64_t)(page.header_len + page.body_len);
      break;
    }
    past_first_pages = !ogg_page_bos(&page);
    if (starts_audio(&page) && audio_streams++ == 0) {
      ogg_stream_init(&stream, ogg_page_serialno(&page));
      next_number = ogg_page_pageno(&page);
    }
    if (audio_streams == 0 || ogg_page_serialno(&page) != stream.serialno) {
      continue;
    }

    segment->damaged |= ogg_page_pageno(&page) != next_number;
    next_number = ogg_page_pageno(&page) + 1;
    ended = ogg_page_eos(&page);
    if (packets < 2 && ogg_stream_pagein(&stream, &page) == 0) {
      ogg_packet packet;
      for (; packets < 2 && ogg_stream_packetout(&stream, &packet) > 0;
           ++packets) {
        read_header(&packet, metadata);
      }
    }
  }
  ogg_stream_clear(&stream);
  ogg_sync_clear(&pages.sync);

  segment->damaged |= !ended;
  return audio_streams <= 1 ||
         CLI_FAIL("%s holds %d audio streams side by side; extract the one "
                  "that you want",
                  input->name, audio_streams);
}
