# shellcheck shell=bash
# What the shell tests share. Sourcing it enters a scratch folder that is HOME.

fail() {
  echo "FAIL: $*" >&2
  exit 1
}

need() {
  local program
  for program in "$@"; do
    command -v "$program" >/dev/null || fail "$program is not installed"
  done
}

# Prints a plugin's port symbols on one line, in the order of their indices.
port_symbols() {
  lv2info "$1" | awk '$1 == "Symbol:" { printf "%s%s", gap, $2; gap = " " } END { print "" }'
}

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch" || exit
export HOME=$scratch LC_ALL=C.UTF-8
export XDG_CONFIG_HOME=$HOME/.config XDG_CACHE_HOME=$HOME/.cache
