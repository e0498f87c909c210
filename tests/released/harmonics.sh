#!/usr/bin/env bash
# The harmonics of the factory presets, from the engine and from the prediction.
#
#   harmonics.sh           prints those of the build in POLYHARM and LV2_PATH
#   harmonics.sh FILE...   fails unless that build still gives each line of FILE
#
# A line is a JSON object. It has a preset's name and URI, the options for the
# tone, and the amplitudes of the first sixteen harmonics.
set -euo pipefail
# shellcheck source=tests/support/common.sh
source "$SOURCE_ROOT/tests/support/common.sh"
need jq

amplitudes='def amplitudes: [.harmonics[:16][].amplitude];'

record() {
  local name=$1 uri=$2 tone=("${@:3}")
  "$POLYHARM" compare --preset "$uri" "${tone[@]}" --json | jq -c "$amplitudes"'
    {$name, $uri, tone: $ARGS.positional,
     harmonics: .measured | amplitudes | map(. * 1e9 | round / 1e9)}' \
    --arg name "$name" --arg uri "$uri" --args -- "${tone[@]}"
}

# A preset with no tone of its own gets a sine 1 dB and 12 dB under the limit.
record_all() {
  local name file uri drive_db
  "$POLYHARM" presets --json | jq -r '.presets[] | [.name, .file] | @tsv' |
    while IFS=$'\t' read -r name file; do
      uri=$(grep -o 'urn:polyharm:preset#[^>]*' "$file")
      if [[ $uri == *#bench-* ]]; then
        record "$name" "$uri"
        continue
      fi
      drive_db=$("$POLYHARM" predict --preset "$uri" --json | jq '.path.drive_db | ceil')
      record "$name" "$uri" --level $((-1 - drive_db))
      record "$name" "$uri" --level $((-12 - drive_db)) --freq 3001 --rate 44100
    done
}

# The tolerance is 0.001 dB, plus -120 dBFS for the engine's rounding.
check() {
  local name uri tone
  { read -r name && read -r uri && read -r -a tone; } \
    < <(jq -r '.name, .uri, (.tone | join(" "))' <<<"$1")
  "$POLYHARM" compare --preset "$name" "${tone[@]}" --json >by-name.json
  "$POLYHARM" predict --preset "$uri" "${tone[@]}" --json >by-uri.json
  jq -se --argjson released "$1" "$amplitudes"'
    (.[0].measured, .[1].predicted | amplitudes) as $now
    | $released.harmonics | to_entries[]
    | if (.value - $now[.key] | fabs) <= 1e-6 + 1.2e-4 * .value then true
      else error("harmonic \(.key + 1) was \(.value), and is \($now[.key])") end' \
    by-name.json by-uri.json >/dev/null || fail "$name ${tone[*]} has changed"
  echo "ok: $name ${tone[*]}"
}

if (($# == 0)); then
  record_all
else
  cat "$@" | while read -r line; do
    check "$line"
  done
fi
