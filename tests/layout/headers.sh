#!/usr/bin/env bash
# All headers compile together, so no name means two things.
# Usage: headers.sh BUILD_FOLDER COMPILER...
set -euo pipefail
cd "$SOURCE_ROOT"

# The libraries' headers are wherever the build found them.
mapfile -t flags < <(grep -oE -- ' -(isystem/|Dkiss|D_XOPEN)[^ ]+' "$1/compile_commands.json" |
  sort -u | cut -c2-)

# The kernels' headers are private, and compiled once for each instruction set.
find core plugin cli -name '*.h' -not -path 'core/dsp/kernels/*' -printf '#include "%p"\n' |
  sort | "${@:2}" -std=c11 -Wall -Wredundant-decls -Werror -fsyntax-only -I. "${flags[@]}" -xc -
