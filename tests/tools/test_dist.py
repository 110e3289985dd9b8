import runpy
from importlib.metadata import version
from pathlib import Path


def test_every_part_has_the_one_version():
    stated = runpy.run_path(str(Path(__file__).parents[2] / "tools/dist.py"))["versions"]()
    assert stated == dict.fromkeys(stated, version("eigenword"))
