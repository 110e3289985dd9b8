"""Replacements as the writer would have typed them, and the messages that name them."""

import re
from collections.abc import Sequence

_APOSTROPHE = re.compile(r"(?<=\w)['’ʼ](?=\w)")
_OF_KINDS = {"spelling": "“{typed}” is not in the dictionary."}
_WORDINGS = {
    "confusion": "Did you mean “{meant}” rather than “{typed}”? {rule}",
    "article": "{rule}",
    "repetition": "{rule} Did you mean one “{meant}”?",
}
_OTHER_WORDING = "{rule} Did you mean “{meant}”?"


def apostrophe_of(*texts: str) -> str:
    """The first apostrophe in the first of the texts that has one."""
    return next((found[0] for text in texts if (found := _APOSTROPHE.search(text))), "'")


def message(kind: str, rule: str, typed: str, replacements: Sequence[str], **fields: str | None) -> str:
    """A `rule` is a template. It may name `typed`, `meant`, and the `fields`: `subject`, `before` and `side`."""
    if not replacements:
        return _OF_KINDS.get(kind, "“{typed}” looks wrong here.").format(typed=typed)
    words = {"typed": typed, "meant": replacements[0]}
    rule = (rule or _OF_KINDS.get(kind, "")).format(**words, **fields)
    return _WORDINGS.get(kind, _OTHER_WORDING).format(rule=rule, **words).strip()
