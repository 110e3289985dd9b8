"""The labelled collection: documents that no pack has learnt from, and verdicts on the edits suggested for them."""

from eigenword.training.data.collection.collection import LabelledCollection, Verdict
from eigenword.training.data.collection.documents import SourceDocument
from eigenword.training.data.collection.edits import MinimalEdit, minimal_edit
from eigenword.training.data.collection.sources import PARTS
from eigenword.training.data.collection.verdicts import FALSE_ALARM, LABELS, RIGHT, VerdictKey

__all__ = [
    "FALSE_ALARM",
    "LABELS",
    "PARTS",
    "RIGHT",
    "LabelledCollection",
    "MinimalEdit",
    "SourceDocument",
    "Verdict",
    "VerdictKey",
    "minimal_edit",
]
