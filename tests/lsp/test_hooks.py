"""lsp/rpc/ reaches into private parts of pygls, lsprotocol and attrs. These fail when a new release moves one."""

import ast
import inspect
import subprocess
import sys
import tomllib
from importlib.metadata import version
from pathlib import Path

import pytest
from lsprotocol import _hooks, types
from packaging.requirements import Requirement
from packaging.version import Version
from pygls.lsp.server import LanguageServer

from eigenword.lsp.rpc.protocol import RpcProtocol

ROOT = Path(__file__).parents[2]
PACKAGE = ROOT / "server" / "eigenword"
HOOKED = ("attrs", "cattrs", "lsprotocol", "pygls")
METHODS = {
    "_handle_response": ["msg_id", "result", "error"],
    "_send_data": ["data"],
    "_send_handler_result": ["future", "msg_id"],
}
FIELDS = {
    "_request_futures": dict,
    "_result_types": dict,
    "_server": LanguageServer,
    "_shutdown": bool,
    "_workspace": type(None),
}
PUBLIC = {"lsprotocol", "lsprotocol.types", "pygls.exceptions", "pygls.uris", "cattrs.preconf.json"}
"""All that the rest of the package may import of them: data, errors and pure functions."""


@pytest.fixture(scope="module")
def stock():
    return LanguageServer("stock", "1").protocol


def is_private(name):
    return name.startswith("_") and not name.startswith("__")


def test_pygls_has_the_private_members_that_we_use(stock):
    for name, parameters in METHODS.items():
        assert list(inspect.signature(getattr(stock, name)).parameters) == parameters
    for name, kind in FIELDS.items():
        assert isinstance(getattr(stock, name), kind), name
    replaced = {types.TEXT_DOCUMENT_DID_OPEN, types.TEXT_DOCUMENT_DID_CHANGE, types.TEXT_DOCUMENT_DID_CLOSE}
    assert {*replaced, types.WORKSPACE_EXECUTE_COMMAND} <= stock.fm.builtin_features.keys()
    assert "self._send_handler_result" in inspect.getsource(stock._handle_request)


def test_we_use_no_other_and_pygls_has_taken_none_of_our_names(stock):
    nodes = list(ast.walk(ast.parse(inspect.getsource(RpcProtocol))))
    used = {node.attr for node in nodes if isinstance(node, ast.Attribute) and is_private(node.attr)}
    defined = {name for name in vars(RpcProtocol) if not name.startswith("__")}
    assert used - defined | {"_send_handler_result"} == {*METHODS, *FIELDS}
    assert {*defined, "capabilities", "has_exited"} & set(dir(stock)) == {"_send_handler_result"}


def test_lsprotocol_s_classes_are_built_only_when_they_are_used():
    assert isinstance(_hooks._resolved_forward_references, bool)
    program = """
from eigenword.lsp.rpc.lazy_types import import_types_lazily
import_types_lazily()
import attrs, eigenword.lsp.server
from lsprotocol import types
from eigenword.lsp.rpc.wire import make_converter
at = {"line": 1, "character": 2}
converter = make_converter()
edit = converter.structure({"range": {"start": at, "end": at}, "newText": "x"}, types.TextEdit)
assert edit == types.TextEdit(types.Range(types.Position(1, 2), types.Position(1, 2)), "x")
assert converter.unstructure(edit) == {"range": edit.range, "newText": "x"}
members = [vars(each) for each in vars(types).values() if isinstance(each, type)]
fields = [each["__attrs_attrs__"] for each in members if "__attrs_attrs__" in each]
print(len(fields), sum(isinstance(each, tuple) for each in fields))
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=120)
    assert done.stderr == ""
    classes, built = map(int, done.stdout.split())
    assert classes > 500 and 3 <= built < 100


def test_no_hook_lives_outside_rpc():
    for file in set(PACKAGE.rglob("*.py")) - set(PACKAGE.glob("lsp/rpc/*.py")):
        nodes = list(ast.walk(ast.parse(file.read_text(encoding="utf-8"))))
        modules = {node.module or "" for node in nodes if isinstance(node, ast.ImportFrom)}
        modules |= {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
        assert {module for module in modules if module.split(".")[0] in (*HOOKED, "attr")} <= PUBLIC, file
        if file.is_relative_to(PACKAGE / "lsp"):
            private = [node for node in nodes if isinstance(node, ast.Attribute) and is_private(node.attr)]
            owners = {ast.unparse(node.value) for node in private if node.attr not in ("_replace", "_asdict", "_exit")}
            assert owners <= {"self"}, file


@pytest.mark.parametrize("name", HOOKED)
def test_its_pin_has_a_floor_and_a_cap(name):
    dependencies = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    [pin] = [each.specifier for each in map(Requirement, dependencies) if each.name == name]
    assert {each.operator for each in pin} in ({"=="}, {">=", "<"})
    assert Version(version(name)) in pin
