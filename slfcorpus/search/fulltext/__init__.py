"""Ranked search in translations, glosses, notes and titles."""

import unicodedata
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from slfcorpus.corpus._arguments import at_least
from slfcorpus.corpus.concordance import sentences_at
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.location import Location
from slfcorpus.corpus.sentence import Sentence
from slfcorpus.errors import ArgumentError
from slfcorpus.search.fulltext.documents import FIELDS, Documents, Value
from slfcorpus.search.fulltext.words import normal, spans
from slfcorpus.search.scope import EVERYTHING, Scope


class Highlight(NamedTuple):
    """A value in which words were found, and where in it they start and end."""

    field: str
    text: str
    spans: list[tuple[int, int]]


class Found(NamedTuple):
    """A `sentence` that a full-text search found, with its `language`, `loc` and `score`.

    For a text that was found by its title or note, `loc` is its ID and `sentence` is None.
    `highlights` lists `(field, text, spans)` for each value in which words were found.
    """

    language: Language
    loc: str
    score: float
    sentence: Sentence | None
    highlights: list[Highlight]


def search(
    languages: Sequence[Language],
    words: str,
    *,
    fields: Sequence[str] = FIELDS,
    scope: Scope = EVERYTHING,
    limit: int | None = None,
    loose: bool = False,
) -> list[Found]:
    """Find words in translations, glosses, notes and titles, and list the best hits first.

    With `loose`, accents are ignored.
    """
    at_least(0, limit=limit)
    scope.check(languages)
    found: list[Found] = []
    for language in languages:
        with language.store.reading():
            ranking = Ranking(language, words, fields, None if any(scope) else limit, loose)
            found += ranking.found(scope)
    return sorted(found, key=lambda each: -each.score)[:limit]


class Ranking:
    """One language's hits as `scores` by location, the best first. Use it within one reading."""

    def __init__(
        self,
        language: Language,
        words: str,
        fields: Sequence[str] = FIELDS,
        limit: int | None = None,
        loose: bool = False,
    ) -> None:
        from slfcorpus.search.fulltext import engine, indexing

        if unknown := set(fields) - set(FIELDS):
            remedy = f"Choose from: {', '.join(FIELDS)}."
            raise ArgumentError(f"there is no field '{min(unknown)}'", remedy=remedy)
        parsed = engine.parse(unicodedata.normalize("NFC", words))
        self._language, self._documents = language, Documents(language)
        self._marked: set[tuple[str, str]] = set()
        with indexing.current_index(language) as (folder, vocabulary):
            lookups = partial(vocabulary.widen, loose=loose), self._documents.has_phrase
            self.scores = dict(engine.search(folder, parsed, *lookups, fields, limit, self._marked))

    def found(self, scope: Scope) -> Iterator[Found]:
        language, texts = self._language, scope.text_ids(self._language)
        locations = sorted(Location.parse(loc) for loc in self.scores if "." in loc)
        sentences = {str(each.location): each for each in sentences_at(language, locations, texts)}
        for loc, score in self.scores.items():
            text, sentence = loc.partition(".")[0], sentences.get(loc)
            if sentence is not None and scope.admits(language, text, sentence.block):
                yield Found(language, loc, score, sentence, self.highlights(sentence))
            elif loc == text and not scope.speakers and (texts is None or text in texts):
                yield Found(language, loc, score, None, self._within(self._documents.title(text)))

    def highlights(self, sentence: Sentence) -> list[Highlight]:
        return self._within(self._documents.sentence(sentence.location.text, sentence.block))

    def _within(self, values: list[Value]) -> list[Highlight]:
        found = []
        for field, language, text in values:
            terms = ((span, f"{language}:{normal(text[slice(*span)])}") for span in spans(text))
            if marked := [span for span, term in terms if (field, term) in self._marked]:
                found.append(Highlight(field, text, marked))
        return found
