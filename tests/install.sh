#!/usr/bin/env bash
# Installs the last commit from a clone, and builds its Debian package from a
# tarball. Each is tried in a scratch folder, with the source gone.
set -euo pipefail
top=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export HOME=$work/home
mkdir "$HOME"
unset LV2_PATH

fail() {
  echo "install test: $*" >&2
  exit 1
}

quietly() {
  "$@" >"$work/log" 2>&1 || fail "$* failed: $(cat "$work/log")"
}

# try PREFIX LV2_FOLDER
try() {
  local polyharm=$1/bin/polyharm file
  for file in "$1"/share/man/man1/polyharm.1* \
    "$1/share/bash-completion/completions/polyharm" "$2/polyharm.lv2/manifest.ttl" \
    "$1"/share/metainfo/*.metainfo.xml; do
    [[ -s $file ]] || fail "$file was not installed"
  done

  # x - x³/4 at full scale has harmonics of 13/16 and 1/16.
  local right='(.measured.thd_percent - 100 / 13 | fabs) < 0.001'
  "$polyharm" compare --poly 0,1,0,-0.25 --json | jq -e "$right" >/dev/null ||
    fail "compare is wrong in $1"
  quietly "$polyharm" compare --preset "Soft clip"

  quietly "$polyharm" tone --format float tone.wav
  LV2_PATH=$2 quietly lv2apply -i tone.wav -o wet.wav -c c3 -0.25 urn:polyharm:mono
  "$polyharm" measure --json wet.wav | jq -e "$right" >/dev/null ||
    fail "the plugin in $2 is wrong"

  quietly "$polyharm" render --poly 0,1,0,-0.25 tone.wav wet.wav
  "$polyharm" fit --level 0 wet.wav --json | jq -e '.residual_db < -100' >/dev/null ||
    fail "render or fit is wrong in $1"
  rm tone.wav wet.wav
}

echo "From a clone, with ./run install"
quietly git clone "file://$top" clone
quietly clone/run install
quietly clone/run demo
! grep -i warning log || fail "the demo warns"
[[ -s clone/build/demo/compare.png ]] || fail "the demo drew no picture"
quietly meson dist -C clone/build-install --no-tests
tar -xf clone/build-install/meson-dist/polyharm-*.tar.xz
rm -rf clone
try "$HOME/.local" "$HOME/.lv2"
rm -rf "$HOME/.local" "$HOME/.lv2"

echo "From the tarball, with ./run deb"
quietly polyharm-*/run deb
mv polyharm-*/build/*.deb polyharm.deb
rm -rf polyharm-*/
quietly lintian --fail-on error polyharm.deb
dpkg-deb --extract polyharm.deb root
[[ $(ls root) == usr ]] || fail "the package has files outside /usr"
try "$work/root/usr" "$work/root/usr/lib/lv2"
quietly appstreamcli validate --no-net root/usr/share/metainfo/*.xml

echo "2 passed, 0 failed"
