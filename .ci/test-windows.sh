#!/usr/bin/env bash
# Installs this checkout's wheel for the Windows Python of install-wine.sh, and runs pytest with that under Wine.
#   usage: test-windows.sh PYTHON PYTEST-ARGUMENT...
# PYTHON is this system's, and has pip.
set -euo pipefail
python=$1
shift
folder=${XDG_CACHE_HOME:-$HOME/.cache}/eigenword-wine
[ -f "$folder/python/python.exe" ] || { echo "run .ci/install-wine.sh first" >&2; exit 1; }
# Or else every process that a test starts would compile numpy again.
unset PYTHONDONTWRITEBYTECODE
export WINEPREFIX=$folder/prefix WINEDEBUG=-all
export WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe,winedbg.exe=;ucrtbase=n,b"

wheels=$(mktemp -d)
trap 'rm -rf "$wheels"; /usr/lib/wine/wineserver64 --kill || true' EXIT
HATCH_BUILD_NO_HOOKS=1 "$python" -m pip wheel --quiet --disable-pip-version-check --no-deps --wheel-dir "$wheels" .
# pip reads environment markers for the host, so what only Windows needs is named here.
"$python" -m pip install --quiet --disable-pip-version-check --no-compile --upgrade --only-binary=:all: \
  --platform win_amd64 --python-version 3.12 --target "$folder/python/Lib/site-packages" \
  "$wheels"/*.whl hypothesis pytest pytest-lsp pytest-xdist colorama

# Wine's Python needs pipes on all three streams.
true | /usr/lib/wine/wine64 "$folder/python/python.exe" -m pytest -p no:cacheprovider "$@" 2>&1 | cat
