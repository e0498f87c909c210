#!/usr/bin/env bash
# Sends a tone through every distortion plugin of Debian's swh, Calf, Zam and
# guitarix packages, and checks one reply against another host's.
set -euo pipefail
# shellcheck source=tests/support/common.sh
source "$SOURCE_ROOT/tests/support/common.sh"
need sox sordi lv2apply jq
export LV2_PATH=/usr/lib/lv2

distortion_plugins() {
  local file
  find "$LV2_PATH" -path "$LV2_PATH/$1.lv2/*.ttl" \
    -exec grep -lE '(Distortion|Waveshaper)Plugin' {} + |
    while read -r file; do sordi -o ntriples "$file"; done |
    sed -nE 's/^<(.*)> <.*#type> <.*#(Distortion|Waveshaper)Plugin> \.$/\1/p' | sort -u
}

sox -n -r 48k -e float in.wav synth 1 sine 997 vol 0.5
for bundles in '*-swh' calf 'Za*' 'gx*'; do
  uris=$(distortion_plugins "$bundles")
  [[ -n $uris ]] || fail "$bundles.lv2 has no distortion plugin"
  for uri in $uris; do
    "$SEND" --lv2 "$uri" in.wav out.wav >/dev/null 2>log || fail "$(cat log)"
  done
  echo "ok: $(wc -w <<<"$uris") plugins in $bundles.lv2"
done

thd_db() {
  "$POLYHARM" measure --json --start 0.5 --seconds 0.4 "$1" | jq -e .measured.thd_db
}

screamer='http://guitarix.sourceforge.net/plugins/gxts9#ts9sim'
"$SEND" --lv2 GxTubeScreamer --set fslider2_=0.9 in.wav out.wav
lv2apply -i in.wav -o other.wav -c fslider2_ 0.9 "$screamer"
jq -ne "$(thd_db out.wav) - $(thd_db other.wav) | fabs < 0.01" >/dev/null ||
  fail "the THD of GxTubeScreamer differs from that in lv2apply"
