"""Frequency lists and collocations."""

import math
import unicodedata
from array import array
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from enum import StrEnum
from functools import cache
from typing import NamedTuple

from slfcorpus.corpus._arguments import at_least, choice
from slfcorpus.corpus._case import lowering
from slfcorpus.corpus.forms import Form
from slfcorpus.corpus.language import Language
from slfcorpus.interlinear._analyser import Analyser, stored_form
from slfcorpus.interlinear._analysis import Analysis, labels
from slfcorpus.interlinear.model import CATEGORY, GLOSS
from slfcorpus.search.affixes import affix_uses
from slfcorpus.search.collation import loose_key, sort_key, without_diacritics
from slfcorpus.search.scope import EVERYTHING, Scope
from slfcorpus.search.spellings import Match

# A sentence's units. None stands where a word has no analysis, and so no morphs or glosses.
Units = list[str | None]


class Unit(StrEnum):
    """What to count: words by `form` or canonical `lemma`, morphs, glosses, or categories."""

    form = "form"
    lemma = "lemma"
    morph = "morph"
    gloss = "gloss"
    cat = "cat"


class Frequency(NamedTuple):
    """A `form`, its number of `tokens`, the number of `texts` it is in, and its `dispersion`.

    The dispersion is 1 less Gries's DP, so that 1 means perfectly even.
    """

    form: str
    tokens: int
    texts: int
    dispersion: float


def _units_of(word: Analysis, by: Unit) -> Units:
    if word.is_punctuation:
        return []
    if by in (Unit.form, Unit.lemma):
        return [word.sense if by == Unit.form else word.canonical]
    if by != Unit.morph:
        return labels(word, GLOSS if by == Unit.gloss else CATEGORY)
    return [morph.sense for morph in word.morphs] or [None if word.is_unglossed else word.sense]


def _folding(language: Language, match: Match | str) -> Callable[[str], str] | None:
    """Return what makes spellings count as one, if `match` asks for it. Senses stay apart."""
    if choice(Match, match, "match") == Match.same:
        return None
    fold = loose_key(language) if match == Match.loose else lowering(language)
    # A gloss is in another language, and its digits are no tones.
    plain = without_diacritics(language) if match == Match.loose else str
    return lambda unit: (
        fold(unit.text) + unit.removeprefix(unit.text)
        if isinstance(unit, Form)
        else plain(unit.lower())
    )


def units(
    language: Language, by: Unit, scope: Scope, match: Match | str = Match.same
) -> Iterator[list[Units]]:
    """Yield each text's sentences as units, without punctuation. Use it within one reading."""
    analyser, fold = Analyser.of(language), _folding(language, match)

    @cache
    def of_token(token: str) -> Units:
        if by == Unit.form and " " not in token:
            found: Units = [] if (form := language.form(token)).is_punctuation else [form]
        else:
            found = _units_of(analyser.analyse(token), by)
        return [unit and fold(unit) for unit in found] if fold else found

    if by != Unit.form:
        language.lexicon.table()
    for _, lines in scope.lines(language, detailed=by not in (Unit.form, Unit.lemma)):
        language.forms(map(stored_form, {token for line in lines for token in line.tokens}))
        yield [[unit for token in line.tokens for unit in of_token(token)] for line in lines]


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
    """Count units, or runs of `ngram` units within sentences, and list the commonest first."""
    at_least(1, ngram=ngram)
    numbers: dict[str, int] = {}
    texts = []
    with language.store.reading():
        for sentences in units(language, choice(Unit, by, "by"), scope, match):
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
    rows = (Frequency(gram, totals[n], ranges[n], evenness[n]) for gram, n in numbers.items())
    found = sorted((row for row in rows if row.tokens >= min_count), key=lambda row: key(row.form))
    return found if alphabetical else sorted(found, key=lambda row: -row.tokens)


class Collocate(NamedTuple):
    """A `form` that stands near the node: how often (`together`), and its `tokens` in all.

    Its scores are `logdice`, log-likelihood (`ll`) and mutual information (`mi`).
    """

    form: str
    together: int
    tokens: int
    logdice: float
    ll: float
    mi: float


class Collocations(NamedTuple):
    """The `collocates` of a node, by logDice, and the counts that they are scored against.

    `node` counts the node's tokens, `window` the units near them, and `total` all units.
    """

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
    """Count what stands up to `left` units before the node or `right` after it in a sentence.

    A unit that is near two tokens of the node counts once.
    """
    by = choice(Unit, by, "by")
    at_least(0, left=left, right=right, min_count=min_count)
    everywhere, near = Counter[str | None](), Counter[str | None]()
    with language.store.reading():
        node = unit_meant(language, node, by)
        node = fold(node) if (fold := _folding(language, match)) else node
        for sentences in units(language, by, scope, match):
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
    """Return the unit that `typed` names; of an affix's senses, the one in the most words."""
    if by in (Unit.gloss, Unit.cat):
        return unicodedata.normalize("NFC", typed)
    if by == Unit.morph and (uses := affix_uses(language, typed)):
        return language.form(max(uses, key=lambda part: len(uses[part])))
    form = language.resolve(typed)[0]
    return Analyser.of(language).analyse(form.stored).canonical if by == Unit.lemma else form


def _log_likelihood(both: int, row: int, column: int, total: int) -> float:
    """Dunning's G² of the two-by-two table."""
    cells = [
        (both, row, column),
        (row - both, row, total - column),
        (column - both, total - row, column),
        (total - row - column + both, total - row, total - column),
    ]
    return 2 * sum(seen * math.log(seen * total / (a * b)) for seen, a, b in cells if seen)
