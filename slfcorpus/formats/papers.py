"""Sentences laid out as numbered examples, whatever will typeset them."""

import re
from collections.abc import Container, Iterator
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from slfcorpus.interlinear import model
from slfcorpus.interlinear.leipzig import beside_the_line, gloss_line, morph_line
from slfcorpus.interlinear.model import JUDGEMENT as JUDGEMENT
from slfcorpus.interlinear.model import Item, Items, Phrase, Text, Word

_UNPRINTABLE = re.compile("[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\ud800-\udfff\ufffe\uffff]")
_LABEL = re.compile(r"((?:[^\W_]|[\u0300-\u036f])+)")
_INITIALS = re.compile(r"(?<![\w.])(?:[^\W\d_]\.)+(?![\w.])")
_PERSON = re.compile(r"[123](sg|du|dl|pl)")
_QUOTED = re.compile(r"""‘.*’\W?|“.*”\W?|'.*'\W?|".*"\W?""")
_NAMES = {
    model.GLOSS: "further translations",
    model.NOTE: "notes",
    model.SPEAKER: "speakers",
    model.REFERENCE: "the source's labels",
    model.LITERAL: "literal translations",
    model.PARAGRAPH: "paragraphs",
}


class Run(NamedTuple):
    """Text in one style. Small capitals are given in lower case, as typesetters need them."""

    text: str
    bold: bool = False
    small_caps: bool = False


Runs = list[Run]


class Column(NamedTuple):
    form: Runs
    gloss: Runs


class Example(NamedTuple):
    """One numbered example.

    `text` is empty if the columns already spell the sentence, and `columns` if nothing is glossed.
    """

    text: Runs
    columns: list[Column]
    translation: str
    source: str


def one_line(text: str) -> str:
    return " ".join(_UNPRINTABLE.sub("", text).split())


def sections(text: Text, left_out: set[str]) -> Iterator[tuple[str, Iterator[Example]]]:
    """The title, if any, and the examples of the text and of each of its descendants."""
    for each in text.walk():
        yield one_line(each.title or ""), examples(replace(each, children=[]), left_out)


def examples(text: Text, left_out: set[str]) -> Iterator[Example]:
    """An example for each sentence of the text and its descendants."""
    for each in text.walk():
        left_out.update(each.media)
        if any(item.type != model.TITLE for item in each.items):
            left_out.add("the metadata of texts")
        for phrase in each.phrases:
            example = _example(phrase, each.capitals, left_out)
            if any(example[:3]):
                yield example
            else:
                left_out.add("empty sentences")


def _example(phrase: Phrase, capitals: Container[str], left_out: set[str]) -> Example:
    rest = Items(phrase.items)
    translation, judgement = _take(rest, model.GLOSS), _take(rest, JUDGEMENT)
    source = "; ".join(one_line(item.value) for item in rest.of_type(model.CITATION))
    marked = [range(s.start, s.end) for s in phrase.spans if s.type == model.EMPHASIS]
    is_glossed = any(map(gloss_line, phrase.lexical_words))
    columns = [_column(each, marked, capitals) for each in phrase.columns()] if is_glossed else []
    text: Runs = []
    if not phrase.words:
        text = [Run(_take(rest, model.TRANSCRIPT) or _take(rest, model.TRANSCRIPTION))]
    elif not columns or any(_form(word) != word.form for word in phrase.words):
        text = _emphasized(phrase.text, marked)
    text = _printable(text)
    if judgement and (text or columns):
        (text or columns[0].form).insert(0, Run(judgement))
    if translation and not _QUOTED.fullmatch(translation):
        translation = f"‘{translation}’"
    _note_losses(phrase, rest, bool(columns), left_out)
    return Example(text, columns, translation, source and f"({source})")


def _take(items: Items, type: str) -> str:
    value = items.get(type)
    if value is not None:
        items.remove(next(item for item in items.of_type(type) if item.value == value))
    return one_line(value or "")


def _form(word: Word) -> str:
    return (not word.is_punctuation and morph_line(word)) or word.form


def _emphasized(text: str, marked: list[range]) -> Runs:
    stretches = groupby(enumerate(text), lambda pair: any(pair[0] in each for each in marked))
    return [Run("".join(char for _, char in pairs), bold) for bold, pairs in stretches]


def _printable(runs: Runs) -> Runs:
    texts = (re.sub(r"\s+", " ", _UNPRINTABLE.sub("", run.text)) for run in runs)
    return [run._replace(text=text) for run, text in zip(runs, texts, strict=True) if text]


def _column(tokens: model.Column, marked: list[range], capitals: Container[str]) -> Column:
    column = Column([], [])
    for word, own in tokens.tokens:
        bold = any(max(own.start, each.start) < min(own.stop, each.stop) for each in marked)
        column.form.extend(_printable([Run(_form(word), bold)]))
        if word is tokens.word:
            column.gloss.extend(_gloss_runs(one_line(gloss_line(word) or ""), bold, capitals))
    return column


def _gloss_runs(gloss: str, bold: bool, capitals: Container[str]) -> Iterator[Run]:
    initials = "".join(_INITIALS.findall(gloss)).split(".")

    def is_small(label: str) -> bool:
        return _is_grammatical(label) and label not in capitals and label not in initials

    for small_caps, pieces in groupby(filter(None, _LABEL.split(gloss)), is_small):
        text = "".join(pieces)
        yield Run(text.lower() if small_caps else text, bold, small_caps)


def _is_grammatical(label: str) -> bool:
    """Return whether to set a label in small capitals. A lone `I` is taken for the pronoun."""
    return (label.isupper() and label != "I") or bool(_PERSON.fullmatch(label))


def _note_losses(phrase: Phrase, rest: list[Item], glossed: bool, left_out: set[str]) -> None:
    left_out.update(_NAMES.get(i.type, f"'{i.type}'") for i in rest if i.type != model.CITATION)
    left_out.update(f"'{s.type}' spans" for s in phrase.spans if s.type != model.EMPHASIS)
    times = {phrase.start, phrase.end, *(t for w in phrase.words for t in (w.start, w.end))}
    if times != {None}:
        left_out.add("times")
    if _UNPRINTABLE.search("".join([phrase.text, phrase.translation or ""])):
        left_out.add("control characters")
    for word in phrase.words:
        if not glossed and _form(word) != word.form:
            left_out.add("the morphs of unglossed sentences")
        left_out.update(beside_the_line(word))
        for items in (word.items, word.local, *(morph.items for morph in word.morphs)):
            if len(items.of_type(model.GLOSS)) > 1:
                left_out.add("further glosses")
            left_out.update(
                f"'{i.type}' of words or morphs" for i in items if i.type not in (model.GLOSS, "m")
            )
