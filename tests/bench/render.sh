#!/usr/bin/env bash
# Times `polyharm render` beside `sox overdrive` on ten minutes of stereo.
# Usage: render.sh POLYHARM
set -euo pipefail
polyharm=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The best wall time of three, in seconds.
best() {
  local TIMEFORMAT=%R
  for _ in 1 2 3; do
    rm -f "$work/out.wav"
    { time "$@" >/dev/null 2>&1; } 2>&1
  done | sort -n | head -n 1
}

sox -n -r 48000 -b 24 -c 2 "$work/in.wav" synth 600 sine 997 sine 1499 gain -3
curve=0,0.8,.01,.01,.01,.01,.01,.01,.01,.01,.01,.01,.01,.01,.01,.01,.01
ours=$(best "$polyharm" render --cheby "$curve" "$work/in.wav" "$work/out.wav")
theirs=$(best sox "$work/in.wav" "$work/out.wav" overdrive)

printf '\nTen minutes of 24-bit stereo at 48 kHz, the best of three\n\n'
printf '| command | seconds |\n| --- | --- |\n'
printf '| polyharm render, degree 16, 8x | %s |\n' "$ours"
printf '| sox overdrive | %s |\n' "$theirs"
