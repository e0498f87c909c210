#!/usr/bin/env bash
# Plays the window in jalv with a real pointer and keyboard, under Xvfb.
# Usage: LV2_PATH=BUILD/lv2 jalv.sh LOCATE_PROGRAM
set -euo pipefail

locate=$(realpath "$1")
work=$(mktemp -d)
started=()
declare -A frame window size process
export HOME=$work LC_ALL=C.UTF-8 NO_AT_BRIDGE=1 GDK_BACKEND=x11
export DBUS_SESSION_BUS_ADDRESS=disabled: GSETTINGS_BACKEND=memory
export JACK_DEFAULT_SERVER=polyharm-window-$$ JACK_NO_START_SERVER=1
export JACK_NO_AUDIO_RESERVATION=1

is_running() {
  kill -0 "$1" 2>/dev/null
}

# jalv ignores a polite signal while it shows a dialog.
stop() {
  local deadline=$((SECONDS + 5))
  kill "$1" 2>/dev/null || return 0
  while is_running "$1" && ((SECONDS < deadline)); do
    sleep 0.1
  done
  kill -KILL "$1" 2>/dev/null || true
}

finish() {
  local i
  for ((i = ${#started[@]} - 1; i >= 0; i--)); do
    stop "${started[i]}"
  done
  rm -rf "$work"
}
trap finish EXIT

fail() {
  echo "FAIL: $*" >&2
  tail -n 60 "$work"/*.log >&2
  exit 1
}

# await COMMAND...
await() {
  local deadline=$((SECONDS + 90))
  until "$@"; do
    ((SECONDS < deadline)) || fail "never true: $*"
    sleep 0.1
  done
}

# near VALUE EXPECTED TOLERANCE
near() {
  awk -v v="$1" -v e="$2" -v t="$3" \
    'BEGIN { exit !(v != "" && v - e <= t && e - v <= t) }'
}

# reading HOST SYMBOL: the last whole line that jalv has printed for an output
reading() {
  tail -n 200 "$work/$1.log" | sed '$d' |
    awk -v s="$2" '$1 == s { v = $3 } END { print v }'
}

# reads HOST SYMBOL EXPECTED [TOLERANCE]
reads() {
  near "$(reading "$1" "$2")" "$3" "${4:-0.01}"
}

find_frame() {
  frame[$1]=$(xdotool search --onlyvisible --all --pid "${process[$1]}" --name Polyharm)
}

# open_host HOST X JALV_OPTION...
open_host() {
  local host=$1 x=$2 line
  shift 2
  stdbuf -oL jalv.gtk3 --print-controls --jack-name "$host" "$@" \
    urn:polyharm:mono >"$work/$host.log" 2>&1 &
  started+=($!)
  process[$host]=$!
  await find_frame "$host"
  xdotool windowmove "${frame[$host]}" "$x" 0
  await reads "$host" locked 1

  line=$(xwininfo -tree -id "${frame[$host]}" | grep '"Polyharm"') ||
    fail "jalv has not embedded the window"
  window[$host]=$(awk '{ print $1 }' <<<"$line")
  size[$host]=$(sed -E 's/.* ([0-9]+)x([0-9]+)\+.*/\1 \2/' <<<"$line")
  [[ ${size[$host]} == "1120 620" ]] || fail "it opened at ${size[$host]}"
}

# point HOST WHAT...: the arguments are those of locate.c
point() {
  local x y
  read -r x y < <("$locate" "${size[$1]% *}" "${size[$1]#* }" "${@:2}")
  xdotool mousemove --window "${window[$1]}" "$x" "$y"
}

# press HOST BUTTON
press() {
  point "$1" button "$2"
  xdotool click 1
}

# drag HOST FROM TO: each place is the words that `point` takes
drag() {
  local from to
  read -ra from <<<"$2"
  read -ra to <<<"$3"
  point "$1" "${from[@]}"
  xdotool mousedown 1
  point "$1" "${to[@]}"
  xdotool mouseup 1
}

has_focus() {
  (($(xdotool getwindowfocus -f) == $1))
}

# enter HOST SYMBOL TEXT
enter() {
  point "$1" control "$2"
  xdotool click 3
  await has_focus "${window[$1]}"
  xdotool type -- "$3"
  xdotool key Return
}

find_dialog() {
  dialog=$(xdotool search --onlyvisible --name 'Save State')
}

# The dialog drops a Return that comes while it is still looking up the name.
confirm() {
  grep -qs pset:Preset "$1/manifest.ttl" && return
  if find_dialog; then
    xdotool key Return
    sleep 0.5
  fi
  return 1
}

has_ended() {
  ! is_running "${process[$1]}"
}

# save HOST: lists the host's own input ports in HOST.ports. The shortcut is
# pressed in the plugin's window, which has to pass it on.
save() {
  xdotool windowfocus --sync "${window[$1]}" key ctrl+s
  await find_dialog
  xdotool windowfocus --sync "$dialog" type "$work/$1"
  await confirm "$work/$1"
  awk '$1 == "lv2:symbol" { s = $2 } $1 == "pset:value" { print s, $2 }' \
    "$work/$1/state.ttl" | tr -d '"' >"$work/$1.ports"
}

# port HOST SYMBOL
port() {
  awk -v s="$2" '$1 == s { print $2 }' "$work/$1.ports"
}

for tool in Xvfb jackd jack_wait jalv.gtk3 xdotool xwininfo; do
  command -v "$tool" >/dev/null || { echo "FAIL: $tool is missing" >&2 && exit 1; }
done

Xvfb -displayfd 9 -screen 0 2400x900x24 -nolisten tcp -noreset \
  9>"$work/display" >"$work/xvfb.log" 2>&1 &
started+=($!)
jackd -n "$JACK_DEFAULT_SERVER" -r -t 10000 -d dummy -r 48000 -p 2048 \
  >"$work/jack.log" 2>&1 &
started+=($!)
await test -s "$work/display"
DISPLAY=:$(<"$work/display")
export DISPLAY
jack_wait -w -t 90 >/dev/null 2>&1 || fail "jackd did not start"

echo "Two windows open"
open_host one 0 -c source=1 -c tone_level=-6 -c c2=0.123457
open_host two 1200 -c source=1
second=$(reading one pred_h2)

echo "A drag sets H3, to within a pixel, and leaves H1 and H2"
drag one 'bar 3 -100' 'bar 3 -40'
await reads one pred_h3 -40 0.5
third=$(reading one pred_h3)
await reads one meas_h3 "$third"
await reads one meas_h1 -6
await reads one meas_h2 "$second"

echo "A typed 0.2x² makes H2 0.1 A² in the other window alone"
point two formula
xdotool click 1
await has_focus "${window[two]}"
xdotool type -- 'x + 0.2x^2'
xdotool key Return
await reads two meas_h2 -44
reads one pred_h2 "$second" || fail "the first plugin changed too"

echo "Undo takes it back, and Ctrl+Shift+Z brings it again"
press two Undo
await reads two pred_h2 -200
xdotool key ctrl+shift+z
await reads two meas_h2 -44

echo "On side B, the curve is dragged to 0.2 at the tone's peak"
press two B
press two Reset
drag two 'curve 0.251 0.251' 'curve 0.251 0.2'
await reads two meas_h1 -14 0.6
press two A
await reads two meas_h1 -12

echo "A right click cancels typing, and sin(x) makes H1 2 J1(A)"
press two B
point two formula
xdotool click 1 type '0.1x'
xdotool click 3 click 1 type 'sin(x)'
xdotool key Return
await reads two meas_h1 -12.069
press two Undo
await reads two meas_h1 -14 0.6
press two A
await reads two meas_h1 -12

echo "A bell of the post EQ is dragged to -10 dB at the tone's frequency"
press two EQ
drag two 'eq 1 997 0' 'eq 1 997 -10'
await reads two meas_h1 -22 0.3

echo "One of the pre EQ is dragged to +4 dB"
drag two 'eq 0 997 0' 'eq 0 997 4'
await reads two meas_h1 -18 0.5

echo "A typed gain moves every harmonic"
enter one gain -3.25
await reads one meas_h1 -9.25

echo "The host holds the values: H3 is c3 A³/4, at A = -6 dBFS"
save one
near "$(port one gain)" -3.25 0 || fail "gain is $(port one gain)"
c3=$(awk -v h="$third" 'BEGIN { print -4 * 10 ^ ((h + 18) / 20) }')
near "$(port one c3)" "$c3" 0.0002 || fail "c3 is $(port one c3), not $c3"

echo "It closes cleanly, and reopens with nothing altered"
xdotool windowfocus --sync "${window[one]}" key ctrl+q
await has_ended one
wait "${process[one]}" || fail "jalv ended with status $?"
open_host again 0 --load "$work/one"
await reads again meas_h1 -9.25
point again bar 5 -60
save again
diff "$work/one.ports" "$work/again.ports" || fail "reopening altered a port"
