#!/usr/bin/env bash
# Installs the last commit from its tarball and from a clone, removes the source,
# and tries what is left.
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
  for file in "$1/share/man/man1/polyharm.1" \
    "$1/share/bash-completion/completions/polyharm" "$2/polyharm.lv2/manifest.ttl"; do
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
  rm tone.wav wet.wav
}

echo "From a clone, with ./run install"
quietly git clone "file://$top" clone
quietly clone/run install
quietly meson dist -C clone/build-install --no-tests
tar -xf clone/build-install/meson-dist/polyharm-*.tar.xz
rm -rf clone
try "$HOME/.local" "$HOME/.lv2"
rm -rf "$HOME/.local" "$HOME/.lv2"

echo "From the tarball, with plain Meson and DESTDIR"
quietly meson setup build polyharm-*/ "--prefix=$work/prefix"
DESTDIR=$work/stage quietly meson install -C build
[[ ! -e prefix ]] || fail "DESTDIR was ignored"
mv "stage$work/prefix" prefix
[[ -z $(find stage -type f) ]] || fail "files went outside the prefix"
rm -rf build polyharm-*/
try "$work/prefix" "$work/prefix/lib/lv2"

echo "2 passed, 0 failed"
