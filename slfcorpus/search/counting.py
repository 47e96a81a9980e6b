"""Frequency lists and collocations."""

import math
import unicodedata
from array import array
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from enum import StrEnum
from typing import NamedTuple

from slfcorpus.corpus.forms import Form
from slfcorpus.corpus.language import Language
from slfcorpus.errors import UsageError
from slfcorpus.search.affixes import affix_uses
from slfcorpus.search.attributes import Analysed, Analyser
from slfcorpus.search.collation import loose_key, sort_key
from slfcorpus.search.scope import EVERYTHING, Scope
from slfcorpus.search.spellings import Match

# A sentence's units. None stands where a word has no analysis, and so no morphs or glosses.
Units = list[str | None]


class Unit(StrEnum):
    form = "form"
    lemma = "lemma"
    morph = "morph"
    gloss = "gloss"
    cat = "cat"


class Frequency(NamedTuple):
    """`texts` is the range. `dispersion` is 1 less Gries's DP: 1 is as even as can be."""

    form: str
    tokens: int
    texts: int
    dispersion: float


class _Cache(dict[str, tuple[str | None, ...]]):
    def __init__(self, compute: Callable[[str], tuple[str | None, ...]]) -> None:
        self._compute = compute

    def __missing__(self, stored: str) -> tuple[str | None, ...]:
        self[stored] = found = self._compute(stored)
        return found


def _units_of(analysed: Analysed, by: Unit) -> tuple[str | None, ...]:
    if by == Unit.lemma:
        return (analysed.lemma,)
    if by == Unit.morph:
        return tuple(morph.form for morph in analysed.morphs)
    own = next(iter(analysed.word.values(by)), None)
    below = tuple(next(iter(morph.values(by)), None) for morph in analysed.morphs)
    return (own,) if not any(below) or (own and by == Unit.cat) else below


def _folding(language: Language, match: Match | str) -> Callable[[str], str] | None:
    """Senses stay apart, whatever else is ignored."""
    if match == Match.same:
        return None
    fold = loose_key(language) if match == Match.loose else str.lower
    return lambda u: fold(u.text) + u.removeprefix(u.text) if isinstance(u, Form) else fold(u)


def units(
    language: Language, by: Unit, scope: Scope, match: Match | str = Match.same
) -> Iterator[list[Units]]:
    """Each text's sentences as units, without punctuation. Use it within one reading."""
    analyser = Analyser(language)
    if by != Unit.form:
        language.lexicon.table()

    def compute(stored: str) -> tuple[str | None, ...]:
        form = language.form(stored)
        if form.is_punctuation or by == Unit.form:
            return (form,) * (not form.is_punctuation)
        return _units_of(analyser.analyse(stored), by)

    def folded(stored: str) -> tuple[str | None, ...]:
        return tuple(unit and fold(unit) if fold else unit for unit in compute(stored))

    fold = _folding(language, match)
    known, detailed = _Cache(folded if fold else compute), by not in (Unit.form, Unit.lemma)
    for _, lines in scope.lines(language, detailed):
        language.forms({token for line in lines for token in line.tokens if token not in known})
        yield [
            [
                unit
                for position, token in enumerate(line.tokens)
                for unit in ((None,) if position in line.unglossed else known[token])
            ]
            if detailed
            else [unit for token in line.tokens for unit in known[token]]
            for line in lines
        ]


def _grams(sentences: Iterable[Units], size: int) -> Iterator[str]:
    if size == 1:
        return (unit for sentence in sentences for unit in sentence if unit)
    runs = (s[i : i + size] for s in sentences for i in range(len(s) - size + 1))
    return (" ".join(filter(None, run)) for run in runs if None not in run)


