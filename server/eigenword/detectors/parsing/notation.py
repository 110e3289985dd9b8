"""Reading a grammar file. The notation is described at the top of the Danish one, and in docs/danish.md."""

import re
from collections.abc import Iterator

from eigenword.detectors.parsing.rules import ANY, FRAGMENT, JOIN, WORD, Grammar, Phrase, Rule, Symbol
from eigenword.errors import EigenwordError
from eigenword.finding import KINDS

_WEIGHT = r"-?\d{1,3}(?:\.\d+)?"
_SYMBOL = re.compile(r"(\[)?\s*('[^'\s][^']*'|[A-Z]\w*)(?:\(([^()]*)\))?(!)?([?*])?\s*(\])?\s*")
_RULE = re.compile(rf'(.+?)\s*->\s*(.+?)\s*(?:&(\S+)\s*)?(?:=>\s*(.+?)\s*)?(?:"([^"]+)"\s*)?(?::({_WEIGHT}))?')
_CONSTRAINT = re.compile(rf"([\w|]+)(?::({_WEIGHT})|(!))?")
_OVERRIDE = re.compile(rf"(\w+)(?:>(\w+))?:({_WEIGHT})")
_PLACEHOLDERS = re.compile(r"\{(?!(?:typed|meant|phrase)\})")
_LONGEST_STATEMENT = 20_000


class _NotationError(Exception):
    pass


def read_grammar(text: str, name: str) -> Grammar:
    """A mistake raises `EigenwordError`, with `name` and the line."""
    reader, number = _NotationParser(), 1
    try:
        for number, statement in _statements(text):
            reader.read(statement, number)
        defined = reader.grammar.categories | {rule.mother.category for rule in reader.grammar.rules}
        for category, number in reader.uses.items():  # noqa: B007 - the handler reports it
            if category not in defined:
                raise _NotationError(f"{category} is neither a category of words nor the left side of a rule")
        if FRAGMENT not in defined:
            raise _NotationError(f"the grammar has no rule for {FRAGMENT}")
    except _NotationError as mistake:
        raise EigenwordError(f"{name}:{number}: {mistake}") from None
    return reader.grammar


def _statements(text: str) -> Iterator[tuple[int, str]]:
    """A line that is indented goes on with the one before."""
    first, statement = 0, ""
    for number, line in enumerate([*text.split("\n"), "end"], 1):
        if line := re.sub(r"(?:^|\s)#.*", "", line).rstrip():
            if statement and not line[0].isspace():
                yield first, statement
                statement = ""
            first, statement = first if statement else number, " ".join((statement + line).split())


