"""A case is a sentence in which each error is written as [typed>meant]."""

import re
from pathlib import Path

import eigenword

_ERROR = re.compile(r"\[([^]>]*)>([^]]*)\]")


def read_cases(name: str) -> list[str]:
    lines = Path(__file__).with_name(name).read_text(encoding="utf-8").splitlines()
    return [line for line in lines if line and not line.startswith("#")]


def findings(text: str) -> list[eigenword.Finding]:
    return eigenword.check(text, language="da")


def marked(text: str) -> str:
    """The text with its findings written into it."""
    for found in reversed(findings(text)):
        text = f"{text[: found.start]}[{found.text}>{''.join(found.replacements[:1])}]{text[found.end :]}"
    return text


def check(case: str) -> None:
    """The errors, and nothing else, are found and mended, and the mended sentence passes."""
    assert marked(_ERROR.sub(r"\1", case)) == case
    mended = _ERROR.sub(r"\2", case)
    assert marked(mended) == mended
