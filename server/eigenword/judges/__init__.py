"""The ways of weighing a candidate: one protocol, one folder for each."""

JUDGES = {
    "combined": "combined",
    "differential": "differential",
    "powers": "differential",
    "weighted": "weighted",
    "net": "net",
    "ngram": "ngram",
    "tags": "tags",
}
"""The names that `--judge` takes, with the part that each needs. The first that a pack has is its default."""
