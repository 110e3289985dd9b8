"""The ways of weighing a candidate: one protocol, one folder for each."""

from typing import NamedTuple


class _JudgeLocation(NamedTuple):
    folder: str
    class_name: str
    part: str
    """The part of a pack that the judge cannot do without."""


JUDGES = {
    "combined": _JudgeLocation("combined", "CombinedJudge", "combined"),
    "differential": _JudgeLocation("differential", "DifferentialJudge", "differential"),
    "powers": _JudgeLocation("differential", "PowersJudge", "differential"),
    "weighted": _JudgeLocation("weighted", "WeightedJudge", "weighted"),
    "net": _JudgeLocation("net", "NetJudge", "net"),
    "ngram": _JudgeLocation("ngram", "NgramJudge", "ngram"),
    "tags": _JudgeLocation("tags", "TagsJudge", "tags"),
}
"""By the name that `--judge` takes. The first that a pack has is its default."""
