#!/usr/bin/env bash
# Includes point one way, and cli/commands holds nothing but commands.
set -euo pipefail
cd "$SOURCE_ROOT"

# The order of the layers is that of the subdir() calls in a folder's meson.build.
layers() {
  sed -n "s|^ *subdir('\(.*\)')$|$1/\1|p" "$1/meson.build"
}

# The files at the top of cli/ come after the commands, and before the manual.
order=$(layers core && layers cli | sed 's|^cli/manual$|cli\n&|')

wrong_includes() {
  grep -r --include='*.[ch]' '^#include' core plugin cli ttl | awk -F'[:"<>]' -v order="$order" '
    function layer(path, parts) {
      return split(path, parts, "/") > 2 ? parts[1] "/" parts[2] : parts[1]
    }
    function refuse(why) { print $1 " includes " $3 ": " why }
    BEGIN { count = split(order, names, "\n"); while (count) rank[names[count]] = count-- }
    { from = layer($1); to = layer($3) }

    from ~ /^core/ && to ~ /^(lv2|lilv|plugin|cli|sndfile)/ { refuse("the core stands alone"); next }
    to !~ /^(core|plugin|cli|tests)($|\/)/ || from == to { next }
    to ~ /^tests/ { refuse("only tests may") }
    from ~ /^(plugin|ttl)/ && to ~ /^cli/ { refuse("the plugin does not depend on the command") }
    from ~ /^(cli|plugin\/)/ && to ~ /^plugin/ && $3 != "plugin/ports.h" {
      refuse("only ports.h is shared")
    }
    from ~ /^(core|cli)/ && !(from in rank) { refuse(from " is not a layer") }
    from in rank && to in rank && rank[to] > rank[from] { refuse(to " comes after " from) }
    from == "core/measure" && to ~ /^core\/(controls|predict)$/ {
      refuse("a measurement never reads the settings or the curve")
    }'
}

strays() {
  local file name
  for file in cli/commands/*.[ch]; do
    name=$(basename "$file" .c)
    grep -q "^const CliCommand cli_${name}_command = " "$file" ||
      echo "$file does not define a command of its name"
  done
}

problems=$(wrong_includes && strays)
[[ -z $problems ]] || {
  echo "$problems" >&2
  exit 1
}
