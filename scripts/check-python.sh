#!/bin/sh
# Lints all Python code, builds the wheel, and tests it as installed, outside the checkout.
# The tools come from conda-forge, unless RESOLVENT_PYTHON names an interpreter that has them.
set -eu
cd "$(dirname "$0")/.."
root=$PWD
export PIP_ROOT_USER_ACTION=ignore
scratch=$(mktemp -d)
trap 'wait; rm -rf "$scratch"' EXIT

python=${RESOLVENT_PYTHON:-$root/build/python-tools/bin/python}
if [ -z "${RESOLVENT_PYTHON:-}" ] && [ ! -x "$python" ]; then
  if ! conda=$(command -v micromamba || command -v mamba || command -v conda); then
    echo "This needs micromamba, mamba or conda; or set RESOLVENT_PYTHON" >&2
    exit 2
  fi
  "$conda" create -q -y -p "$root/build/python-tools" --override-channels -c conda-forge \
    kwant "ase>=3.23" numpy scipy tqdm pytest ruff mypy pip setuptools wheel nbclient ipykernel
fi
pip() { "$python" -m pip --quiet --disable-pip-version-check "$@" --no-index --no-deps --no-build-isolation; }

"$python" -m ruff check .
"$python" -m ruff format --check --exclude "*.md" .
(cd python && "$python" -m mypy)

# This builds the last commit from nothing, so it runs beside the rest.
(
  cd "$scratch"
  pip install --target from-git "git+file://$root#subdirectory=python"
  PYTHONPATH=from-git "$python" -c '
import resolvent
assert "from-git" in resolvent.__file__ and resolvent.info().backend == "native"
assert resolvent.count_below([[0, 1], [1, 0]], 0).count == 1'
) >"$scratch/git.log" 2>&1 &
from_git=$!

PYTHON=$python node scripts/check-ase.js

pip wheel --wheel-dir "$scratch" ./python
rm -rf python/build python/src/resolvent.egg-info
cd "$scratch"
pip install --target from-wheel resolvent-*.whl
# Its tests would be skipped without it.
"$python" -c "import kwant" 2>/dev/null || { echo "$python lacks Kwant" >&2 && exit 2; }
# Tests that lack one of these would be skipped.
"$python" -c "import ase, kwant, nbclient, nbformat"
PYTHONPATH=$scratch/from-wheel "$python" -m pytest -q -rs -p no:cacheprovider "$root/python/tests"

wait "$from_git" || { cat git.log && exit 1; }
echo "ok     pip installs from a wheel and from a git URL"
