"""Importing a format's scanner when it is first needed, which keeps the start quick."""

from importlib import import_module

from eigenword.errors import EigenwordError
from eigenword.markup.scanner import Scanner
from eigenword.markup.syntaxes import SCANNERS, SYNTAXES


def scanner_for(syntax: str) -> type[Scanner]:
    if syntax not in SCANNERS:
        raise EigenwordError(f"unknown syntax {syntax!r}; the known ones are {', '.join(SYNTAXES)}")
    module, _, name = SCANNERS[syntax].rpartition(".")
    scanner: type[Scanner] = getattr(import_module(f"{__package__}.{module}"), name)
    return scanner
