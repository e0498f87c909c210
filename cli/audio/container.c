#include "cli/audio/container.h"

#include "cli/audio/id3.h"
#include "cli/audio/mpeg.h"
#include "cli/audio/sample_format.h"

static const struct {
  const char* magic;
  CliReadContainer* read;
} containers[] = {
  {"RIFF", cli_read_wav}, {"RIFX", cli_read_wav},  {"RF64", cli_read_wav},
  {"BW64", cli_read_wav}, {"riff", cli_read_w64},  {"FORM", cli_read_aiff},
  {"caff", cli_read_caf}, {"fLaC", cli_read_flac}, {".snd", cli_read_au},
  {"OggS", cli_read_ogg},
};

static CliReadContainer*
find_reader(CliInput* input, uint64_t offset)
{
  for (size_t i = 0; i < sizeof containers / sizeof *containers; ++i) {
    if (cli_input_has(input, offset, containers[i].magic)) {
      return containers[i].read;
    }
  }
  return NULL;
}

bool
cli_has_container(CliInput* input, uint64_t offset)
{
  return find_reader(input, offset) != NULL;
}

bool
cli_read_container(CliInput* input,
                   uint64_t offset,
                   CliSegment* segment,
                   CliMetadata* metadata)
{
  const uint64_t start = cli_read_id3_tags(input, offset, metadata);
  *segment = (CliSegment){
    .start = start, .end = CLI_UNKNOWN_SIZE, .next = CLI_UNKNOWN_SIZE};

  CliReadContainer* read = find_reader(input, start);
  if (!read && cli_has_mpeg_frame(input, start, start > offset)) {
    read = cli_read_mpeg;
  }
  return (!read || read(input, segment, metadata)) && !input->failed;
}

bool
cli_has_appended_tag(CliInput* input, uint64_t offset)
{
  return cli_input_has(input, offset, "ID3") ||
         cli_input_has(input, offset, "TAG") ||
         cli_input_has(input, offset, "APETAGEX") ||
         cli_input_has(input, offset, "LYRICSBEGIN");
}

uint64_t
cli_data_bytes(const CliHeader* header)
{
  return header->frames == CLI_UNKNOWN_SIZE
           ? CLI_UNKNOWN_SIZE
           : header->frames * (uint64_t)header->info.channels *
               cli_sample_bytes(header->info.format);
}
