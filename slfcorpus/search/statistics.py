"""The size of a corpus, and where in its texts the hits of a search fall."""

from collections import Counter
from collections.abc import Iterable
from enum import StrEnum
from itertools import accumulate
from typing import NamedTuple

from slfcorpus.corpus._arguments import choice
from slfcorpus.corpus.concordance import Hit, Place
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.postings import word_lines
from slfcorpus.interlinear._analyser import Analyser
from slfcorpus.search.scope import EVERYTHING, Scope


class Group(StrEnum):
    """What gets a row of statistics."""

    language = "language"
    text = "text"
    speaker = "speaker"


class Statistics(NamedTuple):
    """The size of a language, a text or a speaker's part, whose ID or name is `name`.

    Punctuation is not counted. `hapaxes` are forms that occur once, and `glossed` counts the
    tokens that have a gloss.
    """

    name: str | None
    texts: int
    sentences: int
    tokens: int
    types: int
    hapaxes: int
    glossed: int


def statistics(
    language: Language, by: Group | str = Group.language, scope: Scope = EVERYTHING
) -> list[Statistics]:
    """Count the tokens, types and glossed tokens of a language, or of each text or speaker."""
    by = choice(Group, by, "by")
    groups: dict[str | None, tuple[Counter[str], Counter[str]]] = {}
    if by == Group.language:
        groups[language.id] = Counter(), Counter()
    with language.store.reading():
        for text, lines in scope.lines(language, detailed=True):
            for line in lines:
                name = {Group.text: text, Group.speaker: line.speaker}.get(by, language.id)
                sizes, tokens = groups.get(name) or groups.setdefault(name, (Counter(), Counter()))
                sizes[text] += 1
                tokens.update(line.tokens)
        words = Analyser.of(language).vocabulary(t for _, own in groups.values() for t in own)
    has_gloss, found = {token for token, word in words.items() if word.gloss}, []
    for name, (sizes, tokens) in groups.items():
        forms, glossed = Counter[str](), 0
        for token, count in tokens.items():
            if not words[token].is_punctuation:
                forms[words[token].sense] += count
                glossed += count if token in has_gloss else 0
        totals = len(sizes), sizes.total(), forms.total(), len(forms)
        found.append(Statistics(name, *totals, list(forms.values()).count(1), glossed))
    return found


class Spread(NamedTuple):
    """Where the hits fall in one `text`: `places` has each from 0 at its start to 1 at its end."""

    lang: str
    text: str
    title: str | None
    places: list[float]


def spread(hits: Iterable[Hit]) -> list[Spread]:
    """Return where in each text the hits fall, for a dispersion plot."""
    by_language: dict[Language, list[Place]] = {}
    for hit in hits:
        place = Place(hit.loc, hit.position, hit.end)
        by_language.setdefault(hit.sentence.language, []).append(place)
    return [each for language, own in by_language.items() for each in spread_of(language, own)]


def spread_of(language: Language, places: Iterable[Place]) -> list[Spread]:
    by_text: dict[str, list[Place]] = {}
    for place in places:
        by_text.setdefault(place.location.text, []).append(place)
    found = []
    for name, own in by_text.items():
        text, store = language.txt[name], language.store
        lines = word_lines(store.read(text.item) or b"", store.label(text.item))
        starts = [0, *accumulate(len(line.split()) for line in lines)]
        shares = [(starts[p.location.sentence - 1] + p.position) / (starts[-1] or 1) for p in own]
        found.append(Spread(language.id, name, text.title, sorted(shares)))
    return found
