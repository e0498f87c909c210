#include "cli/device/lv2_find.h"

#include "cli/audio/bytes.h"
#include "cli/base/message.h"
#include "core/text/suggest.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/// An error lists this many plugins at most.
#define MAX_LISTED 8

/// How well a plugin fits what was typed, from worst to best.
typedef enum { NO_MATCH, PART_OF_NAME, END_OF_URI, WHOLE_NAME } Match;

/// lilv 0.24 crashes on a relative folder in LV2_PATH.
static void
set_absolute_path(LilvWorld* world, const char* path)
{
  char here[PATH_MAX];
  CliBytes absolute = {0};
  for (CliCursor rest = cli_text_cursor(path); rest.left > 0;) {
    const CliCursor folder = cli_take_text(&rest, ':');
    if (folder.left > 0 && !strchr("/~$", *folder.at)) {
      cli_put_text(&absolute, getcwd(here, sizeof here) ? here : "");
      cli_put_text(&absolute, "/");
    }
    cli_put(&absolute, folder.at, folder.left);
    cli_put_text(&absolute, folder.left > 0 && rest.left > 0 ? ":" : "");
  }
  cli_put(&absolute, NULL, 1);

  LilvNode* const value = lilv_new_string(world, (char*)absolute.data);
  lilv_world_set_option(world, LILV_OPTION_LV2_PATH, value);
  lilv_node_free(value);
  free(absolute.data);
}

LilvWorld*
cli_lv2_load_world(void)
{
  LilvWorld* const world = cli_need(lilv_world_new());
  const char* const path = getenv("LV2_PATH");
  if (path) {
    set_absolute_path(world, path);
  }
  lilv_world_load_all(world);
  return world;
}

static const char*
uri_of(const LilvPlugin* plugin)
{
  return lilv_node_as_uri(lilv_plugin_get_uri(plugin));
}

char*
cli_lv2_name(const LilvPlugin* plugin)
{
  LilvNode* const node = lilv_plugin_get_name(plugin);
  char* const name =
    cli_format("%s", node ? lilv_node_as_string(node) : uri_of(plugin));
  lilv_node_free(node);
  return name;
}

/// A copy in lower case, without spaces and punctuation.
static char*
simplify(const char* text)
{
  char* const simple = cli_alloc(strlen(text) + 1, 1);
  for (char* end = simple; *text; ++text) {
    const unsigned char c = (unsigned char)*text;
    if (!isspace(c) && !ispunct(c)) {
      *end++ = (char)tolower(c);
    }
  }
  return simple;
}

static Match
match(const char* wanted, const char* name, const char* uri)
{
  const char* last = uri + strlen(uri);
  while (last > uri && !strchr("/#:", last[-1])) {
    --last;
  }
  char* const simple_name = simplify(name);
  char* const simple_uri = simplify(uri);
  char* const simple_last = simplify(last);

  Match result = NO_MATCH;
  if (strcmp(simple_name, wanted) == 0) {
    result = WHOLE_NAME;
  } else if (strcmp(simple_last, wanted) == 0) {
    result = END_OF_URI;
  } else if (strstr(simple_name, wanted) || strstr(simple_uri, wanted)) {
    result = PART_OF_NAME;
  }
  free(simple_name);
  free(simple_uri);
  free(simple_last);
  return *wanted ? result : NO_MATCH;
}

typedef struct {
  Match best;
  int count; ///< Of the plugins that match as well as that
  const LilvPlugin* plugin;
  CliBytes list; ///< Of their names and URIs
} Candidates;

static void
add_candidate(Candidates* found,
              Match how,
              const LilvPlugin* plugin,
              const char* name)
{
  if (how > found->best) {
    found->best = how;
    found->count = 0;
    found->plugin = plugin;
    found->list.size = 0;
  }
  if (how == found->best && ++found->count <= MAX_LISTED) {
    const bool by_name = how == PART_OF_NAME;
    cli_put_text(&found->list, found->count > 1 ? ", " : "");
    cli_put_text(&found->list, by_name ? name : uri_of(plugin));
  }
}

static void
report(const char* wanted, Candidates* found, const char* nearest)
{
  cli_put_text(&found->list, found->count > MAX_LISTED ? " and more" : "");
  cli_put(&found->list, NULL, 1);
  const char* const list = (char*)found->list.data;
  if (found->best > PART_OF_NAME) {
    cli_error("\"%s\" names %d LV2 plugins; give the URI of one: %s", wanted,
              found->count, list);
  } else if (found->best == PART_OF_NAME || nearest) {
    cli_error("no LV2 plugin is called \"%s\"; did you mean %s?", wanted,
              found->best == PART_OF_NAME ? list : nearest);
  } else {
    cli_error("no LV2 plugin is called \"%s\"; lv2ls -n lists those that are "
              "installed, and LV2_PATH names other folders",
              wanted);
  }
}

const LilvPlugin*
cli_lv2_find(LilvWorld* world, const char* wanted)
{
  // A URI comes first, since reading every plugin's name takes a second.
  const LilvPlugins* const plugins = lilv_world_get_all_plugins(world);
  LILV_FOREACH(plugins, i, plugins)
  {
    if (strcmp(uri_of(lilv_plugins_get(plugins, i)), wanted) == 0) {
      return lilv_plugins_get(plugins, i);
    }
  }

  char* const simple = simplify(wanted);
  char** const names = cli_alloc(lilv_plugins_size(plugins), sizeof *names);
  size_t count = 0;
  Candidates found = {0};
  PhSuggestion suggestion = {.word = wanted};
  LILV_FOREACH(plugins, i, plugins)
  {
    const LilvPlugin* const plugin = lilv_plugins_get(plugins, i);
    const char* const name = names[count++] = cli_lv2_name(plugin);
    add_candidate(&found, match(simple, name, uri_of(plugin)), plugin, name);
    ph_suggest(&suggestion, strchr(wanted, ':') ? uri_of(plugin) : name);
  }

  const bool ok = found.best > PART_OF_NAME && found.count == 1;
  if (!ok) {
    report(wanted, &found, suggestion.best);
  }
  while (count > 0) {
    free(names[--count]);
  }
  free(names);
  free(simple);
  free(found.list.data);
  return ok ? found.plugin : NULL;
}
