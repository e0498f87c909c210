#include "cli/preset/convert.h"
#include "cli/preset/message.h"
#include "cli/preset/store.h"
#include "cli/preset/turtle.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define BUNDLE_PREFIX "polyharm-"
#define MANIFEST_FILE "manifest.ttl"
#define MAX_SLUG 48

typedef struct {
  char text[PATH_MAX + 128];
} Path;

typedef struct {
  const char* name;
  const char* description;
  PhPreset preset;
  char* folder; ///< ~/.lv2, resolved
  Path draft;   ///< The bundle, until it is whole
  Path file;    ///< The preset's file, once it is known
} Job;

static Path
join(const char* folder, const char* name)
{
  Path path;
  snprintf(path.text, sizeof(path.text), "%.*s/%.100s", PATH_MAX, folder, name);
  return path;
}

static bool
check_text(const char* what, const char* text, PhPresetMessage* error)
{
  if (strlen(text) > PH_PRESET_MAX_TEXT) {
    return PH_PRESET_FAIL(error, "a preset's %s can be %d bytes at most", what,
                          PH_PRESET_MAX_TEXT);
  }
  return ph_turtle_is_line(text) ||
         PH_PRESET_FAIL(error, "a preset's %s must be one line of UTF-8 text",
                        what);
}

/// The name's ASCII letters and digits, so that nothing in it can act as a
/// path.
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
is_our_save(const Job* job, const char* file)
{
  const Path prefix = join(job->folder, BUNDLE_PREFIX);
  const size_t length = strlen(prefix.text);
  const char* const slash =
    strncmp(file, prefix.text, length) == 0 ? strchr(file + length, '/') : NULL;
  return slash && strcmp(slash + 1, PH_PRESET_FILE) == 0;
}

static bool
may_replace(const Job* job,
            const PhPresetEntry* entry,
            bool replace,
            PhPresetMessage* error)
{
  if (entry->factory) {
    return PH_PRESET_FAIL(
      error, "\"%s\" is a factory preset; choose another name", entry->name);
  }
  if (!is_our_save(job, entry->file)) {
    return PH_PRESET_FAIL(
      error,
      "the preset \"%s\" exists in \"%s\", which polyharm did "
      "not write; choose another name",
      entry->name, entry->file);
  }
  return replace || PH_PRESET_FAIL(error,
                                   "the preset \"%s\" exists; choose another "
                                   "name, or replace it with --force",
                                   entry->name);
}

/// Sets `file` if there is a preset of this name that may be replaced.
static bool
check_name(Job* job, bool replace, PhPresetMessage* error)
{
  PhPresetList list;
  ph_preset_list(&list);

  bool allowed = true;
  for (size_t i = 0; allowed && i < list.count; ++i) {
    const PhPresetEntry* const entry = &list.entries[i];
    if (strcmp(entry->name, job->name) == 0) {
      allowed = may_replace(job, entry, replace, error);
      snprintf(job->file.text, sizeof(job->file.text), "%s", entry->file);
    }
  }

  ph_preset_list_free(&list);
  return allowed;
}

static bool
write_file(const Job* job, bool manifest)
{
  const Path path =
    join(job->draft.text, manifest ? MANIFEST_FILE : PH_PRESET_FILE);
  FILE* const stream = fopen(path.text, "wb");
  if (!stream) {
    return false;
  }

  if (manifest) {
    ph_turtle_write_manifest(stream, job->name);
  } else {
    ph_turtle_write_preset(stream, job->name, job->description, &job->preset);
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
    char name[MAX_SLUG + 48];
    const int length =
      snprintf(name, sizeof(name), BUNDLE_PREFIX "%s", *slug ? slug : "preset");
    if (n > 1) {
      snprintf(name + length, sizeof(name) - (size_t)length, "-%d.lv2", n);
    } else {
      snprintf(name + length, sizeof(name) - (size_t)length, ".lv2");
    }

    const Path bundle = join(job->folder, name);
    if (rename(job->draft.text, bundle.text) == 0) {
      job->file = join(bundle.text, PH_PRESET_FILE);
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
    const Path draft = join(job->draft.text, PH_PRESET_FILE);
    return rename(draft.text, job->file.text) == 0;
  }

  const mode_t mask = umask(0);
  umask(mask);
  return write_file(job, true) && chmod(job->draft.text, 0777 & ~mask) == 0 &&
         publish_new(job);
}

static bool
write_bundle(Job* job, PhPresetMessage* error)
{
  job->draft = join(job->folder, "." BUNDLE_PREFIX "XXXXXX");
  const bool drafted = mkdtemp(job->draft.text) != NULL;
  const bool done = drafted && write_file(job, false) && publish(job);
  if (!done) {
    ph_preset_say(error, "cannot save a preset in \"%s\": %s", job->folder,
                  strerror(errno));
  }

  if (drafted) {
    const Path manifest = join(job->draft.text, MANIFEST_FILE);
    const Path preset = join(job->draft.text, PH_PRESET_FILE);
    unlink(manifest.text);
    unlink(preset.text);
    rmdir(job->draft.text);
  }
  return done;
}

static bool
open_folder(Job* job, PhPresetMessage* error)
{
  const char* const home = getenv("HOME");
  if (!home || !*home) {
    return PH_PRESET_FAIL(error, "presets are saved in ~/.lv2; set HOME");
  }

  const Path folder = join(home, ".lv2");
  if (mkdir(folder.text, 0777) == 0 || errno == EEXIST) {
    job->folder = realpath(folder.text, NULL);
  }
  return job->folder ||
         PH_PRESET_FAIL(error, "cannot save a preset in \"%s\": %s",
                        folder.text, strerror(errno));
}

bool
ph_preset_save(const PhPresetRequest* request, PhPresetSaved* saved)
{
  PhPresetMessage* const error = &saved->error;
  saved->file.text[0] = saved->note.text[0] = error->text[0] = '\0';

  Job job = {.name = request->name,
             .description = request->description ? request->description : ""};
  if (request->base) {
    job.preset = *request->base;
  } else {
    ph_inputs_reset(job.preset.inputs);
  }
  if (job.name[strspn(job.name, " ")] == '\0') {
    return PH_PRESET_FAIL(error, "a preset needs a name");
  }

  const bool done =
    check_text("name", job.name, error) &&
    check_text("description", job.description, error) &&
    ph_preset_set_path(&job.preset, request->path, &saved->note, error) &&
    open_folder(&job, error) && check_name(&job, request->replace, error) &&
    write_bundle(&job, error);
  if (done) {
    ph_preset_say(&saved->file, "%s", job.file.text);
  }
  free(job.folder);
  return done;
}
