#!/bin/sh
# Runs the notebooks and the plain script at small sizes, and checks what they print.
set -eu
cd "$(dirname "$0")/.."

if ! python3 -c "import nbclient" 2>/dev/null && ! /usr/bin/python3 -c "import nbclient" 2>/dev/null; then
  [ "$(id -u)" = 0 ] && as_root= || as_root=sudo
  $as_root apt-get update -qq
  $as_root apt-get -o DPkg::Lock::Timeout=600 install -qq -y --no-install-recommends python3-nbclient
fi

fresh=$(mktemp -d)
trap 'rm -rf "$fresh"' EXIT
examples/notebooks/run.sh "$fresh"
node examples/paper/tables.js >"$fresh/tables.md"
node scripts/check-paper-tables.js examples/notebooks "$fresh" "$fresh/tables.md"
