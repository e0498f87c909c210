#!/bin/sh
# Usage: assemble.sh BUNDLE STAMP FILE...
# Gathers the bundle in the build folder, which Meson cannot do by itself.

set -eu
bundle=$1
stamp=$2
shift 2

# New files, not overwritten ones: a running host may have the old ones mapped.
rm -rf "$bundle"
mkdir -p "$bundle"
cp "$@" "$bundle"
touch "$stamp"
