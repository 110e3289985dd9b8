import pytest


@pytest.fixture(scope="module", autouse=True)
def no_hunspell(tmp_path_factory):
    """What is flagged must not depend on the dictionaries of the machine."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("DICPATH", str(tmp_path_factory.mktemp("no-dictionaries")))
        yield
