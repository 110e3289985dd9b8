"""Replacements as the writer would have typed them, and the messages that name them."""

import re

_APOSTROPHE = re.compile(r"(?<=\w)['’ʼ](?=\w)")
_MESSAGES = {
    "article": "Use “{meant}”, not “{typed}”, before the sound that follows.",
    "agreement": "“{typed}” does not agree with the words around it. Did you mean “{meant}”?",
    "preposition": "“{typed}” is an unusual preposition here. Did you mean “{meant}”?",
    "inflection": "“{typed}” looks like the wrong form here. Did you mean “{meant}”?",
    "repetition": "“{meant}” is doubled. Did you mean one “{meant}”?",
    "missing": "A word seems to be missing {side} “{typed}”. Did you mean “{meant}”?",
    "extra": "“{typed}” seems to have a word too many. Did you mean “{meant}”?",
    "spelling": "“{typed}” is not in the dictionary. Did you mean “{meant}”?",
}
_WITH_SUBJECT = "“{typed}” does not agree with its subject, “{subject}”. Did you mean “{meant}”?"
_OTHER_MESSAGE = "Did you mean “{meant}” rather than “{typed}”?"


def apostrophe_of(*texts: str) -> str:
    """The first apostrophe in the first of the texts that has one."""
    return next((found[0] for text in texts if (found := _APOSTROPHE.search(text))), "'")


def message(kind: str, typed: str, replacements: tuple[str, ...], subject: str | None = None, side: str = "") -> str:
    """`subject` is that of a verb which does not agree, where it is known. A word is missing on this `side`."""
    if not replacements:
        return f"“{typed}” is not in the dictionary." if kind == "spelling" else f"“{typed}” looks wrong here."
    meant = replacements[0]
    wording = _WITH_SUBJECT if subject and kind == "agreement" else _MESSAGES.get(kind, _OTHER_MESSAGE)
    return wording.format(typed=typed, meant=meant, side=side, subject=subject)
