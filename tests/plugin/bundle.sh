#!/usr/bin/env bash
# The bundle's files: valid Turtle, one export, and the ports that were released.
set -euo pipefail
# shellcheck source=tests/plugin/common.sh
source "$SOURCE_ROOT/tests/plugin/common.sh"
need lv2_validate sord_validate lv2info nm readelf

bundle=$LV2_PATH/polyharm.lv2

report=$(lv2_validate "$bundle"/*.ttl 2>&1) || fail "$report"
[[ $report == *"Found 0 errors"* ]] || fail "$report"

# Some linkers add the first three, and ASan the rest.
exports=$(nm -D --defined-only "$bundle/polyharm.so" |
  awk '$3 !~ /^(__bss_start|_edata|_end|__odr_asan.*)$/ { print $3 }')
[[ $exports == lv2_descriptor ]] || fail "polyharm.so exports: $exports"

# A lazy symbol would be looked up, under a lock, on the audio thread.
[[ $(readelf -d "$bundle/polyharm.so") == *NOW* ]] || fail "symbols bind lazily"

# Sessions store these. New ports may follow them.
while read -r uri released; do
  [[ "$(port_symbols "$uri") " == "$released "* ]] ||
    fail "$uri has lost, renamed or moved a released port"
done <"$SOURCE_ROOT/tests/plugin/saved/0.2/ports.txt"
