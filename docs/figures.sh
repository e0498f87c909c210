#!/usr/bin/env bash
# Runs the commands of modelling.md and the README's plot, and keeps the pictures.
# Usage: figures.sh POLYHARM
set -euo pipefail
docs=$(dirname "$(realpath "$0")")
PATH=$(dirname "$(realpath "$1")"):$PATH
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export HOME=$work LC_ALL=C.UTF-8

awk '/^```/ { inside = $0 == "```sh"; next } inside' "$docs/modelling.md" >commands
grep -e '--plot compare.png' "$docs/../README.md" >>commands
bash -ev commands
cp fit.png sweep.png imd.png compare.png "$docs/images/"
