#!/usr/bin/env bash
# Fits other projects' distortion, and prints how well each model predicts it.
# Fails if a smooth device is missed, a warning is missing, or the THD is wrong
# at a level where the fit says that it holds. An error in brackets is at a level
# that the fit does not claim.
#
# Usage: accuracy.sh POLYHARM [sox] [ffmpeg] [swh]
set -euo pipefail
export LC_ALL=C.UTF-8
export MALLOC_PERTURB_=255 # Fills with zeros: harmonicGen starts from uncleared memory

here=$(dirname "$(realpath "$0")")
polyharm=$(realpath "$1")
shift
families=${*:-sox ffmpeg swh}
work=$(mktemp -d)
trap 'rm -r -- "$work"' EXIT
cd "$work"

# play IN OUT FAMILY EFFECT [SETTING...]
play() {
  local in=$1 out=$2 family=$3 effect=$4 controls=()
  shift 4
  case $family in
  sox) sox -V1 -R "$in" "$out" "$effect" "$@" ;;
  ffmpeg) ffmpeg -nostdin -v error -y -i "$in" -af "$effect=$1" -c:a pcm_f32le "$out" ;;
  swh)
    for setting; do
      controls+=(-c "${setting%=*}" "${setting#*=}")
    done
    lv2apply -i "$in" -o "$out" "${controls[@]}" "http://plugin.org.uk/swh-plugins/$effect"
    ;;
  esac
}

# record LEVEL DEVICE...: the device's reply to a sine, in wet.wav
record() {
  [[ -f sine$1.wav ]] || "$polyharm" tone --level "$1" --seconds 1 --format float "sine$1.wav"
  play "sine$1.wav" wet.wav "${@:2}"
}

# Runs the command for its JSON, and shows what else it says only if it fails.
json() {
  "$polyharm" "$@" --json 2>errors.txt || { cat errors.txt >&2 && false; }
}

# device KIND FAMILY EFFECT [SETTING...]
device() {
  local kind=$1 sine pair ends level
  shift
  [[ " $families " == *" $1 "* ]] || return 0
  record -1 "$@"
  json fit --level -1 wet.wav >results.json
  play noise.wav wet.wav "$@"
  json fit noise.wav wet.wav >>results.json
  { read -ra sine && read -ra pair && read -ra ends; } < <(jq -rs '
    (.[] | "--cheby \(.cheby | join(",")) --drive \(.drive_db) --gain \(.gain_db)"),
    ([.[] | .valid_from_db, .valid_to_db | values] | unique | join(" "))' results.json)

  for level in -6 -12 "${ends[@]}"; do
    record "$level" "$@"
    echo "$level"
    json measure wet.wav
    json predict "${sine[@]}" --level "$level"
    json predict "${pair[@]}" --level "$level"
  done >>results.json
  jq -rs --arg kind "$kind" --arg name "$*" -f "$here/accuracy.jq" results.json | tee -a table.txt
}

sox -R -n -r 48000 -e float -b 32 noise.wav synth 0.5 whitenoise gain -n -1

echo "| Device | From | Degree | Residual | Holds, dBFS | THD at -6 | Error | THD at -12 | Error | Warns of |"
echo "| --- | --- | --- | --- | --- | --- | --- | --- | --- | --- |"
device smooth ffmpeg asoftclip type=tanh
device smooth ffmpeg asoftclip type=tanh:param=2
device smooth ffmpeg asoftclip type=tanh:oversample=4
device smooth ffmpeg asoftclip type=atan
device smooth ffmpeg asoftclip type=exp
device smooth ffmpeg asoftclip type=quintic
device corner ffmpeg asoftclip type=hard:threshold=0.4
device memory ffmpeg acompressor attack=1:release=10
device smooth sox contrast 50
device smooth sox overdrive 1 0
device sharp sox overdrive 1 20
device corner sox overdrive 5 20
device corner sox overdrive 20 20
device memory sox compand 0.005,0.05 -60,-60,-20,-20,0,-10
device smooth swh valve q_p=0.8 dist_p=0.2
device sharp swh valve q_p=0.5 dist_p=0.5
device corner swh valve q_p=0.5 dist_p=1
device smooth swh harmonicGen mag_2=0.1 mag_3=0.05 mag_5=0.02
device smooth swh sinusWavewrapper wrap=0.5
device smooth swh foldover drive_p=0.2 push=0.2
device corner swh foverdrive drive=2
device corner swh diode mode=0.5
device corner swh crossoverDist amp=0.02 smooth=0.5
device memory swh valveRect sag=0.5 dist_p=0.5

[[ -s table.txt ]] && ! grep -q ^FAILED table.txt
