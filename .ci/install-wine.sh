#!/usr/bin/env bash
# Installs Wine and conda-forge's Windows Python, for `make test-windows`.
# Needs Debian on x86-64, root and micromamba. Safe to run again.
set -euo pipefail
source "$(dirname "$0")/apt.sh"
folder=${XDG_CACHE_HOME:-$HOME/.cache}/eigenword-wine
mkdir -p "$folder"

apt_install wine64
if [ ! -f "$folder/python/python.exe" ]; then
  command -v micromamba > /dev/null || { echo "the Windows Python is installed with micromamba" >&2; exit 1; }
  micromamba create --quiet --yes --prefix "$folder/python" --platform win-64 --channel conda-forge python=3.12
fi
# Wine 8 crashes on its queries, and Python's `platform` does without it.
rm -f "$folder/python/DLLs/_wmi.pyd"
