#!/usr/bin/env bash
# Run the server's tests with the oldest, and then the newest, pygls, lsprotocol, attrs and cattrs that pyproject.toml
# allows, since lsp/rpc/ hooks into their private parts. Needs the environment of `make test`, and leaves it as it is.
#   usage: [VENV=DIR] test-pins.sh [PYTEST ARGUMENTS]
set -euo pipefail
cd "$(dirname "$0")/.."
python=${VENV:-.venv}/bin/python
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

"$python" - "$work" <<'PYTHON'
import re, sys, tomllib
from pathlib import Path

dependencies = tomllib.loads(Path("pyproject.toml").read_text())["project"]["dependencies"]
pins = "".join(f"{pin}\n" for pin in dependencies if re.match(r"(attrs|cattrs|lsprotocol|pygls)\b", pin))
Path(sys.argv[1], "newest.txt").write_text(pins)
Path(sys.argv[1], "oldest.txt").write_text(pins.replace(">=", "=="))
PYTHON

"$python" -m pip freeze > "$work/installed"
for end in oldest newest; do
  "$python" -m pip install --quiet --disable-pip-version-check --no-warn-conflicts --target "$work/$end" -r "$work/$end.txt"
  echo "The $end:" $(cd "$work/$end" && ls -d -- *.dist-info | sed 's/.dist-info$//')
  if PYTHONPATH=$work/$end "$python" -m pip freeze | cmp -s - "$work/installed"; then
    echo "These are the releases that \`make test\` runs the same tests with."
    continue
  fi
  PYTHONPATH=$work/$end "$python" -m pytest tests/lsp "$@"
done
