import pytest

from web.serving import serve


@pytest.fixture(scope="package")
def url(tmp_path_factory):
    with serve(tmp_path_factory.mktemp("web")) as address:
        yield address
