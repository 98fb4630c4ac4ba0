#!/bin/sh
# Runs the notebooks and saves them with their outputs: in place, or in the folder given.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
destination=$here
export NOTEBOOK_SIZE=small

for argument; do
  case $argument in
    --full) NOTEBOOK_SIZE=full ;;
    -*) echo "usage: $0 [--full] [FOLDER]" >&2 && exit 2 ;;
    *) destination=$argument ;;
  esac
done

# Debian's packages belong to its own Python, which need not be the first on the path.
for python in python3 /usr/bin/python3 ""; do
  if [ -z "$python" ]; then
    echo "The notebooks need nbclient: apt-get install python3-nbclient, or pip install nbclient" >&2
    exit 2
  fi
  "$python" -c "import nbclient" 2>/dev/null && break
done

node "$here/../../scripts/build.js"
installed=$here/node_modules/.package-lock.json
if [ ! -e "$installed" ] || [ "$here/package-lock.json" -nt "$installed" ]; then
  (cd "$here" && npm ci --include=dev --no-audit --no-fund >&2)
fi
exec "$python" "$here/execute.py" "$destination"
