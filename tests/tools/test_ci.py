"""CI must be able to fail, though its steps and its tests run side by side."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

TESTS = Path(__file__).parents[1]


@pytest.mark.skipif(not shutil.which("flock"), reason="CI's script needs Linux")
@pytest.mark.parametrize(("first", "second"), [(0, 0), (3, 0), (0, 3)])
def test_a_lane_that_fails_ends_the_script_once_all_have_been_heard(first, second):
    lanes = f"lane a sh -c 'expr 40 + 2; exit {first}'; lane b sh -c 'expr 50 + 2; exit {second}'"
    script = f"set -euo pipefail; source .ci/lanes.sh; {lanes}; finish_lanes; echo onward"
    done = subprocess.run(["bash", "-c", script], cwd=TESTS.parent, capture_output=True, text=True, timeout=120)
    assert {"42", "52"} <= set(done.stdout.splitlines())
    assert (done.returncode, "onward" in done.stdout) == ((1, False) if first or second else (0, True))


@pytest.mark.parametrize("skip", ["def test_it(): pytest.skip()", "pytest.importorskip('no_such_module')"])
def test_a_skip_in_a_worker_fails_the_run(tmp_path, skip):
    for name in ("conftest.py", "frozen.py"):
        shutil.copy(TESTS / name, tmp_path)
    (tmp_path / "test_skipping.py").write_text(f"import pytest\n{skip}\n")
    (tmp_path / "test_passing.py").write_text("def test_it(): pass\n")
    command = [sys.executable, "-m", "pytest", "--disable-plugin-autoload", "-p", "xdist", "-n", "1", "--no-skips"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert (done.returncode, "1 passed, 1 skipped" in done.stdout) == (1, True), done.stdout
