"""Slips that the author has kept on purpose, and marked [sic]."""

import re

from eigenword.engine.sentences import PassageResult, PlacedDetection

_MARK = re.compile(r"[(\[][ *]?(?i:sic)[.!]?[ *]?[)\]]|(?<![\w(\[*-])sic(?![\w-])")
"""Markdown reads it without its brackets, as it might be a link."""
_NEAR = re.compile(r"""(?:[ -]*+[\w'’]++){0,3}+\W{0,4}""")
"""What may stand between a slip and its mark, as in "we was there [sic]"."""
_REST_OF_QUOTATION = re.compile(r"""[^"“”]*+["”]\W{0,2}""")
_REACH = 200
_OWN_LENGTH = len("[ sic! ] ")
_DOUBTED = 0.5


def is_marked_sic(text: str, placed: PlacedDetection, result: PassageResult) -> bool:
    """A mark stands for the nearest slip before it, or for all in a quotation that it follows."""
    start, end = placed.span
    for mark in _MARK.finditer(text, max(0, start - _OWN_LENGTH), end + _REACH):
        if mark.start() < end:
            if start <= mark.end() + 1 and (start < mark.end() or placed.detection.kind != "spelling"):
                return True  # the mark itself is what looks wrong
        elif _REST_OF_QUOTATION.fullmatch(text, end, mark.start()):
            return True
        else:
            is_near = bool(_NEAR.fullmatch(text, end, mark.start()))
            return is_near and not _has_slip(result, end + 1, mark.start())
    return False


def _has_slip(result: PassageResult, start: int, end: int) -> bool:
    return any(
        each.detection.likelihood >= _DOUBTED and start <= each.span[0] < each.span[1] <= end
        for each in (*result.detections, *(result.spelling.detections if result.spelling else ()))
    )
