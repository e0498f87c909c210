#include "cli/base/message.h"
#include "cli/preset/convert.h"
#include "cli/preset/store.h"
#include "cli/preset/turtle.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define MANIFEST_FILE "manifest.ttl"
#define MAX_SLUG 48

typedef struct {
  const char* name;
  const char* description;
  CliPreset preset;
  char* folder;        ///< ~/.lv2, resolved
  CliPresetFile draft; ///< The bundle, until it is whole
  CliPresetFile file;  ///< The preset's file, once it is known
} Job;

static CliPresetFile
join(const char* folder, const char* name)
{
  CliPresetFile path;
  snprintf(path.text, sizeof(path.text), "%.*s/%.100s", PATH_MAX, folder, name);
  return path;
}

static bool
check_text(const char* what, const char* text)
{
  if (strlen(text) > CLI_PRESET_MAX_TEXT) {
    return CLI_FAIL("a preset's %s can be %d bytes at most", what,
                    CLI_PRESET_MAX_TEXT);
  }
  return cli_turtle_is_line(text) ||
         CLI_FAIL("a preset's %s must be one line of UTF-8 text", what);
}

/// Keeps only the name's ASCII letters and digits, so it cannot act as a path.
static void
make_slug(char slug[MAX_SLUG + 1], const char* name)
{
  size_t length = 0;
  for (const char* c = name; *c && length < MAX_SLUG; ++c) {
    if ((*c >= '0' && *c <= '9') || (*c >= 'a' && *c <= 'z') ||
        (*c >= 'A' && *c <= 'Z')) {
      slug[length++] = *c;
    } else if (length > 0 && slug[length - 1] != '-') {
      slug[length++] = '-';
    }
  }
  slug[length > 0 && slug[length - 1] == '-' ? length - 1 : length] = '\0';
}

static bool
may_replace(const CliPresetEntry* entry, bool replace)
{
  if (entry->origin == CLI_PRESET_FACTORY) {
    return CLI_FAIL("\"%s\" is a factory preset; choose another name",
                    entry->name);
  }
  if (entry->origin == CLI_PRESET_HOST) {
    return CLI_FAIL("the preset \"%s\" exists in \"%s\", which polyharm did "
                    "not write; choose another name, or delete it in its host",
                    entry->name, entry->file);
  }
  return replace || CLI_FAIL("the preset \"%s\" exists; choose another "
                             "name, or replace it with --force",
                             entry->name);
}

/// Sets `file` if there is a preset of this name that may be replaced.
static bool
check_name(Job* job, bool replace)
{
  CliPresetList list;
  cli_preset_list(&list);

  bool allowed = true;
  for (size_t i = 0; allowed && i < list.count; ++i) {
    const CliPresetEntry* const entry = &list.entries[i];
    if (cli_preset_is_named(entry, job->name)) {
      allowed = may_replace(entry, replace);
      snprintf(job->file.text, sizeof(job->file.text), "%s", entry->file);
    }
  }

  cli_preset_list_free(&list);
  return allowed;
}

static bool
write_file(const Job* job, bool manifest)
{
  const CliPresetFile path =
    join(job->draft.text, manifest ? MANIFEST_FILE : CLI_PRESET_FILE);
  FILE* const stream = fopen(path.text, "wb");
  if (!stream) {
    return false;
  }

  if (manifest) {
    cli_turtle_write_manifest(stream, job->name);
  } else {
    cli_turtle_write_preset(stream, job->name, job->description, &job->preset);
  }
  const bool written =
    fflush(stream) == 0 && !ferror(stream) && fsync(fileno(stream)) == 0;
  return fclose(stream) == 0 && written;
}

// Renaming fails on a bundle that exists, so two saves cannot take one place.
static bool
publish_new(Job* job)
{
  char slug[MAX_SLUG + 1];
  make_slug(slug, job->name);

  for (int n = 1;; ++n) {
    char number[16] = "";
    if (n > 1) {
      snprintf(number, sizeof(number), "-%d", n);
    }
    char name[MAX_SLUG + 48];
    snprintf(name, sizeof(name), CLI_PRESET_BUNDLE_PREFIX "%s%s.lv2",
             *slug ? slug : "preset", number);

    const CliPresetFile bundle = join(job->folder, name);
    if (rename(job->draft.text, bundle.text) == 0) {
      job->file = join(bundle.text, CLI_PRESET_FILE);
      return true;
    }
    if (errno != EEXIST && errno != ENOTEMPTY && errno != ENOTDIR) {
      return false;
    }
  }
}

static bool
publish(Job* job)
{
  if (job->file.text[0]) {
    const CliPresetFile draft = join(job->draft.text, CLI_PRESET_FILE);
    return rename(draft.text, job->file.text) == 0;
  }

  const mode_t mask = umask(0);
  umask(mask);
  return write_file(job, true) && chmod(job->draft.text, 0777 & ~mask) == 0 &&
         publish_new(job);
}

static bool
write_bundle(Job* job)
{
  job->draft = join(job->folder, "." CLI_PRESET_BUNDLE_PREFIX "XXXXXX");
  const bool drafted = mkdtemp(job->draft.text) != NULL;
  const bool done = drafted && write_file(job, false) && publish(job);
  if (!done) {
    cli_error("cannot save a preset in \"%s\": %s", job->folder,
              strerror(errno));
  }

  if (drafted) {
    const CliPresetFile manifest = join(job->draft.text, MANIFEST_FILE);
    const CliPresetFile preset = join(job->draft.text, CLI_PRESET_FILE);
    unlink(manifest.text);
    unlink(preset.text);
    rmdir(job->draft.text);
  }
  return done;
}

static bool
open_folder(Job* job)
{
  const char* const home = getenv("HOME");
  if (!home || !*home) {
    return CLI_FAIL("presets are saved in ~/.lv2; set HOME");
  }

  const CliPresetFile folder = join(home, ".lv2");
  if (mkdir(folder.text, 0777) == 0 || errno == EEXIST) {
    job->folder = realpath(folder.text, NULL);
  }
  return job->folder || CLI_FAIL("cannot save a preset in \"%s\": %s",
                                 folder.text, strerror(errno));
}

bool
cli_preset_save(const CliPresetRequest* request, CliPresetFile* file)
{
  Job job = {.name = request->name,
             .description = request->description ? request->description : ""};
  if (request->base) {
    job.preset = *request->base;
  } else {
    ph_inputs_reset(job.preset.inputs);
  }
  if (job.name[strspn(job.name, " ")] == '\0') {
    return CLI_FAIL("a preset needs a name");
  }

  const bool done = check_text("name", job.name) &&
                    check_text("description", job.description) &&
                    cli_preset_set_path(&job.preset, request->path) &&
                    open_folder(&job) && check_name(&job, request->replace) &&
                    write_bundle(&job);
  if (done) {
    *file = job.file;
  }
  free(job.folder);
  return done;
}

bool
cli_preset_upgrade(const CliPresetEntry* entry)
{
  Job job = {.name = entry->name, .description = entry->description};
  snprintf(job.file.text, sizeof(job.file.text), "%s", entry->file);
  const bool done = check_text("name", job.name) &&
                    check_text("description", job.description) &&
                    cli_preset_load(&job.preset, entry->file) &&
                    open_folder(&job) && write_bundle(&job);
  free(job.folder);
  return done;
}
