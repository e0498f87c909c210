#!/usr/bin/env bash
# Runs the commands in the README and the manual, as a reader would: each page
# in an empty folder, with its sh blocks in order. Each command must succeed.
#
# Two comments in a page, which readers do not see, steer this:
#
#   <!-- test: COMMAND -->   runs COMMAND, to make a file that the reader brings
#   <!-- test: skip -->      leaves out the next block, which needs hardware or root
#
# Lines that start with ./run are left out too, since CI runs those itself.
#
# With --figures, the plots that the commands draw replace those in docs/images.
set -euo pipefail
# shellcheck source=tests/support/common.sh
source "$SOURCE_ROOT/tests/support/common.sh"
export PATH=${POLYHARM%/*}:$PATH LV2_PATH=$LV2_PATH:/usr/lib/lv2

commands() {
  awk '
    { sub(/^ +/, "") }
    $0 == "<!-- test: skip -->" { skip = 1; next }
    sub(/^<!-- test: /, "") { sub(/ -->$/, ""); print; next }
    $0 == "```sh" { inside = 1; next }
    $0 == "```" && inside { inside = skip = 0 }
    inside && (skip || /^\.\/run/) { print "skipped: " $0 >"/dev/stderr"; next }
    inside' "$1"
}

failed=()
for page in "$SOURCE_ROOT"/README.md "$SOURCE_ROOT"/docs/*.md; do
  name=${page##*/}
  mkdir "$name"
  commands "$page" >"$name.sh"
  if (cd "$name" && HOME=$PWD bash -euxo pipefail "../$name.sh") >log 2>&1 </dev/null; then
    echo "ok: $name, $(grep -c . "$name.sh") lines"
  else
    tail -n 5 log
    failed+=("$name")
  fi
done
((${#failed[@]} == 0)) || fail "a command failed in ${failed[*]}"

if [[ ${1:-} == --figures ]]; then
  for plot in ./*.md/*.png; do
    [[ ! -e $SOURCE_ROOT/docs/images/${plot##*/} ]] || cp -v "$plot" "$SOURCE_ROOT/docs/images"
  done
fi
