#include "cli/audio/speakers.h"

#include <string.h>

/// Each is one more than its bit in a mask, which is also Apple's label for it.
/// F is front, B is back, S is side and C is centre.
enum { FL = 1, FR, FC, LFE, BL, BR, FLC, FRC, BC, SL, SR };

/// Apple's labels for the back pair of a layout that has a side pair too.
enum { APPLE_REAR_LEFT = 33, APPLE_REAR_RIGHT = 34 };

/// Layout tags, from Apple's Core Audio Format Specification. The low 16 bits
/// of a tag, which count its channels, are left out.
enum { APPLE_LABELS = 0, APPLE_BITMAP = 1, APPLE_AMBISONIC = 107 };

static const struct {
  unsigned tag;
  unsigned char speakers[CLI_SPEAKER_COUNT];
} apple_layouts[] = {
  {100, {FC}},
  {101, {FL, FR}},
  {108, {FL, FR, BL, BR}},
  {109, {FL, FR, BL, BR, FC}},
  {110, {FL, FR, BL, BR, FC, BC}},
  {111, {FL, FR, BL, BR, FC, BC, SL, SR}},
  {113, {FL, FR, FC}},
  {114, {FC, FL, FR}},
  {115, {FL, FR, FC, BC}},
  {116, {FC, FL, FR, BC}},
  {117, {FL, FR, FC, BL, BR}},
  {118, {FL, FR, BL, BR, FC}},
  {119, {FL, FC, FR, BL, BR}},
  {120, {FC, FL, FR, BL, BR}},
  {121, {FL, FR, FC, LFE, BL, BR}},
  {122, {FL, FR, BL, BR, FC, LFE}},
  {123, {FL, FC, FR, BL, BR, LFE}},
  {124, {FC, FL, FR, BL, BR, LFE}},
  {125, {FL, FR, FC, LFE, BL, BR, BC}},
  {126, {FL, FR, FC, LFE, BL, BR, FLC, FRC}},
  {127, {FC, FLC, FRC, FL, FR, BL, BR, LFE}},
  {128, {FL, FR, FC, LFE, SL, SR, BL, BR}},
  {131, {FL, FR, BC}},
  {132, {FL, FR, SL, SR}},
  {133, {FL, FR, LFE}},
  {134, {FL, FR, LFE, BC}},
  {135, {FL, FR, LFE, BL, BR}},
  {136, {FL, FR, FC, LFE}},
  {137, {FL, FR, FC, LFE, BC}},
  {138, {FL, FR, BL, BR, LFE}},
};

/// By the number of channels, from the Vorbis I specification, section 4.3.9.
static const unsigned char vorbis_layouts[][CLI_SPEAKER_COUNT] = {
  [3] = {FL, FC, FR},
  [4] = {FL, FR, BL, BR},
  [5] = {FL, FC, FR, BL, BR},
  [6] = {FL, FC, FR, BL, BR, LFE},
  [7] = {FL, FC, FR, SL, SR, BC, LFE},
  [8] = {FL, FC, FR, SL, SR, BL, BR, LFE},
};

uint32_t
cli_default_mask(int channels)
{
  static const uint32_t masks[] = {0,     0x4,   0x3,   0x7,  0x33,
                                   0x607, 0x60F, 0x70F, 0x63F};
  return (size_t)channels < sizeof masks / sizeof *masks ? masks[channels] : 0;
}

bool
cli_speakers_are_implied(const CliSpeakers* speakers, int channels)
{
  return !speakers->ambisonic &&
         (speakers->mask == 0 ||
          (channels <= 2 && speakers->mask == cli_default_mask(channels)));
}

/// Takes the loudspeaker of each channel. A 0 ends a list that is not full.
static CliSpeakers
from_list(const unsigned char list[CLI_SPEAKER_COUNT])
{
  const size_t count = strnlen((const char*)list, CLI_SPEAKER_COUNT);
  CliSpeakers speakers = {.known = true};
  for (unsigned bit = 0; bit < CLI_SPEAKER_COUNT; ++bit) {
    const unsigned char* const found = memchr(list, (int)bit + 1, count);
    if (found) {
      speakers.mask |= 1U << bit;
      speakers.order[speakers.order_count++] = (unsigned char)(found - list);
    }
  }
  return count > 0 && speakers.order_count == count ? speakers
                                                    : (CliSpeakers){0};
}

CliSpeakers
cli_vorbis_speakers(int channels)
{
  const size_t count = sizeof vorbis_layouts / sizeof *vorbis_layouts;
  return from_list(vorbis_layouts[(size_t)channels < count ? channels : 0]);
}

static CliSpeakers
read_apple_labels(CliCursor* chunk)
{
  unsigned char list[CLI_SPEAKER_COUNT] = {0};
  const uint64_t count = cli_take_number(chunk, 4);
  for (size_t i = 0; i < count; ++i) {
    const uint64_t label = cli_take_number(chunk, 4);
    if (i == CLI_SPEAKER_COUNT || label == 0 || label > APPLE_REAR_RIGHT) {
      return (CliSpeakers){0};
    }
    list[i] = (unsigned char)label;
    cli_take(chunk, 16); // Its flags and coordinates
  }

  const bool has_rear = memchr(list, APPLE_REAR_LEFT, sizeof list);
  for (size_t i = 0; i < count && has_rear; ++i) {
    if (list[i] == BL || list[i] == BR) {
      list[i] = list[i] == BL ? SL : SR;
    } else if (list[i] >= APPLE_REAR_LEFT) {
      list[i] = list[i] == APPLE_REAR_LEFT ? BL : BR;
    }
  }
  return from_list(list);
}

CliSpeakers
cli_read_apple_speakers(CliCursor chunk)
{
  const uint64_t tag = cli_take_number(&chunk, 4) >> 16U;
  const uint32_t bitmap = (uint32_t)cli_take_number(&chunk, 4);
  if (tag == APPLE_LABELS) {
    return read_apple_labels(&chunk);
  }
  if (tag == APPLE_BITMAP) {
    return (CliSpeakers){.known = true, .mask = bitmap};
  }
  for (size_t i = 0; i < sizeof apple_layouts / sizeof *apple_layouts; ++i) {
    if (apple_layouts[i].tag == tag) {
      return from_list(apple_layouts[i].speakers);
    }
  }
  const bool ambisonic = tag == APPLE_AMBISONIC;
  return (CliSpeakers){.known = ambisonic, .ambisonic = ambisonic};
}

bool
cli_put_apple_speakers(CliBytes* chunk,
                       const CliSpeakers* speakers,
                       int channels)
{
  const bool ambisonic = speakers->ambisonic;
  cli_put_be(chunk, ambisonic ? APPLE_AMBISONIC : APPLE_BITMAP, 2);
  cli_put_be(chunk, ambisonic ? 4 : 0, 2);
  cli_put_be(chunk, speakers->mask, 4);
  cli_put_be(chunk, 0, 4); // No list of labels follows
  return ambisonic ? channels == 4
                   : speakers->mask < 1U << CLI_SPEAKER_COUNT &&
                       __builtin_popcount(speakers->mask) == channels;
}

void
cli_speakers_sort(const CliSpeakers* speakers,
                  double* samples,
                  size_t frames,
                  size_t channels)
{
  for (size_t i = 0; i < frames && speakers->order_count == channels; ++i) {
    double frame[CLI_SPEAKER_COUNT];
    memcpy(frame, samples + i * channels, channels * sizeof *frame);
    for (size_t c = 0; c < channels; ++c) {
      samples[i * channels + c] = frame[speakers->order[c]];
    }
  }
}
