#!/usr/bin/env bash
# The audio plugin needs no display, and builds without either optional part.
# Usage: options.sh SOURCE_FOLDER BUILT_LV2_FOLDER
set -euo pipefail

source_dir=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset DISPLAY WAYLAND_DISPLAY

fail() {
  echo "FAIL: $*" >&2
  exit 1
}

# doubles LV2_FOLDER: the curve 2x turns a peak of 0.25 into one of 0.5
doubles() {
  LV2_PATH=$1 lv2apply -i "$work/in.wav" -o "$work/out.wav" -c c1 2 \
    -c dc_block 0 urn:polyharm:mono
  sox "$work/out.wav" -n trim 0.05 stat 2>&1 |
    awk '/^Maximum amplitude/ { ok = $3 > 0.499 && $3 < 0.501 } END { exit !ok }' ||
    fail "the plugin in $1 gives the wrong audio"
}

# mentions PATTERN COMMAND...
mentions() {
  local output
  output=$("${@:2}") || fail "${*:2}"
  grep -q "$1" <<<"$output"
}

sox -n -r 48000 -e float -b 32 "$work/in.wav" synth 0.2 sine 1000 vol 0.25
doubles "$2"
! mentions libX11 readelf -d "$2/polyharm.lv2/polyharm.so" ||
  fail "the audio plugin links Xlib"

meson setup "$work/build" "$source_dir" -Dbuildtype=plain -Dwerror=true \
  -Dcli=disabled -Dtests=disabled >/dev/null
bundle=$work/build/lv2/polyharm.lv2
for options in "disabled disabled" "disabled enabled" "enabled disabled"; do
  read -r ui inline <<<"$options"
  echo "ui $ui, inline_display $inline"
  meson configure "$work/build" "-Dui=$ui" "-Dinline_display=$inline"
  ninja -C "$work/build" >"$work/log" || fail "$(<"$work/log")"
  doubles "$work/build/lv2"

  has=()
  if [[ -e $bundle/polyharm_ui.so ]]; then has+=(window); fi
  if mentions X11UI cat "$bundle/manifest.ttl"; then has+=(X11UI); fi
  if mentions libcairo readelf -d "$bundle/polyharm.so"; then has+=(cairo); fi
  if mentions inlinedisplay cat "$bundle/manifest.ttl"; then has+=(inline); fi

  wanted=()
  if [[ $ui == enabled ]]; then wanted+=(window X11UI); fi
  if [[ $inline == enabled ]]; then wanted+=(cairo inline); fi
  [[ ${has[*]} == "${wanted[*]}" ]] ||
    fail "the bundle has '${has[*]}', not '${wanted[*]}'"
done
