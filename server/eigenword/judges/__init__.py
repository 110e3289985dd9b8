"""The ways of weighing a candidate: one protocol, one folder for each."""

from typing import NamedTuple


class _Entry(NamedTuple):
    folder: str
    class_name: str
    part: str
    """The part of a pack that the judge cannot do without."""


JUDGES = {
    "combined": _Entry("combined", "CombinedJudge", "combined"),
    "differential": _Entry("differential", "DifferentialJudge", "differential"),
    "powers": _Entry("differential", "PowersJudge", "differential"),
    "weighted": _Entry("weighted", "WeightedJudge", "weighted"),
    "net": _Entry("net", "NetJudge", "net"),
    "ngram": _Entry("ngram", "NgramJudge", "ngram"),
    "tags": _Entry("tags", "TagsJudge", "tags"),
}
"""By the name that `--judge` takes. The first that a pack has is its default."""
