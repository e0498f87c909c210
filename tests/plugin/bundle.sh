#!/usr/bin/env bash
# The bundle's files: valid Turtle, one export, and no lazy symbol.
set -euo pipefail
# shellcheck source=tests/support/common.sh
source "$SOURCE_ROOT/tests/support/common.sh"
need lv2_validate sord_validate nm readelf

bundle=$LV2_PATH/polyharm.lv2

report=$(lv2_validate "$bundle"/*.ttl 2>&1) || fail "$report"
[[ $report == *"Found 0 errors"* ]] || fail "$report"

# Some linkers add the first three, and ASan the rest.
exports=$(nm -D --defined-only "$bundle/polyharm.so" |
  awk '$3 !~ /^(__bss_start|_edata|_end|__odr_asan.*)$/ { print $3 }')
[[ $exports == lv2_descriptor ]] || fail "polyharm.so exports: $exports"

# A lazy symbol would be looked up, under a lock, on the audio thread.
[[ $(readelf -d "$bundle/polyharm.so") == *NOW* ]] || fail "symbols bind lazily"
