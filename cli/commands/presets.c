// polyharm presets: lists presets, shows one, or saves one.

#include "cli/options/setup.h"
#include "cli/preset/store.h"
#include "cli/report/echo.h"
#include "cli/report/json.h"
#include "cli/report/table.h"

#include <stdlib.h>
#include <string.h>

static void
print_json(const CliPresetList* list)
{
  json_t* const presets = json_array();
  for (size_t i = 0; i < list->count; ++i) {
    const CliPresetEntry* const entry = &list->entries[i];
    json_t* const item = json_object();
    json_object_set_new(item, "name", cli_json_text(entry->name));
    json_object_set_new(item, "description", cli_json_text(entry->description));
    json_object_set_new(item, "factory",
                        json_boolean(entry->origin == CLI_PRESET_FACTORY));
    json_object_set_new(item, "file", cli_json_text(entry->file));
    json_array_append_new(presets, item);
  }

  json_t* const root = json_object();
  json_object_set_new(root, "presets", presets);
  cli_json_print(root);
}

static void
print_table(const CliPresetList* list, bool csv)
{
  static const CliColumn columns[] = {
    {"name", "Preset", CLI_CELL_TEXT, 0},
    {"description", "Description", CLI_CELL_TEXT, 0},
    {"factory", NULL, CLI_CELL_TEXT, 0},
    {"file", NULL, CLI_CELL_TEXT, 0},
  };

  CliTable* const table = cli_table_new(columns, 4);
  for (size_t i = 0; i < list->count; ++i) {
    const CliPresetEntry* const entry = &list->entries[i];
    const bool bare = !csv && !entry->description[0];
    cli_table_text(table, entry->name);
    cli_table_text(table, bare ? entry->file : entry->description);
    cli_table_text(table,
                   entry->origin == CLI_PRESET_FACTORY ? "true" : "false");
    cli_table_text(table, entry->file);
  }
  cli_table_print(table, csv);
}

/// Fails if an option was given that only --save takes.
static bool
check_list_options(const CliArgs* args)
{
  for (int i = 0; i < args->given_count; ++i) {
    const char* const name = args->given[i].option->name;
    if (strcmp(name, "json") != 0 && strcmp(name, "csv") != 0 &&
        strcmp(name, "upgrade") != 0) {
      return cli_refuse(args, name,
                        "describes a preset to save; add --save NAME");
    }
  }
  return true;
}

static bool
upgrade_presets(void)
{
  CliPresetList list;
  cli_preset_list(&list);
  bool done = true;
  for (size_t i = 0; i < list.count; ++i) {
    if (list.entries[i].origin == CLI_PRESET_COMMAND) {
      done = cli_preset_upgrade(&list.entries[i]) && done;
    }
  }
  cli_preset_list_free(&list);
  return done;
}

static bool
list_presets(const CliArgs* args)
{
  if (!check_list_options(args) ||
      (cli_has(args, "upgrade") && !upgrade_presets())) {
    return false;
  }

  CliPresetList list;
  cli_preset_list(&list);
  for (size_t i = 0; i < list.count; ++i) {
    if (list.entries[i].origin == CLI_PRESET_COMMAND &&
        list.entries[i].has_comment) {
      cli_warn("Ardour cannot replace or delete some presets that version 0.2 "
               "saved; run polyharm presets --upgrade");
    }
  }
  if (list.count == 0 || list.entries[0].origin != CLI_PRESET_FACTORY) {
    cli_warn("the factory presets were not found; install polyharm.lv2, or "
             "name its folder in LV2_PATH");
  }
  if (cli_has(args, "json")) {
    print_json(&list);
  } else {
    print_table(&list, cli_has(args, "csv"));
  }
  cli_preset_list_free(&list);
  return true;
}

static void
report_saved(const CliArgs* args, const CliSetup* setup, const char* file)
{
  const char* const name = cli_text(args, "save");
  if (cli_has(args, "json")) {
    json_t* const root = json_object();
    cli_json_add_path(root, setup);
    json_object_set_new(root, "name", cli_json_text(name));
    json_object_set_new(root, "file", cli_json_text(file));
    cli_json_print(root);
  } else {
    cli_print_path(setup);
    cli_print_field("Saved", "%s", name);
    cli_print_field("File", "%s", file);
  }
}

static bool
save_preset(const CliArgs* args)
{
  CliSetup setup;
  if (!cli_not_both(args, "save", "csv") ||
      !cli_not_both(args, "save", "upgrade") || !cli_setup_read(&setup, args)) {
    return false;
  }
  if (setup.cutoff_follows) {
    setup.path.filter.freq_hz = setup.tone.freq_hz;
    cli_warn("with no --cutoff, the filter is at the test tone's %g Hz",
             setup.tone.freq_hz);
  }

  CliPresetFile saved;
  const CliPresetRequest request = {
    .name = cli_text(args, "save"),
    .description = cli_text(args, "description"),
    .path = &setup.path,
    .base = setup.has_preset ? &setup.preset : NULL,
    .replace = cli_has(args, "force")};
  if (!cli_preset_save(&request, &saved)) {
    return false;
  }
  report_saved(args, &setup, saved.text);
  return true;
}

static CliStatus
run(const CliArgs* args)
{
  const bool done =
    cli_has(args, "save") ? save_preset(args) : list_presets(args);
  return done ? CLI_DONE : CLI_BAD;
}

static const CliOption options[] = {
  {"save", "NAME", "store the curve and path in ~/.lv2, where hosts find it",
   false},
  {"description", "TEXT", "one line to store with it", false},
  {"force", NULL, "replace a preset that was saved under this name", false},
  {"upgrade", NULL,
   "write the presets that an earlier version saved in today's form, with the "
   "same sound",
   false},
  {NULL, NULL, NULL, false},
};

const CliCommand cli_presets_command = {
  .name = "presets",
  .summary = "list the presets, or save one",
  .usage = "[--upgrade] [--json | --csv]\nCURVE PATH --save NAME",
  .description =
    "Lists the factory presets, and those saved by this command or by a host. "
    "Other commands take any of them with --preset.\n"
    "With --save, stores a preset for Polyharm Mono and Stereo. A curve that "
    "does not fit the plugin's ports is converted to one that sounds the same, "
    "or refused.",
  .example =
    "polyharm presets\n"
    "polyharm presets --poly \"x - 0.2x^3\" --drive 3 --save \"Drum bus\"",
  .groups = CLI_CURVE | CLI_PATH | CLI_REPORT,
  .options = options,
  .run = run,
};
