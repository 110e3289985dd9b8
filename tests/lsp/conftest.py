from collections.abc import Iterator
from pathlib import Path

import pytest

from lsp.stdio_client import StdioClient


@pytest.fixture(autouse=True)
def user_store(tmp_path_factory: pytest.TempPathFactory, monkeypatch: pytest.MonkeyPatch) -> Path:
    """Keeps the servers that tests start away from the ignores of whoever runs them."""
    folder = tmp_path_factory.mktemp("user")
    monkeypatch.setenv("XDG_CONFIG_HOME", str(folder))
    return folder / "eigenword" / "ignore.toml"


@pytest.fixture
def unstarted() -> Iterator[StdioClient]:
    with StdioClient() as client:
        yield client
        assert "Traceback" not in client.stderr


@pytest.fixture
def client(unstarted: StdioClient) -> StdioClient:
    unstarted.start()
    return unstarted


@pytest.fixture
def uri(tmp_path: Path) -> str:
    """Of a document in a project."""
    (tmp_path / ".git").mkdir()
    (tmp_path / "my docs").mkdir()
    return (tmp_path / "my docs" / "notes.md").as_uri()
