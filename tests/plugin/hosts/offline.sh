#!/usr/bin/env bash
# lv2apply, lv2file and ffmpeg give the samples of polyharm render, bit for bit.
set -euo pipefail
# shellcheck source=tests/support/common.sh
source "$SOURCE_ROOT/tests/support/common.sh"
need lv2apply lv2file ffmpeg

# The hosts look up port classes in the specification's own bundles.
export LV2_PATH=$LV2_PATH:/usr/lib/lv2

quiet_ffmpeg() {
  ffmpeg -nostdin -loglevel error -y "$@"
}

# synthesise FILE RATE EXPRESSION
synthesise() {
  quiet_ffmpeg -f lavfi -i "aevalsrc='$3':s=$2:d=1" -c:a pcm_f32le "$1"
}

to_raw() {
  quiet_ffmpeg -i "$1.wav" -f f32le "$1.raw"
}

# Each takes URI SYMBOL=VALUE..., and turns in.wav into host.wav.

with_lv2apply() {
  local options=() setting
  for setting in "${@:2}"; do
    options+=(-c "${setting%=*}" "${setting#*=}")
  done
  lv2apply -i in.wav -o host.wav "${options[@]}" "$1"
}

with_lv2file() {
  local options=() setting
  for setting in "${@:2}"; do
    options+=(-p "${setting/=/:}")
  done
  lv2file --ignore-clipping -i in.wav -o host.wav "${options[@]}" "$1" >lv2file.log
}

with_ffmpeg() {
  local IFS='|'
  quiet_ffmpeg -i in.wav -af "lv2=p=${1//:/\\\\:}:c=${*:2}" -c:a pcm_f32le host.wav
}

# Prints the frame at which an impulse leaves the bypassed plugin.
latency_at() {
  synthesise in.wav "$1" 'eq(n,0)'
  with_lv2apply urn:polyharm:mono enabled=0
  to_raw host
  od -An -v -w4 -tf4 host.raw | awk '$1 == 1 { print NR - 1 }'
}

# assert_same NAME DELAY_IN_BYTES: host.wav is expected.raw, delayed.
assert_same() {
  local size
  to_raw host
  size=$(stat -c %s expected.raw)
  (($(stat -c %s host.raw) == size)) || fail "$1 changed the length"
  cmp -n $((size - $2)) -i "0:$2" expected.raw host.raw || fail "$1 gives other samples"
  echo "ok: $1"
  rm host.wav
}

# check KIND RATE 'SYMBOL=VALUE...' RENDER_OPTION...
check() {
  local kind=$1 rate=$2 settings host signal delay
  read -ra settings <<<"$3"
  signal='0.5*sin(2*PI*t*(100+4000*t))+0.3*random(0)'
  delay=$((4 * $(latency_at "$rate")))
  ((delay > 0)) || fail "no latency at $rate Hz"
  if [[ $kind == stereo ]]; then
    signal+='|0.9*sin(2*PI*311*t)'
    delay=$((2 * delay))
  fi

  synthesise in.wav "$rate" "$signal"
  if [[ $kind == meter ]]; then
    delay=0
    cp in.wav expected.wav
  else
    "$POLYHARM" render "${@:4}" in.wav expected.wav
  fi
  to_raw expected
  for host in lv2apply lv2file ffmpeg; do
    "with_$host" "urn:polyharm:$kind" "${settings[@]}"
    assert_same "$host, $kind, $rate Hz" "$delay"
  done
}

check mono 48000 'c1=1.4214 c3=-0.7409 c5=0.3313 gain=-3' \
  --poly 0,1.4214,0,-0.7409,0,0.3313 --gain -3
check stereo 44100 \
  'basis=1 c2=0.1 c7=-0.05 drive=4.5 oversampling=4 filter=1 filter_order=5 filter_freq=3000 mix=0.7 gain=-6' \
  --cheby 0,1,0.1,0,0,0,0,-0.05 --drive 4.5 --oversampling 4 --lowpass 5 \
  --cutoff 3000 --mix 0.7 --gain -6
check mono 96000 'c2=0.25 dc_block=0 filter=2 filter_q=0.7 filter_freq=900' \
  --poly 'x + 0.25x^2' --no-dc-block --bandpass 0.7 --cutoff 900
check meter 48000 'fundamental=0'

# Of the three, only lv2file loads presets.
delay=$((4 * $(latency_at 48000)))
synthesise in.wav 48000 '0.8*sin(2*PI*440*t)'
"$POLYHARM" render --preset Valve in.wav expected.wav
to_raw expected
lv2file --ignore-clipping -i in.wav -o host.wav -P Valve urn:polyharm:mono >lv2file.log
assert_same "lv2file with a preset" "$delay"
