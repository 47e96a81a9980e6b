"""Sentences as a page shows them: each word over its morphs, each morph over its gloss."""

import unicodedata
from typing import NamedTuple

from slfcorpus.corpus.language import Language
from slfcorpus.corpus.sentence import Sentence
from slfcorpus.formats import dumps
from slfcorpus.interlinear import model
from slfcorpus.interlinear._analysis import Analysis
from slfcorpus.interlinear.extracting import Reader, capitals_of
from slfcorpus.interlinear.leipzig import gloss_line, is_divided, morph_line
from slfcorpus.interlinear.model import Item, Phrase, Text
from slfcorpus.web.links import Links

_NOTES = {
    model.LITERAL: "Literally",
    model.NOTE: "Note",
    model.PHONETIC: "Phonetic",
    model.CITATION: "Source",
    # Lines that an import kept as they were, since they did not fit the words.
    "m": "Morphs",
    "gl": "Glosses",
}


_SPANS = {model.FOREIGN: "set-off", model.EMPHASIS: "set-off", "aside": "aside"}


class Column(NamedTuple):
    """A word, if there is one, with the punctuation that is written before and after it."""

    before: str
    word: Analysis | None
    after: str
    is_spaced: bool
    span: str
    speaker: str


class Shown(NamedTuple):
    number: int
    columns: list[Column]
    is_glossed: bool
    is_divided: bool
    direction: str
    speaker: str | None
    translations: list[Item]
    notes: list[tuple[str, str]]
    start: float | None
    end: float | None
    plain: str
    latex: str


def direction(text: str) -> str:
    """Return `ltr` or `rtl`, by the first letter that has a direction."""
    kinds = (unicodedata.bidirectional(char) for char in text)
    return "ltr" if next((k for k in kinds if k in ("L", "R", "AL")), "L") == "L" else "rtl"


def latex(sentence: Sentence, reader: Reader) -> str:
    """Return the example alone, without the comment on what it needs."""
    phrase = reader.phrase(sentence)
    phrase.items.add(model.CITATION, f"{sentence.language.id} {sentence.location}")
    return dumps(Text([phrase], capitals=capitals_of(sentence.language)), "gb4e").partition("\n\n")[
        2
    ]


class Layout:
    """Lays out one language's sentences. Use it within one `corpus.reading()`."""

    def __init__(self, language: Language, links: Links) -> None:
        self._links = links
        self._reader = Reader(language, "known")

    def sentence(self, sentence: Sentence) -> Shown:
        phrase = self._reader.phrase(sentence)
        words = iter(sentence.analyses)
        notes = [(_NOTES[i.type], i.value) for i in phrase.items if i.type in _NOTES]
        if not phrase.words:
            lines = (model.TRANSCRIPT, model.TRANSCRIPTION)
            notes[:0] = [("", item.value) for item in phrase.items if item.type in lines]
        divided = is_divided(phrase.lexical_words)
        is_glossed = divided or any(map(gloss_line, phrase.lexical_words))
        columns = [_column(phrase, c, next(words) if c.word else None) for c in phrase.columns()]
        if columns and sentence.judgement:
            columns[0] = columns[0]._replace(before=sentence.judgement + columns[0].before)
        return Shown(
            sentence.location.sentence,
            columns,
            is_glossed,
            divided,
            direction(sentence.text),
            phrase.items.get(model.SPEAKER),
            sorted(phrase.items.of_type(model.GLOSS), key=lambda i: i.value != phrase.translation),
            notes,
            phrase.start,
            phrase.end,
            _plain(phrase, is_glossed),
            latex(sentence, self._reader) if self._links.is_static else "",
        )


def _column(phrase: Phrase, column: model.Column, word: Analysis | None) -> Column:
    place = next((own for each, own in column.tokens if each is column.word), range(0))
    before = "".join(each.form for each, own in column.tokens if own.start < place.start)
    marks = "".join(each.form for each, _ in column.tokens if each is not column.word)
    spans = [s for s in phrase.spans if s.start < place.stop and place.start < s.end]
    kinds = " ".join(_SPANS[s.type] for s in spans if s.type in _SPANS)
    speaker = next((s.value for s in spans if s.type == "aside" and s.start >= place.start), "")
    is_spaced = not column.position or bool(column.tokens[0][0].space_before)
    return Column(before, word, marks[len(before) :], is_spaced, kinds, speaker)


def _plain(phrase: Phrase, is_glossed: bool) -> str:
    """Return lines with a tab between words, which a word processor turns into a table."""
    lines = [(phrase.items.get(model.JUDGEMENT) or "") + phrase.text]
    if is_glossed:
        lines.append("\t".join(morph_line(word) or word.form for word in phrase.lexical_words))
        lines.append("\t".join(gloss_line(word) or "" for word in phrase.lexical_words))
    return "\n".join(filter(None, [*lines, phrase.translation and f"‘{phrase.translation}’"]))
