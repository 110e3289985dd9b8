from collections import Counter
from itertools import product

import numpy as np
import pytest

from eigenword.judges.ngram.model import BackoffModel
from eigenword.judges.sparse import SparseTable
from eigenword.text.stream import BOUNDARY
from eigenword.training.parts.ngram.estimation import SMOOTHINGS, NgramCounts, estimate, prune

SIZE = 40


def zipfian_text(length):
    """The last words of the vocabulary never occur, and each word has a favourite successor."""
    random = np.random.default_rng(0)
    words = np.minimum(random.zipf(1.3, length), 400) % (SIZE - 5) + 1
    habit = np.flatnonzero(random.random(length - 1) < 0.3)
    words[habit + 1] = words[habit] * 7 % (SIZE - 5) + 1
    words[::9] = BOUNDARY
    return np.append(words, BOUNDARY).astype(np.int32)


def chances(model):
    """Indexed by every word of every trigram."""
    return np.exp(model.score(np.array(list(product(range(SIZE), repeat=3))))[0]).reshape(SIZE, SIZE, SIZE)


@pytest.mark.parametrize("length", [8, 200, 20_000])
@pytest.mark.parametrize("order", [2, 3])
@pytest.mark.parametrize("smoothing", SMOOTHINGS)
def test_every_distribution_sums_to_one_whole_pruned_and_stored(smoothing, order, length):
    counts = NgramCounts(zipfian_text(length), SIZE)
    whole = estimate(counts, order, smoothing)
    pruned = prune(whole, counts, 100, np.ones(SIZE))
    assert sum(map(len, pruned.tables)) <= 100
    for model in whole, pruned, BackoffModel.load(pruned.stored()):
        assert chances(model).min() > 0
        np.testing.assert_allclose(chances(model).sum(axis=2), 1, atol=1e-9)


def counted(words, order):
    ngrams = zip(*(words.tolist()[offset:] for offset in range(order)), strict=False)
    return Counter(ngram for ngram in ngrams if BOUNDARY not in ngram[1:-1])


def interpolated(counts, context, lower, discount):
    """The textbook formula, a word at a time."""
    after = [counts[(*context, word)] for word in range(SIZE)]
    freed = sum(discount(count) for count in after if count)
    return [
        ((count and count - discount(count)) + freed * p) / sum(after) for count, p in zip(after, lower, strict=True)
    ]


def modified_discount(counts):
    n = Counter(counts.values())
    y = n[1] / (n[1] + 2 * n[2])
    return lambda count: (r := min(count, 3)) - (r + 1) * y * n[r + 1] / n[r]


def test_absolute_discounting_follows_its_formula():
    words = zipfian_text(2000)
    model, pairs = estimate(NgramCounts(words, SIZE), 2, "absolute"), counted(words, 2)
    n = Counter(pairs.values())
    expected = interpolated(pairs, (2,), np.exp(model.unigrams), lambda _: n[1] / (n[1] + 2 * n[2]))
    np.testing.assert_allclose(chances(model)[5, 2], expected)


def test_modified_kneser_ney_follows_its_formula():
    words = zipfian_text(2000)
    model, triples = estimate(NgramCounts(words, SIZE), 3, "kneser-ney"), counted(words, 3)
    pairs = Counter(triple[1:] for triple in triples)
    pairs.update({pair: count for pair, count in counted(words, 2).items() if pair[0] == BOUNDARY})
    singles = np.bincount([second for _, second in pairs], minlength=SIZE) + 0.5
    lower = interpolated(pairs, (3,), singles / singles.sum(), modified_discount(pairs))
    np.testing.assert_allclose(chances(model)[2, 3], interpolated(triples, (2, 3), lower, modified_discount(triples)))


def test_good_turing_leaves_the_unseen_as_much_as_was_seen_once():
    words = zipfian_text(2000)
    model, triples = estimate(NgramCounts(words, SIZE), 3, "good-turing"), counted(words, 3)
    totals = Counter(triple[:2] for triple in triples.elements())
    every = chances(model)
    kept = sum(totals[triple[:2]] * every[triple] for triple in triples)
    assert triples.total() - kept == pytest.approx(Counter(triples.values())[1], rel=0.02)


def test_a_sentence_does_not_depend_on_the_one_before():
    every = chances(estimate(NgramCounts(zipfian_text(2000), SIZE), 3, "absolute"))
    assert (every[:, BOUNDARY] == every[0, BOUNDARY]).all()


@pytest.mark.parametrize("keys", [[], [0], [3, 4, 70_000, 2**47]])
def test_a_table_comes_back_as_it_was_stored(keys):
    table = SparseTable(np.array(keys, np.int64), np.arange(len(keys)) + 250)
    loaded = SparseTable.load(table.stored("table"), "table", np.arange(256))
    values, found = loaded.find(np.array([*keys, 5], np.int64))
    assert (values.tolist(), found.tolist()) == ([*table.values, 0], [True] * len(keys) + [False])
