#!/usr/bin/env bash
# Lists what host projects and scripts can rely on, one fact to a line.
#
#   interface.sh           prints the facts of the build in POLYHARM and LV2_PATH
#   interface.sh FILE...   fails unless that build still gives each line of FILE
set -euo pipefail
# shellcheck source=tests/support/common.sh
source "$SOURCE_ROOT/tests/support/common.sh"
need lv2info lv2apply jq sox
PATH=${POLYHARM%/*}:$PATH

ports() {
  lv2info "urn:polyharm:$1" | awk -v plugin="$1" '
    /^\tPort [0-9]+:/ { number = $2 + 0 }
    number == "" { next }
    /#(Input|Output)Port/ { sub(/.*#/, ""); direction = $0 }
    /#(Audio|Control)Port/ { sub(/.*#/, ""); type = $0 }
    $2 == "=" { choices[$1] }
    $1 == "Symbol:" {
      symbol = $2
      print "port", plugin, number, symbol, type, direction
      for (value in choices) print "choice", plugin, symbol, value
      split("", choices)
    }
    $1 == "Designation:" { print "designation", plugin, symbol, $2 }
    $1 == "Minimum:" { minimum = $2 + 0 }
    $1 == "Maximum:" { print "range", plugin, symbol, minimum, $2 + 0 }
    $1 == "Default:" { print "default", plugin, symbol, $2 + 0 }'
}

# The latency is where an impulse comes out.
latency() {
  printf '; Sample Rate %s\n0 0.5\n' "$1" | sox -t dat - -e float -b 32 impulse.wav pad 0 0.01
  lv2apply -i impulse.wav -o late.wav -c oversampling "$2" urn:polyharm:mono
  sox -V1 late.wav -t dat - | awk -v head="latency $1 Hz $2x" '
    !/^;/ { if ($2 > peak) { peak = $2; at = frame + 0 } ++frame }
    END { print head, at }'
}

# Carla lists presets by URI, and its projects store the position in that list.
presets() {
  grep -o 'urn:polyharm:preset#[^>]*' "$LV2_PATH/polyharm.lv2/manifest.ttl" |
    sort -u | awk '{ print "preset", NR - 1, $0 }'
}

options() {
  polyharm "$1" --help | awk -v command="$1" '/^  --/ {
    takes_value = substr($0, length($1) + 3, 2) ~ /^ [^ ]/
    print "option", command, $1, takes_value ? "value" : "flag"
    count = takes_value && $2 ~ /\|/ ? split($2, words, "|") : 0
    for (i = 1; i <= count; ++i) print "option", command, $1, words[i]
  }'
}

# report NAME ARGUMENT...: the exit status, the JSON's keys and the CSV's columns.
report() {
  local status=0
  polyharm "${@:2}" --json >report.json 2>/dev/null || status=$?
  echo "status $1 $status"
  jq -r --arg name "$1" 'paths as $path | getpath($path) as $value
    | "json \($name) \($path | map(strings // "[]") | join("."))" as $key
    | $key, ($value | values | "\($key) \(type)")' report.json
  { polyharm "${@:2}" --csv 2>/dev/null || true; } | awk -F, -v name="$1" '
    NR == 1 { for (i = 1; i <= NF; ++i) print "csv", name, i, $i }'
}

reports() {
  local curve=(--poly 'x + 0.1x^2 - 0.2x^3') sound=(--level -3 --seconds 0.5 --format float)
  polyharm tone "${sound[@]}" sine.wav
  polyharm tone --wave smpte "${sound[@]}" smpte.wav
  sox -R -n -r 48k -e float -b 32 noise.wav synth 0.5 whitenoise sinc -5k gain -n -3
  for name in sine smpte noise; do
    polyharm render "${curve[@]}" $name.wav $name-wet.wav
  done

  report predict predict "${curve[@]}" --lowpass 2 --cutoff 3k
  report predict-pulse predict --wave pulse --duty 0.3 --level -6 --bandpass 2
  report measure measure sine-wet.wav
  report measure-many measure sine-wet.wav missing.wav
  report compare compare "${curve[@]}"
  report compare-file compare "${curve[@]}" sine.wav
  report compare-outside compare --poly 'x + 0.5x^2' --level -3 --recorded sine-wet.wav
  report sweep sweep "${curve[@]}" --over level --steps 2
  report imd imd "${curve[@]}" --test ccif
  report imd-recorded imd "${curve[@]}" --level -3 --recorded smpte-wet.wav
  report design design --harmonic 2=-30
  report design-thd design "${curve[@]}" --thd 1%
  report fit fit --level -3 sine-wet.wav
  report fit-pair fit noise.wav noise-wet.wav
  report window window --roots -1,1
  report presets presets
  report presets-save presets "${curve[@]}" --save Mine
  report bad-usage predict --no-such-option
}

facts() {
  for plugin in mono stereo meter; do
    ports $plugin
  done
  for rate in 44100 48000 96000; do
    for factor in 1 2 4 8 16; do
      latency $rate $factor
    done
  done
  presets
  for command in $(polyharm --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]\+\) .*/\1/p'); do
    options "$command"
  done
  reports
}

facts >facts.txt
sort -u -o facts.txt facts.txt
if (($# == 0)); then
  # A key needs no line of its own where the next line gives its type too.
  tac facts.txt | awk '$1 != "json" || index(last, $0 " ") != 1; { last = $0 }' | tac
  exit
fi

lost=$(sort -u "$@" | comm -23 - facts.txt)
[[ -z $lost ]] || fail "this build no longer gives:"$'\n'"$lost"
echo "ok: $(cat "$@" | wc -l) facts"
