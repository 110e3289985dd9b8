"""The part `subjects`: learning from a dependency treebank to point at a verb's subject.

Each verb is shown as it was written and with the other number, so that its own number tells nothing.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from eigenword.arrays import Floats, Ints
from eigenword.confusions.cohorts import Cohorts
from eigenword.confusions.slips import Slip
from eigenword.engine.sentences import chunks
from eigenword.errors import EigenwordError
from eigenword.judges.combined.subjects import OFFSETS, SELF, VERSION, gap_states, places, token_states
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.net.judge import NetJudge
from eigenword.pack import Part
from eigenword.text.stream import Stream
from eigenword.text.tokens import OPAQUE, fold, in_style_of
from eigenword.training.data.dependencies import ParsedSentence, read_dependencies
from eigenword.training.job import Job
from eigenword.training.settings import Size

_OTHER_WORDS = 0.12
"""The share of nouns and bare verbs that are shown too, to teach that not every word has a subject."""
_OPAQUE_SUBJECTS = 0.08
"""The share of examples whose subject is made code, which treebanks lack."""
_HELD_OUT_ONE_IN = 20
_BATCH = 64
_RATE = 0.004
_WEIGHT_DECAY = 0.1
_DROPOUT = 0.15


@dataclass(frozen=True, kw_only=True)
class SubjectsSettings:
    """The recipe's table `[subjects]`. docs/recipes.md says what each key means."""

    treebanks: Sequence[str]
    units: Size = 64
    passes: Size = 4


class _Verb(NamedTuple):
    tokens: Sequence[str]
    position: int
    subject: int
    """Its index in `OFFSETS`."""
    wants_one: float
    """0.5 where the subject does not tell."""
    is_held_out: bool


def train(job: Job, settings: SubjectsSettings) -> Part:
    import torch
    from torch.nn import functional

    loaded, random = LoadedPack(job.pack), np.random.default_rng(0)
    sentences = [sentence for file in settings.treebanks for sentence in read_dependencies(job.data / file)]
    verbs = sorted(_verbs(sentences, loaded, random), key=lambda verb: len(verb.tokens))
    if not any(verb.subject != SELF for verb in verbs):
        raise EigenwordError("[subjects] the treebanks mark no subject (nsubj) of a verb that shows its number")
    states, rows, gaps = map(torch.from_numpy, _read(loaded, verbs))
    subject, wants_one, is_held_out = (torch.tensor([verb[field] for verb in verbs]) for field in (2, 3, 4))
    torch.manual_seed(0)
    torch.set_num_threads(1)
    width, units = gaps.shape[1], settings.units
    shapes = {"key": (width, units), "query": (width, units), "offset": (len(OFFSETS), units), "out": (units, 2)}
    weights = {name: (torch.randn(shape) / shape[0] ** 0.5).requires_grad_() for name, shape in shapes.items()}
    weights["out_bias"] = torch.zeros(2, requires_grad=True)

    def forward(some: torch.Tensor, dropout: float) -> tuple[torch.Tensor, torch.Tensor]:
        """As `SubjectFinder.find`."""
        is_inside = rows[some] >= 0  # [verb, offset]
        keys = torch.zeros(*is_inside.shape, units)
        keys[is_inside] = states[rows[some][is_inside]].float() @ weights["key"]
        queries = functional.dropout(gaps[some], dropout) @ weights["query"]
        hidden = functional.dropout(torch.relu(keys + queries[:, None] + weights["offset"]), dropout)
        scores, numbers = (hidden @ weights["out"] + weights["out_bias"]).unbind(-1)
        return scores.masked_fill(~is_inside, -1e4), numbers

    learnt = np.flatnonzero(~is_held_out.numpy())
    batches = torch.from_numpy(np.concatenate([random.permutation(learnt) for _ in range(settings.passes)]))
    optimizer = torch.optim.AdamW(weights.values(), _RATE, weight_decay=_WEIGHT_DECAY)
    schedule = torch.optim.lr_scheduler.LinearLR(optimizer, 1, 0.01, len(batches) // _BATCH)
    for some in torch.split(batches, _BATCH):
        scores, numbers = forward(some, _DROPOUT)
        of_subject = numbers.gather(1, subject[some, None])[:, 0]
        loss = functional.cross_entropy(scores, subject[some])
        optimizer.zero_grad()
        torch.autograd.backward(loss + functional.binary_cross_entropy_with_logits(of_subject, wants_one[some]))
        optimizer.step()
        schedule.step()
    tested = torch.nonzero(is_held_out & (subject != SELF))[:, 0]
    accuracy = (forward(tested, 0)[0].argmax(1) == subject[tested]).sum().item() / max(1, len(tested))
    arrays = {name: weight.detach().numpy().astype(np.float16) for name, weight in weights.items()}
    return Part(VERSION, arrays, {"held_out": len(tested), "accuracy": round(accuracy, 3)})


def _verbs(sentences: Sequence[ParsedSentence], loaded: LoadedPack, random: np.random.Generator) -> Iterator[_Verb]:
    other_number = _other_numbers(loaded.cohorts)
    for number, (tokens, subjects) in enumerate(sentences):
        for position, token in enumerate(tokens):
            form, subject = fold(token), subjects.get(position, position)
            if form not in other_number or subject - position not in OFFSETS:
                continue
            other, is_verb = other_number[form], subject != position
            if not is_verb and random.random() >= _OTHER_WORDS:
                continue
            for word in (form, other) if is_verb else ((form, other)[random.integers(2)],):
                shown = [*tokens[:position], in_style_of(token, word), *tokens[position + 1 :]]
                wants_one = float(loaded.language.is_verb_for_one(form, other)) if is_verb else 0.5
                if is_verb and random.random() < _OPAQUE_SUBJECTS:
                    shown[subject], wants_one = OPAQUE, 0.5
                yield _Verb(shown, position, SELF + subject - position, wants_one, number % _HELD_OUT_ONE_IN == 0)


def _other_numbers(cohorts: Cohorts) -> dict[str, str]:
    """For each word that has another number, the commonest."""
    rows, words = np.flatnonzero(cohorts.slip == Slip.NUMBER)[::-1], cohorts.vocabulary.words
    return {words[typed]: words[meant] for typed, meant in zip(cohorts.typed[rows], cohorts.meant[rows], strict=True)}


def _read(loaded: LoadedPack, verbs: Sequence[_Verb]) -> tuple[Floats, Ints, Floats]:
    """The states of the tokens near each verb, the row of each as [verb, offset] or -1, and those of its gap."""
    states, masks, gaps = [], [], []
    for some in chunks(verbs, 128):
        stream = Stream.of(verb.tokens for verb in some)
        reading = loaded.get(NetJudge).read(stream)
        at = stream.boundaries[:-1] + 1 + np.array([verb.position for verb in some])
        positions, is_inside = places(stream, at)
        states.append(token_states(reading, positions[is_inside]).astype(np.float16))
        masks.append(is_inside)
        gaps.append(gap_states(reading, at))
    is_inside = np.concatenate(masks)
    rows = np.where(is_inside, np.cumsum(is_inside).reshape(is_inside.shape) - 1, -1)
    return np.concatenate(states), rows, np.concatenate(gaps)
