"""JSON-RPC over stdio, and every hook into the private parts of pygls, lsprotocol and attrs.

pyproject.toml caps their versions, and tests/lsp/test_hooks.py fails when one of them moves what is hooked here.
"""
