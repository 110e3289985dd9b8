#!/usr/bin/env bash
# Install what tests/neovim needs: Neovim 0.12 from conda-forge, as DIR/bin/nvim. Debian bookworm's own is 0.7,
# which is older than the set-up in docs/editors.md. Needs micromamba, mamba or conda. Safe to run again.
#   usage: install-neovim.sh [DIR]
# DIR defaults to $EIGENWORD_NEOVIM_DIR, or else ~/.cache/eigenword-neovim, which is where the test looks.
set -euo pipefail
dir=${1:-${EIGENWORD_NEOVIM_DIR:-$HOME/.cache/eigenword-neovim}}

if ! "$dir/bin/nvim" --version > /dev/null 2>&1; then
  if ! installer=$(command -v micromamba || command -v mamba || command -v conda); then
    echo "install-neovim.sh: needs micromamba, mamba or conda on PATH" >&2
    exit 1
  fi
  "$installer" create --yes --quiet --prefix "$dir" --override-channels --channel conda-forge "nvim=0.12"
fi
"$dir/bin/nvim" --version | sed -n 1p
