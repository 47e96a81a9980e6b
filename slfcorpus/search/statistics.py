"""The size of a corpus, and where in its texts the hits of a search fall."""

from collections import Counter
from collections.abc import Iterable
from enum import StrEnum
from functools import cache
from itertools import accumulate
from typing import NamedTuple

from slfcorpus.corpus.concordance import Hit, Place
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.postings import word_lines
from slfcorpus.interlinear.glossing import Glosser
from slfcorpus.search.scope import EVERYTHING, Line, Scope


class Group(StrEnum):
    language = "language"
    text = "text"
    speaker = "speaker"


class Statistics(NamedTuple):
    """Counts without punctuation. `name` is a language's or text's ID, or a speaker, if known."""

    name: str | None
    texts: int
    sentences: int
    tokens: int
    types: int
    hapaxes: int
    glossed: int


class _Tally:
    def __init__(self) -> None:
        self.texts: set[str] = set()
        self.sentences = 0
        self.tokens: Counter[str] = Counter()
        self.unglossed: Counter[str] = Counter()

    def add(self, text: str, line: Line) -> None:
        self.texts.add(text)
        self.sentences += 1
        self.tokens.update(line.tokens)
        if line.unglossed:
            self.unglossed.update(line.tokens[position] for position in line.unglossed)


def statistics(
    language: Language, by: Group | str = Group.language, scope: Scope = EVERYTHING
) -> list[Statistics]:
    with language.store.reading():
        language.lexicon.table()
        is_glossed = cache(Glosser(language).is_glossed)

        def summary(name: str | None, tally: _Tally) -> Statistics:
            words, glossed = Counter[str](), 0
            for form in language.forms(tally.tokens):
                if not form.is_punctuation:
                    count = tally.tokens[form.stored]
                    words[form] += count
                    glossed += (count - tally.unglossed[form.stored]) * is_glossed(form.stored)
            once = sum(count == 1 for count in words.values())
            sizes = len(tally.texts), tally.sentences, words.total(), len(words)
            return Statistics(name, *sizes, once, glossed)

        found: list[Statistics] = []
        tallies: dict[str | None, _Tally] = {language.id: _Tally()} if by == Group.language else {}
        for text, lines in scope.lines(language, detailed=True):
            for line in lines:
                name = {Group.text: text, Group.speaker: line.speaker}.get(Group(by), language.id)
                (tallies.get(name) or tallies.setdefault(name, _Tally())).add(text, line)
            if by == Group.text and text in tallies:
                found.append(summary(text, tallies.pop(text)))
        return found + [summary(name, tally) for name, tally in tallies.items()]


class Spread(NamedTuple):
    """The hits in one text: each one's place, from 0 at the text's start to 1 at its end."""

    lang: str
    text: str
    title: str | None
    places: list[float]


def spread(hits: Iterable[Hit]) -> list[Spread]:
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
