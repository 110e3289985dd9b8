"""The words and pairs that the corpus writes with capitals, and the neighbours that tell a name from a common word."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from eigenword.arrays import Bools, Floats, Ints
from eigenword.detectors.mechanics.names import LEAST_CONTEXT_ODDS, LEAST_NAME_ODDS
from eigenword.detectors.mechanics.usage import ANY_OTHER, Fact, Name, Rival, key_of
from eigenword.languages.base import Language
from eigenword.text.shapes import Shape
from eigenword.text.stream import BOUNDARY
from eigenword.training.parts.mechanics.counting import Ballot, Poll, Reading

_USUAL, _LOWER, _CAPITALISED, _CAPITALS, _OTHER = range(_FORMS := 5)
_SMOOTHING = 0.5
"""Votes added to each side."""
_PRIOR_VOTES = 2
"""How much a word's own odds count in each of its contexts."""
_LEAST_AMBIGUOUS_ODDS = -4.5
"""One use in ninety is a name. "Go" and "May" are above it, and "Will" is below."""
_LEAST_PHRASE_ODDS = 2.5
_PRIOR_USES = 20
_TIMES_THE_SOURCES = {2: 6, 3: 2}
"""By length. Nearly any two or three letters are some field's acronym, so they must be better known."""
_LEAST_LOWER_USES = 10
"""A word that is rarer than this in lower case gets no contexts."""
_LEAST_CONTEXT_SOURCES, _LEAST_TELLING_SOURCES = 2, 6
_LEAST_SHIFT = 0.4
"""A context is kept if it differs by so much from that of an unlisted neighbour."""


class _Context(NamedTuple):
    side: Fact
    word: int
    neighbour: str
    shift: float
    is_telling: bool
    """Whether this neighbour alone makes a name of the word."""


