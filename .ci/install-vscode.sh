#!/usr/bin/env bash
# Installs Chromium, and VS Code as code-server, for tests/vscode and tests/web.
# Needs Debian, root, and Node 20 with its headers. Safe to run again.
set -euo pipefail
source "$(dirname "$0")/apt.sh"

code_server=code-server@4.100.3
folder=${XDG_CACHE_HOME:-$HOME/.cache}/eigenword-vscode

[[ $(node -v) == v20.* ]] || { echo "$code_server needs Node 20" >&2; exit 1; }
mkdir -p "$folder"
cd "$folder"
[[ $(pwd -P) != *" "* ]] || { echo "$folder: node-gyp cannot build in a path with a space" >&2; exit 1; }

apt_install chromium fonts-dejavu-core g++ git make python3 ripgrep

if ! grep -qswF "$code_server" .installed; then
  # Install scripts would download binaries, so none runs. What is needed is built against the local Node headers.
  export npm_config_ignore_scripts=true npm_config_audit=false npm_config_fund=false
  export npm_config_update_notifier=false npm_config_loglevel=error
  npm_config_nodedir=$(node -p 'path.resolve(process.execPath, "../..")')
  export npm_config_nodedir
  build() { npm rebuild --ignore-scripts=false --build-from-source "$@"; }

  [ -f package.json ] || echo '{"private": true}' > package.json
  npm install --save-exact "$code_server"
  build argon2
  (
    cd node_modules/code-server/lib/vscode
    npm install --omit=dev
    build @vscode/spdlog native-watchdog
    ln -sfn node_modules node_modules.asar
    mkdir -p node_modules/@vscode/ripgrep/bin
    ln -sf "$(command -v rg)" node_modules/@vscode/ripgrep/bin/rg
  )
  echo "$code_server" > .installed
fi
node_modules/.bin/code-server --config /dev/null --version