class _NotationParser:
    def __init__(self) -> None:
        self.grammar = Grammar()
        self.uses: dict[str, int] = {}
        """The line on which each category is first used."""
        self._line = 0

    def read(self, statement: str, line: int) -> None:
        self._line = line
        keyword, _, rest = statement.partition(" ")
        declarations = {
            "feature": self._feature,
            "override": self._override,
            "categories": lambda names: self.grammar.categories.update(names.split()),
            "words": self._words,
            "phrase": self._phrase,
        }
        if keyword in declarations and len(statement) < _LONGEST_STATEMENT:
            declarations[keyword](rest)
        elif len(statement) < _LONGEST_STATEMENT // 40 and (rule := _RULE.fullmatch(statement)):
            self._rule(*rule.groups())
        else:
            raise _NotationError(f"expected a rule with ->, or one of {', '.join(declarations)}")

    def _feature(self, text: str) -> None:
        if not (found := re.fullmatch(r"([A-Z]\w*) = ([a-z]\w*(?: [a-z]\w*)*)", text)):
            raise _NotationError("expected: feature Name = value value ...")
        features, values = self.grammar.features, self.grammar.values
        for name in (found[1], *found[2].split()):
            if name in features or name in values:
                raise _NotationError(f"{name} is declared twice")
            if name != found[1]:
                values[name] = 1 << len(values)
        features[found[1]] = sum(values[name] for name in found[2].split())

    def _override(self, text: str) -> None:
        for item in text.split():
            if not (found := _OVERRIDE.fullmatch(item)):
                raise _NotationError(f"expected Feature:weight or value>value:weight, not {item}")
            if found[2]:
                self._constraint(f"{found[1]}|{found[2]}")
            typed, meant = self._bits(found[1]), self._bits(found[2] or found[1])
            singles = self.grammar.values.values()
            pairs = [(one, other) for one in singles for other in singles if one & typed and other & meant]
            self.grammar.overrides |= dict.fromkeys(pairs, _weight(found[3]))

    def _words(self, text: str) -> None:
        named, equals, words = text.partition(" = ")
        if not (equals and (found := re.fullmatch(r"([A-Z]\w*)(?:\((\w+)\))?", named))):
            raise _NotationError("expected: words Category = word word ..., or words Category(value) = lemma lemma ...")
        category, grammar = found[1], self.grammar
        if not found[2]:
            grammar.categories.add(category)
            for word in words.split():
                grammar.listed.setdefault(word, set()).add(category)
            return
        self.uses.setdefault(category, self._line)
        feature, value = self._constraint(found[2])
        grammar.class_features[category] = grammar.class_features.get(category, 0) | feature
        for lemma in words.split():
            grammar.classes[category, lemma] = grammar.classes.get((category, lemma), 0) | value

    def _phrase(self, text: str) -> None:
        if not (found := re.fullmatch(r'([A-Z]\w*) (\w+) "([^"]+)"', text)):
            raise _NotationError('expected: phrase Category kind "message"')
        if found[2] not in KINDS:
            raise _NotationError(f"unknown kind {found[2]}; the kinds are {', '.join(KINDS)}")
        self.uses.setdefault(found[1], self._line)
        self.grammar.phrases[found[1]] = Phrase(found[2], _message(found[3]))

    def _rule(self, left: str, right: str, follower: str | None, repair: str | None, *rest: str | None) -> None:
        message, weight = rest
        mother, daughters = self._single(left), tuple(self._symbols(right))
        marked = [daughter for daughter in daughters if daughter.is_marked]
        if all(daughter.repeat for daughter in daughters):
            raise _NotationError("a rule needs one daughter that cannot be left out")
        if any(daughter.category == FRAGMENT for daughter in daughters):
            raise _NotationError(f"{FRAGMENT} cannot be a daughter")
        if bool(message) != bool(marked) or (repair and not marked):
            raise _NotationError('an error rule needs both its words marked with [ ] and a "message"')
        if any(each.repeat or each.category not in self.grammar.categories for each in marked):
            raise _NotationError("only single words can be marked")
        mend: Symbol | str | None = repair
        if repair and repair != JOIN:
            mend = repair.strip("'") if re.fullmatch(r"'[^']+'", repair) else self._single(repair)
        self.grammar.rules.append(
            Rule(
                mother,
                daughters,
                float(weight or 0) if mother.category == FRAGMENT else _weight(weight),
                follower and self._single(follower).category,
                _message(message or ""),
                mend,
            )
        )

    def _single(self, text: str) -> Symbol:
        first, *others = self._symbols(text)
        if others or first.repeat or first.is_marked or first.category == WORD:
            raise _NotationError(f"expected one plain symbol, not {text}")
        return first

    def _symbols(self, text: str) -> Iterator[Symbol]:
        place, is_marked, has_mark = 0, False, False
        while place < len(text):
            found = _SYMBOL.match(text, place)
            if not found or (found[1] and has_mark) or (found[6] and not (is_marked or found[1])):
                raise _NotationError(f"cannot read {text[place:]!r} as a symbol")
            category, is_marked, has_mark = found[2], is_marked or bool(found[1]), has_mark or bool(found[1])
            if category.startswith("'"):
                self.grammar.categories.add(category)
                self.grammar.listed.setdefault(category.strip("'"), set()).add(category)
            self.uses.setdefault(category, self._line)
            is_strict = bool(found[4]) or is_marked
            yield Symbol(category, *self._constraints(found[3] or ""), is_strict, found[5] or "", is_marked)
            place, is_marked = found.end(), is_marked and not found[6]
        if is_marked:
            raise _NotationError("[ is not closed")

    def _constraints(self, text: str) -> tuple[int, int, tuple[tuple[int, float], ...]]:
        mask, shared, overridable = ANY, 0, []
        for item in text.split():
            if not (found := _CONSTRAINT.fullmatch(item)):
                raise _NotationError(f"cannot read {item!r} as a feature or a value")
            feature, values = self._constraint(found[1])
            if found[1] in self.grammar.features:
                shared |= feature
            mask = self.grammar.narrowed(values, mask)
            if not found[3]:
                overridable.append((feature, _weight(found[2])))
        if self.grammar.clashes(mask):
            raise _NotationError(f"({text}) gives one feature two values; write a|b for either")
        return mask, shared, tuple(overridable)

    def _constraint(self, text: str) -> tuple[int, int]:
        """The feature and the values of `a|b`."""
        values = sum({self._bits(name) for name in text.split("|")})
        feature, *others = (feature for feature in self.grammar.features.values() if feature & values)
        if others:
            raise _NotationError(f"the values in {text} belong to different features")
        return feature, values

    def _bits(self, name: str) -> int:
        if not (bits := self.grammar.features.get(name) or self.grammar.values.get(name)):
            raise _NotationError(f"unknown feature or value {name!r}")
        return bits


def _weight(text: str | None) -> float:
    if float(text or 0) < 0:
        raise _NotationError(f"only a rule for {FRAGMENT} can have a weight below 0")
    return float(text or 0)


def _message(text: str) -> str:
    if _PLACEHOLDERS.search(text) or text.count("{") != text.count("}"):
        raise _NotationError("a message can hold only {typed}, {meant} and {phrase} in braces")
    return text
