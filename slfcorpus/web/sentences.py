"""Sentences as a page shows them: each word over its morphs, each morph over its gloss."""

import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache, partial
from typing import NamedTuple

from slfcorpus.corpus.language import Language
from slfcorpus.corpus.sentence import Sentence
from slfcorpus.formats import dumps
from slfcorpus.interlinear import model
from slfcorpus.interlinear.extracting import Reader
from slfcorpus.interlinear.glossing import stored_guesses
from slfcorpus.interlinear.leipzig import boundaries, segmented, word_gloss
from slfcorpus.interlinear.model import Item, Items, Phrase, Text, Word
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
        columns = self._columns(sentence, phrase)
        notes = [(_NOTES[i.type], i.value) for i in phrase.items if i.type in _NOTES]
        if not phrase.words:
            lines = (model.TRANSCRIPT, model.TRANSCRIPTION)
            notes[:0] = [("", item.value) for item in phrase.items if item.type in lines]
        is_divided = any(segmented(word) not in (None, word.form) for word in phrase.words)
        is_glossed = is_divided or any(map(word_gloss, phrase.words))
        return Shown(
            sentence.location.sentence,
            columns,
            is_glossed,
            is_divided,
            direction(sentence.text),
            phrase.items.get(model.SPEAKER),
            phrase.items.of_type(model.GLOSS),
            notes,
            phrase.start,
            phrase.end,
            _plain(phrase, is_glossed),
            latex(sentence, self._reader) if self._links.is_static else "",
        )

    def _columns(self, sentence: Sentence, phrase: Phrase) -> list[Column]:
        columns: list[Column] = []
        guesses = stored_guesses(sentence)
        for word, token, guess, span in zip(
            phrase.words, sentence, guesses, _spans(phrase), strict=True
        ):
            last = columns[-1] if columns and not word.space_before else None
            if word.is_punctuation:
                if last:
                    columns[-1] = last._replace(after=last.after + word.form)
                else:
                    columns.append(Column("", "", word.form, "", [], "", False, True))
                continue
            before = columns.pop().after if last and not last.form else ""
            is_spaced = not last or bool(before)
            morphs = self._morphs(word, guess if word.guessed and guess else token.stored)
            gloss = word.items.get(model.GLOSS) or ""
            link = self._link(token.stored)
            columns.append(
                Column(
                    before,
                    word.form,
                    "",
                    link,
                    morphs,
                    gloss,
                    word.guessed,
                    is_spaced,
                    word.local.get(model.LITERAL) or "",
                    *span,
                )
            )
        return columns

    def _morphs(self, word: Word, stored: str) -> list[Cell]:
        names = (self._reader.entry(stored).get("pp") or stored).split()
        if len(names) != len(word.morphs):
            return []
        return [
            Cell(
                self._link(name),
                morph.form.strip("-") or morph.form if len(names) > 1 else morph.form,
                morph.gloss or "",
                _other_glosses(morph.items),
                morph.items.get(model.CATEGORY) or "",
                *marks,
            )
            for name, morph, marks in zip(
                names, word.morphs, _marks(word.layout, len(names)), strict=True
            )
        ]


def _other_glosses(items: Items) -> list[str]:
    glosses = [item.value for item in items.of_type(model.GLOSS)]
    main = items.get(model.GLOSS)
    return [gloss for i, gloss in enumerate(glosses) if i != glosses.index(main or "")]


def _spans(phrase: Phrase) -> Iterator[tuple[str, str]]:
    """For each word, the kind of span that it is in, and the speaker of one that begins there."""
    end = 0
    for word, space in zip(phrase.words, phrase.spacing, strict=True):
        start, end = end + space, end + space + len(word.form)
        own = [s for s in phrase.spans if s.type in _SPANS and s.start < end and start < s.end]
        speakers = (s.value for s in own if s.type == "aside" and s.start >= start)
        yield " ".join(_SPANS[s.type] for s in own), next(speakers, "")


@lru_cache(maxsize=1024)
def _marks(layout: str, count: int) -> list[tuple[str, str]]:
    """Each morph's boundary marks. An infix follows its host, in its angle brackets."""
    last = count - 1
    return [
        ("<", ">")
        if before.endswith("<")
        else (before.strip("<>"), after.strip("<>") * (i == last))
        for i, (before, after) in enumerate(boundaries(layout, count))
    ]


def _plain(phrase: Phrase, is_glossed: bool) -> str:
    """Lines with a tab between words, which a word processor turns into a table."""
    lines = [phrase.text]
    if is_glossed:
        lines.append("\t".join(segmented(word) or word.form for word in phrase.lexical_words))
        lines.append("\t".join(word_gloss(word) or "" for word in phrase.lexical_words))
    return "\n".join(filter(None, [*lines, phrase.translation and f"‘{phrase.translation}’"]))
