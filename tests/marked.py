"""Cases as marked-up strings: "It is bigger [then>than] mine." has one slip, and its mended twin has none."""

import re

import eigenword

_MARK = re.compile(r"\[([^\[\]>]+)>([^\[\]]+)\]")


def as_typed(marked):
    return _MARK.sub(r"\1", marked)


def as_meant(marked):
    return _MARK.sub(r"\2", marked)


def mark(text, **options):
    """The text with each finding and its first replacement marked."""
    for finding in reversed(eigenword.check(text, **options)):
        text = f"{text[: finding.start]}[{finding.text}>{finding.replacements[0]}]{text[finding.end :]}"
    return text


def check(marked, **options):
    assert mark(as_typed(marked), **options) == marked
    assert mark(as_meant(marked), **options) == as_meant(marked)
