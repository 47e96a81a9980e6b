"""Sentences as a page shows them: each word over its morphs, each morph over its gloss."""

import unicodedata
from functools import cache, partial
from typing import NamedTuple

from slfcorpus.corpus.language import Language
from slfcorpus.corpus.sentence import Sentence
from slfcorpus.formats import dumps
from slfcorpus.interlinear import model
from slfcorpus.interlinear._analysis import Analysis
from slfcorpus.interlinear._layout import edges
from slfcorpus.interlinear.extracting import Reader
from slfcorpus.interlinear.leipzig import NO_GLOSS, annotated, gloss_line, morph_line, unmarked
from slfcorpus.interlinear.model import Item, Items, Phrase, Text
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


class Cell(NamedTuple):
    """A morph, with the boundary marks before and after it."""

    link: str
    form: str
    gloss: str
    other_glosses: list[str]
    category: str
    before: str = ""
    after: str = ""


class Column(NamedTuple):
    """A word with the punctuation that is written against it. `gloss` is the word's own."""

    before: str
    form: str
    after: str
    link: str
    morphs: list[Cell]
    gloss: str
    guessed: bool
    is_spaced: bool
    literal: str = ""
    span: str = ""
    speaker: str = ""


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
    """By the first letter that has one."""
    kinds = (unicodedata.bidirectional(char) for char in text)
    return "ltr" if next((k for k in kinds if k in ("L", "R", "AL")), "L") == "L" else "rtl"


def latex(sentence: Sentence, reader: Reader) -> str:
    """The example alone, without the comment on what it needs."""
    phrase = reader.phrase(sentence)
    phrase.items.add(model.CITATION, f"{sentence.language.id} {sentence.location}")
    return dumps(Text([phrase]), "gb4e").partition("\n\n")[2]


class Layout:
    """Use it within one `corpus.reading()`."""

    def __init__(self, language: Language, links: Links) -> None:
        self._links = links
        self._reader = Reader(language, "known")
        self._link = cache(partial(links.entry, language.id))

    def sentence(self, sentence: Sentence) -> Shown:
        phrase = self._reader.phrase(sentence)
        columns = self._columns(phrase, sentence.analyses)
        notes = [(_NOTES[i.type], i.value) for i in phrase.items if i.type in _NOTES]
        if not phrase.words:
            lines = (model.TRANSCRIPT, model.TRANSCRIPTION)
            notes[:0] = [("", item.value) for item in phrase.items if item.type in lines]
        is_divided = any(morph_line(w) not in (None, w.form) for w in phrase.lexical_words)
        is_glossed = is_divided or any(map(gloss_line, phrase.lexical_words))
        return Shown(
            sentence.location.sentence,
            columns,
            is_glossed,
            is_divided,
            direction(sentence.text),
            phrase.items.get(model.SPEAKER),
            sorted(phrase.items.of_type(model.GLOSS), key=lambda i: i.value != phrase.translation),
            notes,
            phrase.start,
            phrase.end,
            _plain(phrase, is_glossed),
            latex(sentence, self._reader) if self._links.is_static else "",
        )

    def _columns(self, phrase: Phrase, analyses: list[Analysis]) -> list[Column]:
        columns, extents, words = [], phrase.extents(), iter(analyses)
        for positions in phrase.columns():
            forms = [phrase.words[i].form for i in positions]
            is_spaced = not positions[0] or bool(phrase.words[positions[0]].space_before)
            at = next((i for i in positions if not phrase.words[i].is_punctuation), None)
            if at is None:
                columns.append(Column("", "", "".join(forms), "", [], "", False, is_spaced))
                continue
            word, place = next(words), positions.index(at)
            shown, link = word.guess or word, self._link(word.sense.stored)
            columns.append(
                Column(
                    "".join(forms[:place]),
                    word.form,
                    "".join(forms[place + 1 :]),
                    link,
                    self._morphs(shown, link),
                    "" if shown.word_gloss == annotated(shown) else shown.word_gloss or "",
                    bool(word.guess),
                    is_spaced,
                    word.local.get(model.LITERAL) or "",
                    *_span(phrase, extents[at]),
                )
            )
        return columns

    def _morphs(self, word: Analysis, link: str) -> list[Cell]:
        missing = NO_GLOSS if word.gloss == annotated(word) else ""
        return [
            Cell(
                link if word.is_unpaired else self._link(morph.sense.stored),
                unmarked(morph.form) if len(word.morphs) > 1 else morph.form,
                morph.gloss or missing,
                _other_glosses(morph.items),
                morph.category or "",
                *marks,
            )
            for morph, marks in zip(word.morphs, edges(word), strict=True)
        ]


def _other_glosses(items: Items) -> list[str]:
    glosses = [item.value for item in items.of_type(model.GLOSS)]
    main = items.get(model.GLOSS)
    return [gloss for i, gloss in enumerate(glosses) if i != glosses.index(main or "")]


def _span(phrase: Phrase, word: range) -> tuple[str, str]:
    """Return the kinds of span that a word is in, and the speaker of one that begins there."""
    own = [
        s for s in phrase.spans if s.type in _SPANS and s.start < word.stop and word.start < s.end
    ]
    speakers = (s.value for s in own if s.type == "aside" and s.start >= word.start)
    return " ".join(_SPANS[s.type] for s in own), next(speakers, "")


def _plain(phrase: Phrase, is_glossed: bool) -> str:
    """Lines with a tab between words, which a word processor turns into a table."""
    lines = [phrase.text]
    if is_glossed:
        lines.append("\t".join(morph_line(word) or word.form for word in phrase.lexical_words))
        lines.append("\t".join(gloss_line(word) or "" for word in phrase.lexical_words))
    return "\n".join(filter(None, [*lines, phrase.translation and f"‘{phrase.translation}’"]))
