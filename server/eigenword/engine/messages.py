"""Replacements as the writer would have typed them, and the messages that name them."""

import re

_APOSTROPHE = re.compile(r"(?<=\w)['’ʼ](?=\w)")
_MESSAGES = {
    "article": "Use “{meant}”, not “{typed}”, before the sound that follows.",
    "agreement": "“{typed}” does not agree with the words around it. Did you mean “{meant}”?",
    "preposition": "“{typed}” is an unusual preposition here. Did you mean “{meant}”?",
    "inflection": "“{typed}” looks like the wrong form here. Did you mean “{meant}”?",
    "repetition": "“{meant}” is doubled. Did you mean one “{meant}”?",
    "spelling": "“{typed}” is not in the dictionary. Did you mean “{meant}”?",
}
_OTHER_MESSAGE = "Did you mean “{meant}” rather than “{typed}”?"


def apostrophe_of(*texts: str) -> str:
    """The first apostrophe in the first of the texts that has one."""
    return next((found[0] for text in texts if (found := _APOSTROPHE.search(text))), "'")


def message(kind: str, typed: str, replacements: tuple[str, ...]) -> str:
    if not replacements:
        return f"“{typed}” is not in the dictionary." if kind == "spelling" else f"“{typed}” looks wrong here."
    return _MESSAGES.get(kind, _OTHER_MESSAGE).format(typed=typed, meant=replacements[0])
