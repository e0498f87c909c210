#!/usr/bin/env bash
# Headless Ardour reopens a released session, runs all three plugins, and trades
# presets and an export with the command. ardour.lua runs inside Ardour.
set -euo pipefail
# shellcheck source=tests/support/common.sh
source "$SOURCE_ROOT/tests/support/common.sh"
need lv2info jq

# The program's name and its folder of settings carry the major version.
ardour=$(compgen -c ardour | grep -E '^ardour[0-9]+-lua$' | sort -V | tail -n 1) ||
  fail "Ardour is not installed"
mkdir -p "$XDG_CONFIG_HOME/${ardour%-lua}" "$XDG_CACHE_HOME"
cat >"$XDG_CONFIG_HOME/${ardour%-lua}/config" <<'END'
<?xml version="1.0" encoding="UTF-8"?>
<Ardour><Config>
<Option name="try-autostart-engine" value="1"/>
<Option name="discover-plugins-on-start" value="0"/>
<Option name="cpu-dma-latency" value="-1"/>
<Option name="hide-dummy-backend" value="0"/>
</Config><Metadata/><ControlProtocols/></Ardour>
END

# Ardour 7.3's AVX-512 mixer writes past the end of an export's buffer, and
# corrupts the heap. These are its flags for everything up to AVX and FMA.
if grep -qw avx512f /proc/cpuinfo; then
  export ARDOUR_FPU_FLAGS=95
fi

export LV2_PATH=$LV2_PATH:$HOME/.lv2:/usr/lib/lv2
export SAVED_NAME='Bob'\''s "röhre" <1> \ 50%'
"$POLYHARM" presets --poly 'x + 0.00004x^2' --drive 6 --save "$SAVED_NAME"
"$POLYHARM" design --harmonic 2=-30 --save Designed
"$POLYHARM" design --harmonic 2=-30 --save Unwanted
cp -r "$SOURCE_ROOT/tests/released/0.2/command.lv2" .lv2/polyharm-Upgraded.lv2
sed -i 's/rdfs:label .*/rdfs:label "Upgraded" ;/' .lv2/polyharm-Upgraded.lv2/*.ttl
"$POLYHARM" presets --upgrade >/dev/null
for kind in mono stereo meter; do
  export "SYMBOLS_$kind=$(port_symbols "urn:polyharm:$kind")"
done
mkdir released
cp "$SOURCE_ROOT/tests/released/0.2/session.ardour" released

status=0
timeout 600 "$ardour" "$SOURCE_ROOT/tests/plugin/hosts/ardour.lua" "$HOME" \
  >log 2>&1 </dev/null || status=$?
cat log
((status == 0)) || fail "Ardour ended with status $status"
grep -q '^RESULT ok' log || fail "see Ardour's output above"

# assert_json FILTER POLYHARM_ARGUMENT...
assert_json() {
  "$POLYHARM" "${@:2}" --json >result.json || fail "polyharm ${*:2}"
  jq -e "$1" result.json >/dev/null || fail "polyharm ${*:2}: not $1: $(<result.json)"
  echo "ok: polyharm ${*:2}"
}

# Ardour saved x - 0.25x³, whose harmonics at full scale are 13/16 and 1/16.
for preset in Designed 'Made in Ardour' .lv2/Polyharm_Mono_*.lv2{,/[A-Z]*.ttl}; do
  assert_json '.ideal.thd_percent - 100 / 13 | fabs < 1e-9' predict --preset "$preset"
done

assert_json 'any(.presets[]; .name == "Unwanted" or .name == "Upgraded") | not' presets

assert_json '.pass and (.measured.thd_percent - 7.8559 | fabs < 0.001)' \
  compare --preset 'Bench: ETAP example' --tolerance 0.01 --recorded export/*.wav
