"""Language codes, in the form of BCP 47: a language, then perhaps a script and a region."""

import re

_CODE = re.compile(r"[^\W_]+(?:[-_][^\W_]+)*")
_REGION = re.compile(r"[A-Z]{2}|[0-9]{3}")
_COMMON_MISNOMERS = {"en-UK": "en-GB"}


def is_code(text: str) -> bool:
    """Lenient, since a user may train a pack under any name."""
    return bool(_CODE.fullmatch(text))


def normalise(code: str) -> str:
    """The one spelling of a code: `EN_gb` is `en-GB`, and `sr_latn_rs` is `sr-Latn-RS`."""
    language, *rest = re.split("[-_]", code.lower())
    written = "-".join([language, *({2: tag.upper(), 4: tag.title()}.get(len(tag), tag) for tag in rest)])
    return _COMMON_MISNOMERS.get(written, written)


def without_region(code: str) -> str:
    return normalise(code).partition("-")[0]


def region_of(code: str) -> str:
    """`GB` for `en-GB`, and nothing for `en`."""
    return next(filter(_REGION.fullmatch, normalise(code).split("-")[1:]), "")


def serves(pack: str, wanted: str) -> bool:
    """Whether a pack's code fits the one that is asked for: `pt` and `pt-BR` fit each other, and `pt-PT` does not."""
    return all(
        one == other for one, other in zip(normalise(pack).split("-"), normalise(wanted).split("-"), strict=False)
    )
