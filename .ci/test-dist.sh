#!/usr/bin/env bash
# Installs what `make dist` built, outside the checkout and with nothing else, and runs it. Needs Emacs.
#   usage: test-dist.sh PYTHON
set -euo pipefail
dist=$(cd "$(dirname "$0")/../dist" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
"$1" -m venv "$scratch/venv"
cd "$scratch"
venv/bin/pip install --quiet --disable-pip-version-check "$dist"/*.whl
export XDG_CONFIG_HOME=$scratch

version=$(venv/bin/eigenword --version | tr ' ' -)
ls "$dist/$version"{-py3-none-any.whl,.tar.gz,.vsix,.tar}

suggests() { # WORD TEXT FLAG...
  local status=0
  echo "$2" | venv/bin/eigenword check "${@:3}" - > report || status=$?
  cat report
  [ $status = 1 ] && grep -q "“$1”" report
}
suggests from "日本: the parcel came form the north."
suggests hyggeligt "Vi har købt et nyt hus, og det er meget hygeligt." --language da

message() { printf 'Content-Length: %d\r\n\r\n%s' ${#1} "$1"; }
{
  message '{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"capabilities":{}}}'
  message '{"jsonrpc":"2.0","id":2,"method":"shutdown"}'
  message '{"jsonrpc":"2.0","method":"exit"}'
} | timeout 120 venv/bin/eigenword lsp > answers
grep -q codeActionProvider answers

HOME=$scratch emacs --batch --eval "(package-install-file \"$dist/$version.tar\")"
HOME=$scratch emacs --batch -f package-initialize --eval "(progn (require 'eigenword) (symbol-function 'eigenword-mode))"