def frequencies(
    language: Language,
    by: Unit | str = Unit.form,
    ngram: int = 1,
    *,
    scope: Scope = EVERYTHING,
    alphabetical: bool = False,
    min_count: int = 1,
    match: Match | str = Match.same,
) -> list[Frequency]:
    """Units, or runs of them within sentences, the most frequent first."""
    if ngram < 1:
        raise UsageError("an n-gram has at least one unit")
    numbers: dict[str, int] = {}
    texts = []
    with language.store.reading():
        for sentences in units(language, Unit(by), scope, match):
            counts = Counter(_grams(sentences, ngram))
            own = array("I", [numbers.setdefault(gram, len(numbers)) for gram in counts])
            texts.append((own, array("I", counts.values()), counts.total()))
        key = sort_key(language)
    totals, ranges, evenness = [0] * len(numbers), [0] * len(numbers), [0.0] * len(numbers)
    for own, tokens, _ in texts:
        for number, count in zip(own, tokens, strict=True):
            totals[number] += count
            ranges[number] += 1
    size = sum(totals)
    for own, tokens, length in texts:
        share = length / (size or 1)
        for number, count in zip(own, tokens, strict=True):
            part = count / totals[number]
            evenness[number] += part if part < share else share
    found = [
        Frequency(gram, totals[n], ranges[n], evenness[n])
        for gram, n in numbers.items()
        if totals[n] >= min_count
    ]
    found.sort(key=lambda each: key(each.form))
    return found if alphabetical else sorted(found, key=lambda each: -each.tokens)


class Collocate(NamedTuple):
    """How often a unit stands in the node's windows, how often at all, and the scores."""

    form: str
    together: int
    tokens: int
    logdice: float
    ll: float
    mi: float


class Collocations(NamedTuple):
    """The node's tokens, the units in its windows and in all, and the collocates by logDice."""

    node: int
    window: int
    total: int
    collocates: list[Collocate]


def collocations(
    language: Language,
    node: str,
    by: Unit | str = Unit.form,
    left: int = 3,
    right: int = 3,
    *,
    scope: Scope = EVERYTHING,
    min_count: int = 1,
    match: Match | str = Match.same,
) -> Collocations:
    """The units within so many of the node in a sentence. Windows that overlap count once."""
    everywhere, near = Counter[str | None](), Counter[str | None]()
    with language.store.reading():
        node = unit_meant(language, node, Unit(by))
        node = fold(node) if (fold := _folding(language, match)) else node
        for sentences in units(language, Unit(by), scope, match):
            for sentence in sentences:
                everywhere.update(sentence)
                if node in sentence:
                    places = [i for i, unit in enumerate(sentence) if unit == node]
                    windows = {
                        j
                        for i in places
                        for j in range(max(i - left, 0), min(i + right + 1, len(sentence)))
                        if j != i
                    }
                    near.update(sentence[j] for j in windows)
    own, window, total = everywhere[node], near.total(), everywhere.total()
    found = [
        Collocate(
            unit,
            together,
            everywhere[unit],
            14 + math.log2(2 * together / (own + everywhere[unit])),
            _log_likelihood(together, window, everywhere[unit], total),
            math.log2(together * total / (window * everywhere[unit])),
        )
        for unit, together in near.items()
        if unit and together >= min_count
    ]
    return Collocations(own, window, total, sorted(found, key=lambda c: (-c.logdice, c.form)))


def unit_meant(language: Language, typed: str, by: Unit) -> str:
    """Of an affix with several senses, the one that is in the most words."""
    if by in (Unit.gloss, Unit.cat):
        return unicodedata.normalize("NFC", typed)
    if by == Unit.morph and (uses := affix_uses(language, typed)):
        return language.form(max(uses, key=lambda part: len(uses[part])))
    form = language.resolve(typed)[0]
    return Analyser(language).analyse(form.stored).lemma if by == Unit.lemma else form


def _log_likelihood(both: int, row: int, column: int, total: int) -> float:
    """Dunning's G² of the two-by-two table."""
    cells = [
        (both, row, column),
        (row - both, row, total - column),
        (column - both, total - row, column),
        (total - row - column + both, total - row, total - column),
    ]
    return 2 * sum(seen * math.log(seen * total / (a * b)) for seen, a, b in cells if seen)
