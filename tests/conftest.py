import os
import signal
import sys

import pytest
from hypothesis import settings

from frozen import ship

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# A run in the background would hand its deafness to Ctrl-C down to the commands that the tests interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
collect_ignore = [] if sys.platform == "win32" else ["cli/windows"]


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail if any test is skipped")
    parser.addoption("--update-snapshots", action="store_true", help="rewrite the snapshots of findings")


@pytest.fixture(scope="session", autouse=True)
def no_user_settings(tmp_path_factory):
    """Whoever runs the tests may have ignores and a cache of their own."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CONFIG_HOME", str(tmp_path_factory.mktemp("config")))
        patch.setenv("EIGENWORD_CACHE_DIR", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture
def frozen_checker(monkeypatch):
    """With the small English pack that never changes in place of the shipped one."""
    from eigenword import Checker

    ship(monkeypatch)
    return Checker()


def pytest_runtest_setup(item):
    if sys.platform == "win32" and item.get_closest_marker("posix"):
        pytest.skip("this test needs a POSIX system")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A file's tests go to one worker, so that its fixtures are made once. So do all that share VS Code."""
    for item in items:
        is_vscode = item.path.parent.name == "vscode"
        item.add_marker(pytest.mark.xdist_group("vscode" if is_vscode else f"{item.path.parent.name}-{item.path.stem}"))


def pytest_sessionfinish(session):
    if hasattr(session.config, "workerinput"):  # the main process hears of each worker's skips
        return
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if session.config.getoption("--no-skips") and reporter.stats.get("skipped"):
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
