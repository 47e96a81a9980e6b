"""A search as a page shows it: every hit's place, and the lines of one page."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from slfcorpus.corpus.concordance import Hit, Place, Stretch, sentences_at
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.location import Location
from slfcorpus.errors import UsageError
from slfcorpus.search import cql, fulltext
from slfcorpus.search.concordance import Order, _occurrences, by_context, concordance
from slfcorpus.search.patterns import OneOf
from slfcorpus.search.spellings import Match, _tokens_typed, phrase_words
from slfcorpus.search.statistics import Spread, spread_of

MODES = {
    "form": "Form",
    "loose": "Loose",
    "gloss": "Gloss",
    "cql": "CQL",
    "translation": "Translation",
}
HITS_A_PAGE = 50
_TEXTS_PLOTTED = 12


class Line(NamedTuple):
    """A hit, and its translation in pieces, of which every second one is highlighted."""

    hit: Hit
    translation: list[str]


class Results:
    """Where a search's hits are. Sentences are built on demand, within one `corpus.reading()`."""

    def __init__(
        self, language: Language, found: list[Place], ranking: fulltext.Ranking | None = None
    ) -> None:
        self.language = language
        self.places = found
        self._ranking = ranking

    @classmethod
    def of_tokens(cls, language: Language, wanted: OneOf, sort: str) -> "Results":
        found = (
            Place(at, i, i + 1) for at, _, own in _occurrences(language, [wanted]) for i in own
        )
        return cls(language, list(found)).sorted(sort)

    @classmethod
    def of_search(cls, language: Language, mode: str, typed: str, sort: str) -> "Results":
        if mode not in MODES:
            raise UsageError(f"there is no search by '{mode}'")
        if mode == "translation":
            ranking = fulltext.Ranking(language, typed, ["translation"])
            found = [Place(Location.parse(loc), 0, 0) for loc in ranking.scores if "." in loc]
            return cls(language, found, ranking)
        match = Match.loose if mode == "loose" else Match.same
        if mode == "cql":
            hits = cql.query([language], typed).hits
        elif mode == "gloss":
            hits = concordance([language], gloss=typed).hits
        elif len(words := phrase_words(language, typed)) == 1:
            return cls.of_tokens(language, _tokens_typed(language, words[0], match), sort)
        else:
            hits = concordance([language], typed, match=match).hits
        return cls(language, [Place(hit.loc, hit.position, hit.end) for hit in hits]).sorted(sort)

    def sorted(self, sort: str) -> "Results":
        if sort in (Order.left, Order.match, Order.right):
            key = by_context(Order(sort), self.language)
            hits = sorted((line.hit for line in self.lines()), key=key)
            self.places = [Place(hit.loc, hit.position, hit.end) for hit in hits]
        return self

    def lines(self, start: int = 0, end: int | None = None) -> Iterator[Line]:
        wanted = self.places[start:end]
        locations = sorted({place.location for place in wanted})
        sentences = {each.location: each for each in sentences_at(self.language, locations)}
        for location, *span in wanted:
            sentence = sentences[location]
            pieces = [sentence.translation or ""]
            if self._ranking:
                span = [0, len(sentence)]
                for _, text, spans in self._ranking.highlights(sentence)[:1]:
                    cuts = [0, *(cut for each in spans for cut in each), len(text)]
                    pieces = [text[a:b] for a, b in pairwise(cuts)]
            yield Line(Stretch(sentence, *span), pieces)

    @property
    def texts(self) -> int:
        return len({place.location.text for place in self.places})

    def plot(self) -> list[Spread]:
        """Return where the hits fall in each of the texts that have the most."""
        most = dict(Counter(p.location.text for p in self.places).most_common(_TEXTS_PLOTTED))
        found = spread_of(self.language, (p for p in self.places if p.location.text in most))
        return sorted(found, key=lambda each: -len(each.places))