class NameCounter:
    def __init__(self, reading: Reading, language: Language, least_sources: int, is_everyday: Bools) -> None:
        """`is_everyday` tells which of the reading's sources are not technical."""
        self._is_everyday = is_everyday
        self._reading, self._language, self._least_sources = reading, language, least_sources
        self._alone: list[Ints] = []
        """For each source, the positions of words with no capital beside them. "United" is no name on its own."""
        self._pairs: list[Ints] = []
        is_name = reading.has_capital & ~reading.is_pronoun
        for tokens in reading.sources():
            at = reading.in_mid_sentence(tokens).astype(np.int32)
            named = is_name.take(tokens)
            named[1:] &= tokens[:-1] != BOUNDARY
            self._alone.append(at[~(named[at - 1] | named[at + 1])])
            self._pairs.append(at[reading.is_word.take(tokens[at + 1])])

    def count(self) -> tuple[list[Name], dict[int, float]]:
        """The names, and the facts about their contexts."""
        names = self._words()
        contexts = [each for side in (Fact.LEFT, Fact.RIGHT) for each in self._contexts(side, names)]
        kept = {each.word for each in contexts if each.is_telling}
        kept |= {word for word, name in names.items() if name.lower.log_odds >= LEAST_NAME_ODDS}
        phrases = list(self._phrases())
        # "RedHat" is no mend for "redhat" where "Red Hat" is commoner.
        apart = {name.form.replace(" ", ""): name.counts[_USUAL] for name in phrases}
        kept -= {word for word, name in names.items() if apart.get(name.form, 0) > name.counts[_USUAL]}
        words = self._reading.words
        facts = {key_of(c.side, words[c.word], c.neighbour): c.shift for c in contexts if c.word in kept}
        return [*(name for word, name in names.items() if word in kept), *phrases], facts

    def _words(self) -> dict[int, Name]:
        reading = self._reading
        found = [tokens[at] for tokens, at in zip(reading.sources(), self._alone, strict=True)]
        support = np.zeros(len(reading.types))
        for types in found:
            support += np.log2(1 + np.bincount(types, minlength=len(support)))
        # A plain word is now and then in capitals for emphasis, so that form has to lead clearly.
        support *= reading.has_capital * np.where(reading.shapes == Shape.CAPITALS, 0.8, 1)
        usual = np.zeros(len(reading.words), np.int32)
        order = np.argsort(support, kind="stable")
        order = order[support[order] > 0]
        usual[reading.word_of[order]] = order
        form_of = np.select(
            [usual[reading.word_of] == np.arange(len(support))]
            + [reading.shapes == shape for shape in (Shape.LOWER, Shape.CAPITALISED, Shape.CAPITALS)],
            [_USUAL, _LOWER, _CAPITALISED, _CAPITALS],
            _OTHER,
        ).astype(np.int8)
        is_wanted = usual[reading.word_of] > 0
        found = [types[is_wanted.take(types)] for types in found]
        poll = Poll(Ballot.of(reading.word_of[types], form_of[types], _FORMS) for types in found)
        names = {}
        for row, name in self._names(poll):
            form = reading.types[usual[poll.keys[row]]].replace("’", "'")
            is_listable = len(form) > 1 and not form.endswith("'s") and form.isascii()
            is_listable &= name.sources >= self._least_sources * _TIMES_THE_SOURCES.get(len(form), 1)
            is_disputed = form.lower() in self._language.capitals.disputed
            if is_listable and not is_disputed and name.lower.log_odds >= _LEAST_AMBIGUOUS_ODDS:
                names[int(poll.keys[row])] = name._replace(form=form)
        return names

    def _names(self, poll: Poll) -> Iterator[tuple[int, Name]]:
        """The rows of the poll that enough sources know, as names that still lack their form."""
        everyday = poll.by_source * self._is_everyday[poll.source, None]
        columns = [poll.summed(everyday[:, _LOWER]) / (poll.summed(everyday.sum(axis=1)) + _PRIOR_USES)]
        for rivals in [_LOWER], [_LOWER, _CAPITALISED, _OTHER]:
            odds = (poll.votes[:, _USUAL] + _SMOOTHING) / (poll.votes[:, rivals].sum(axis=1) + _SMOOTHING)
            dissenting = poll.summed(poll.by_source[:, rivals].sum(axis=1) > poll.by_source[:, _USUAL])
            columns += np.log(odds), dissenting / poll.summed(np.ones(len(poll.by_source)))
        rows = np.flatnonzero(poll.sources[:, _USUAL] >= self._least_sources)
        for row, values in zip(rows.tolist(), np.column_stack(columns)[rows].tolist(), strict=True):
            usual, lower, capitalised = map(int, poll.counts[row, :_CAPITALS])
            counts = usual, lower, capitalised
            yield row, Name("", poll.sources[row, _USUAL], values[0], Rival(*values[1:3]), Rival(*values[3:]), counts)

    def _contexts(self, side: Fact, names: dict[int, Name]) -> Iterator[_Context]:
        """Naive Bayes over the two neighbours. Those that few sources have are pooled for each word."""
        reading, size = self._reading, len(self._reading.words)
        names = {word: name for word, name in names.items() if name.counts[_LOWER] >= _LEAST_LOWER_USES}
        alone = np.full(size, np.nan)
        alone[list(names)] = [name.lower.log_odds for name in names.values()]
        is_wanted = ~np.isnan(alone)[reading.word_of]
        ballots = []
        for tokens, positions in zip(reading.sources(), self._alone, strict=True):
            at = positions[is_wanted.take(tokens[positions])]
            neighbours = reading.neighbour_of[tokens[at + (1 if side == Fact.RIGHT else -1)]]
            keys = reading.word_of[tokens[at]].astype(np.int64) * size + neighbours
            ballots.append(Ballot.of(keys, ~reading.has_capital[tokens[at]], 2))
        poll = Poll(ballots)
        words, neighbours = np.divmod(poll.keys, size)
        is_listed = poll.sources.max(axis=1) >= _LEAST_CONTEXT_SOURCES
        pooled = np.column_stack([np.bincount(words, votes * ~is_listed, size) for votes in poll.votes.T])
        usual_shift, shift = _shift(pooled, alone), _shift(poll.votes, alone[words])
        is_telling = poll.sources[:, _USUAL] >= _LEAST_TELLING_SOURCES
        is_telling &= alone[words] + shift >= LEAST_CONTEXT_ODDS + 1
        for word in names:
            if abs(usual_shift[word]) >= _LEAST_SHIFT / 2:
                yield _Context(side, word, ANY_OTHER, usual_shift[word], is_telling=False)
        for row in np.flatnonzero(is_listed & (abs(shift - usual_shift[words]) >= _LEAST_SHIFT)).tolist():
            yield _Context(side, int(words[row]), reading.words[neighbours[row]], shift[row], is_telling[row])

    def _phrases(self) -> Iterator[Name]:
        """Pairs such as "United States" and "Visual Studio", in which both words have a capital."""
        reading, size = self._reading, len(self._reading.types)
        is_plain = reading.is_among(self._language.function_words) | reading.is_pronoun
        may_be_name = reading.has_capital & ~is_plain
        pairs = [(tokens[at], tokens[at + 1]) for tokens, at in zip(reading.sources(), self._pairs, strict=True)]
        capitalised = []
        for first, second in pairs:
            both = may_be_name.take(first) & may_be_name.take(second)
            capitalised.append(np.unique(first[both].astype(np.int64) * size + second[both]))
        written, sources = np.unique(np.concatenate(capitalised), return_counts=True)
        written = written[np.argsort(sources, kind="stable")][np.sort(sources) >= self._least_sources]
        usual = dict(zip(self._folded(written // size, written % size).tolist(), written.tolist(), strict=True))
        if not usual:
            return
        keys = np.array(sorted(usual))
        forms = np.array([usual[key] for key in keys.tolist()])
        opens, closes = (np.isin(reading.word_of, reading.word_of[types]) for types in divmod(forms, size))
        ballots = []
        for first, second in pairs:
            near: Bools = opens.take(first) & closes.take(second)
            left, right = first[near], second[near]
            folded = self._folded(left, right)
            rows = np.minimum(np.searchsorted(keys, folded), len(keys) - 1)
            is_lower = ~reading.has_capital[left] & ~reading.has_capital[right]
            form = np.select([left.astype(np.int64) * size + right == forms[rows], is_lower], [_USUAL, _LOWER], _OTHER)
            ballots.append(Ballot.of(rows[keys[rows] == folded], form[keys[rows] == folded], _FORMS))
        poll = Poll(ballots)
        for row, name in self._names(poll):
            words = [reading.types[each] for each in divmod(forms[poll.keys[row]], size)]
            if name.miscased.log_odds >= _LEAST_PHRASE_ODDS and all(len(w) > 1 and w.isalpha() for w in words):
                yield name._replace(form=" ".join(words), counts=(*name.counts[:2], name.counts[0]))

    def _folded(self, first: Ints, second: Ints) -> Ints:
        word_of = self._reading.word_of
        return word_of[first].astype(np.int64) * len(self._reading.words) + word_of[second]


def _shift(votes: Floats, alone: Floats) -> Floats:
    """How far `votes` [contexts, with and without a capital] move the log odds that the word has `alone`."""
    share = 1 / (1 + np.exp(-alone))
    shift: Floats = np.log((votes[:, 0] + _PRIOR_VOTES * share) / (votes[:, 1] + _PRIOR_VOTES * (1 - share))) - alone
    return shift
