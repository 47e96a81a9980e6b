"""Ranked search in translations, glosses, notes and titles."""

import unicodedata
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from slfcorpus.corpus.concordance import sentences_at
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.location import Location
from slfcorpus.corpus.sentence import Sentence
from slfcorpus.errors import UsageError
from slfcorpus.search.fulltext.documents import FIELDS, Documents, Value
from slfcorpus.search.fulltext.words import normal, spans
from slfcorpus.search.scope import EVERYTHING, Scope


class Highlight(NamedTuple):
    """A value in which words were found, and where in it they start and end."""

    field: str
    text: str
    spans: list[tuple[int, int]]


class Found(NamedTuple):
    """A sentence; or a text, found by its title or note, whose `loc` is its ID."""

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
    progress: Callable[[list[str]], Iterable[str]] = iter,
) -> list[Found]:
    """Every hit unless limited, the best first. The index is brought up to date first."""
    from slfcorpus.search.fulltext import engine, indexing

    if unknown := set(fields) - set(FIELDS):
        raise UsageError(
            f"there is no field '{min(unknown)}'", remedy=f"Choose from: {', '.join(FIELDS)}."
        )
    parsed = engine.parse(unicodedata.normalize("NFC", words))
    scope.check(languages)
    found: list[Found] = []
    for language in languages:
        marked: set[tuple[str, str]] = set()
        with language.store.reading():
            with indexing.current_index(language, progress) as (folder, vocabulary):
                most = limit if scope == EVERYTHING else None
                scores = dict(
                    engine.search(
                        folder,
                        parsed,
                        vocabulary.widen,
                        Documents(language).has_phrase,
                        fields,
                        most,
                        marked,
                    )
                )
            found += _described(language, scores, scope, marked)
    return sorted(found, key=lambda each: -each.score)[:limit]


def _described(
    language: Language, scores: dict[str, float], scope: Scope, marked: set[tuple[str, str]]
) -> list[Found]:
    texts, documents = scope.text_ids(language), Documents(language)
    locations = sorted(Location.parse(loc) for loc in scores if "." in loc)
    sentences = {str(each.location): each for each in sentences_at(language, locations, texts)}
    found = []
    for loc, score in scores.items():
        text, sentence = loc.partition(".")[0], sentences.get(loc)
        if sentence is not None and scope.admits(language, text, sentence.block):
            values = documents.sentence(text, sentence.block)
        elif loc == text and not scope.speakers and (texts is None or text in texts):
            values = documents.title(text)
        else:
            continue
        highlights = [_highlight(value, marked) for value in values]
        found.append(Found(language, loc, score, sentence, [h for h in highlights if h.spans]))
    return found


def _highlight(value: Value, marked: set[tuple[str, str]]) -> Highlight:
    field, language, text = value
    terms = ((span, f"{language}:{normal(text[slice(*span)])}") for span in spans(text))
    return Highlight(field, text, [span for span, term in terms if (field, term) in marked])
