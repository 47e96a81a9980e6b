"""Phrases as rows: word over morphs over glosses, wrapped by whole columns."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import Any

from slfcorpus.corpus.escapes import escape
from slfcorpus.corpus.sentence import Sentence
from slfcorpus.errors import ArgumentError
from slfcorpus.interlinear import leipzig, model
from slfcorpus.interlinear.keys import type_and_lang
from slfcorpus.interlinear.leipzig import gloss_line, morph_line, word_gloss
from slfcorpus.interlinear.model import Phrase, Word
from slfcorpus.width import display_width, pad

GUESS_MARK = "?"
_ALIASES = {"word": "w", "morph": "m", "gloss": "gl", "translation": "tln", "cat": "pos"}
_ALIASES |= {"words": "w", "morphs": "m", "morphemes": "m", "glosses": "gl", "note": "n"}
_WORD_ROWS: dict[str, Callable[[Word, str | None], str | None]] = {
    "w": lambda word, lang: word.items.get(model.TRANSCRIPTION, lang) if lang else word.form,
    "m": lambda word, lang: morph_line(word),
    "gl": lambda word, lang: gloss_line(word, model.GLOSS, lang),
    "wgl": word_gloss,
    "pos": lambda word, lang: gloss_line(word, model.CATEGORY, lang),
    "wlt": lambda word, lang: word.local.get(model.LITERAL, lang),
}
_PHRASE_ROWS = ("text", "tln", "trs", "txn", "phon", "lit", "n", "sp", "ref", "cite", "meta")


def parse_rows(lines: str | None, sentences: Sequence[Sentence]) -> list[str] | None:
    """Return the rows that `--lines` names."""
    if lines is None:
        return None
    rows = [_ALIASES.get(row, row) for row in lines.replace(",", " ").split()]
    present = {type_and_lang(key)[0] for sentence in sentences for key in sentence.fields}
    for row in rows or [""]:
        if row.partition("-")[0] not in {*_WORD_ROWS, *_PHRASE_ROWS, *present}:
            remedy = f"Choose from: {', '.join([*_WORD_ROWS, *_PHRASE_ROWS])}."
            raise ArgumentError(f"there is no row '{row}'", remedy=remedy)
    return rows


def running_text(sentence: Sentence, ascii: bool) -> str:
    """Return a sentence after its judgement, in Unicode or in keystrokes."""
    return escape(sentence.judgement or "") + sentence.join(stored=True) if ascii else sentence.text


class Display:
    """One sentence with its analyses, in Unicode or in keystrokes."""

    def __init__(self, sentence: Sentence, phrase: Phrase, ascii: bool) -> None:
        self._sentence, self._phrase, self._ascii = sentence, phrase, ascii
        self._spell = sentence.language.orthography.spell if ascii else str

    def words(self) -> Iterator[dict[str, Any]]:
        for word in self._phrase.lexical_words:
            gloss, own = (self._shown(rule(word)) for rule in (gloss_line, word_gloss))
            written = None if word.morphs else morph_line(word)
            unpaired = leipzig.analyse(written) if written else None
            morphs = [
                {"form": self._spell(morph.form), "gloss": self._shown(morph.gloss)}
                for morph in (unpaired.morphs() if unpaired else word.morphs)
            ]
            row = {"form": self._spell(word.form), "gloss": gloss, "morphemes": morphs}
            unusual = {"word_gloss": own != gloss and own, "guess": word.guessed}
            yield row | {key: value for key, value in unusual.items() if value}

    def word_rows(self) -> list[str]:
        """Return the aligned rows that say something of this sentence; none if it is unglossed."""
        words = self._phrase.lexical_words
        if leipzig.is_divided(words):
            return ["w", "m", "gl"]
        return ["w", "gl"] if any(map(gloss_line, words)) else []

    def lines(
        self, rows: Sequence[str] | None, width: int | None, marked: range | None = None
    ) -> Iterator[str]:
        """Yield the rows asked for, or the usual ones, with the `marked` tokens in brackets."""
        is_labelled, kept = rows is None, list[str]()
        if rows is None:
            aligned_rows = self.word_rows() or (["w", "gl"] if marked is not None else [])
            is_blank = not (self._phrase.words or self._phrase.translation)
            rows = _PHRASE_ROWS if is_blank else [*(aligned_rows or ["text"]), "tln"]
        for item in self._phrase.items if is_labelled and self._phrase.words else ():
            if item.type in ("m", "gl") and not item.lang:
                kept.append(f"{item.type}: {self._shown(item.value)}")
        for aligned, group in groupby(rows, lambda row: row.partition("-")[0] in _WORD_ROWS):
            if aligned:
                yield from _wrapped(self.columns(list(group), marked), width)
            else:
                for row in group:
                    for value in self._values(row):
                        value = f"{row}: " * (is_labelled and row not in ("text", "tln")) + value
                        yield from _wrapped([[word] for word in value.split()], width, " ")
        # An import keeps the lines that do not fit the words as they were.
        yield from kept

    def _values(self, row: str) -> list[str]:
        type, _, lang = row.partition("-")
        if type == "text":
            return [running_text(self._sentence, self._ascii)]
        if type == "tln":
            values = [self._phrase.items.get(model.GLOSS, lang or None)]
        else:
            values = [i.value for i in self._phrase.items.of_type(type) if lang in ("", i.lang)]
        return [self._shown(value) or "" for value in values]

    def _cell(self, word: Word, row: str) -> str:
        type, _, lang = row.partition("-")
        if word.is_punctuation and type != "w":
            return ""
        if self._ascii and type == "m" and word.morphs:
            return leipzig.segmented(word, [self._spell(morph.form) for morph in word.morphs]) or ""
        value = _WORD_ROWS[type](word, lang or None) or ""
        if type == "w":
            return self._spell(value) if value else ""
        value += GUESS_MARK * (word.guessed and type == "gl")
        return " ".join((self._shown(value) or "").split())

    def _shown(self, text: str | None) -> str | None:
        return escape(text) if text and self._ascii else text

    def columns(self, rows: list[str], marked: range | None = None) -> list[list[str]]:
        """Return each column's cells in these rows, without the rows that are empty."""
        cells = [[self._cell(word, row) for word in self._phrase.words] for row in rows]
        if marked:
            cells[0][marked[0]] = "[" + cells[0][marked[0]]
            cells[0][marked[-1]] += "]"
        if cells[0] and rows[0].partition("-")[0] in ("w", "m"):
            cells[0][0] = (self._shown(self._sentence.judgement) or "") + cells[0][0]
        places = (slice(c.position, c.position + len(c.tokens)) for c in self._phrase.columns())
        columns = [["".join(row[place]) for row in cells] for place in places]
        filled = [index for index in range(len(rows)) if any(column[index] for column in columns)]
        return [[column[index] for index in filled] for column in columns if any(column)]


def _wrapped(columns: list[list[str]], width: int | None, gap: str = "  ") -> Iterator[str]:
    groups: list[list[list[str]]] = []
    used = 0
    for column in columns:
        needed = max(map(display_width, column))
        if not groups or (width is not None and used + needed > width):
            groups.append([])
            used = 0
        groups[-1].append([pad(cell, needed) for cell in column])
        used += needed + len(gap)
    for number, group in enumerate(groups):
        if number and len(group[0]) > 1:
            yield ""
        yield from map(gap.join, zip(*group, strict=True))


def labelled(
    displays: Sequence[tuple[str, Display, range | None]],
    rows: Sequence[str] | None,
    width: int | None,
) -> Iterator[str]:
    """Yield the lines of sentences one below the other, each with its label in the margin."""
    margin = max((len(label) for label, _, _ in displays), default=0) + 2
    for number, (label, display, marked) in enumerate(displays):
        if number:
            yield ""
        lines = list(display.lines(rows, width and width - margin, marked)) or [""]
        yield from (pad(label * (not index), margin) + line for index, line in enumerate(lines))
