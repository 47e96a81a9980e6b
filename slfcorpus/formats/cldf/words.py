"""A sentence's words from the lists of analysed words, glosses and parts of speech."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from slfcorpus.corpus.punctuation import Punctuation
from slfcorpus.formats.cldf._joining import join_morphs
from slfcorpus.formats.cldf.alignment import align, spell_out, split_edges
from slfcorpus.formats.cldf.terms import TIERS, WORD_CATEGORY, WORD_GLOSS
from slfcorpus.interlinear._judgements import leading_mark
from slfcorpus.interlinear.leipzig import BOUNDARIES, analyse
from slfcorpus.interlinear.model import Morph, Word, split_words

# What CLDF recommends in place of a gloss or an analysis that is not given.
UNKNOWN = "…"
# By Leipzig rule 2A, an affix that is a word of its own in speech has a space beside its hyphen.
_SPACED = re.compile(rf" ?([{BOUNDARIES}]) ?")


class Reading(NamedTuple):
    """The words read from one row, and what did not fit.

    `has_text` is false if the analysed words could not be aligned with the primary text, and so
    replace it. `misfits` are the roles of the lists with the wrong length. `unpaired` holds each
    word and gloss that differ in their number of morphs.
    """

    words: list[Word]
    has_text: bool
    misfits: list[str]
    unpaired: list[tuple[str, str]]


def close_up(value: str) -> str:
    """The value without spaces beside its boundaries."""
    return _SPACED.sub(r"\1", value)


def read_words(
    text: str, cells: Sequence[str], tiers: Mapping[str, Sequence[str]], punctuation: Punctuation
) -> Reading:
    """Build a sentence's words from its text, its analysed words (`cells`) and their `tiers`.

    If there are no analysed words, the tiers are aligned with the words of the text.
    """
    text, cells = _with_judgement(text, cells, tiers, punctuation)
    cells, tiers = join_morphs(text, *_by_spaces(text, cells, tiers), punctuation)
    if not any(cells):
        cells = text.split() if any(map(any, tiers.values())) else []
    while cells and not cells[-1] and not any(any(t[len(cells) - 1 :]) for t in tiers.values()):
        cells = cells[:-1]
    count = len(cells)
    given = {role: values for role, values in tiers.items() if any(values)}
    misfits = [role for role, values in given.items() if len(values) < count or any(values[count:])]
    columns = [
        {role: values[index] for role, values in given.items() if role not in misfits}
        for index in range(count)
    ]
    if not cells:
        return Reading(split_words(text, punctuation), True, misfits, [])
    annotated = [any(char.isalnum() for char in "".join(each.values())) for each in columns]
    aligned = align(text, cells, annotated, punctuation) if text else None
    words, paired = aligned or spell_out(cells, punctuation)
    reading = Reading(words, bool(aligned or not text), misfits, [])
    for word, cell, column, noted in zip(paired, cells, columns, annotated, strict=True):
        values = {role: value for role, value in column.items() if value not in ("", UNKNOWN)}
        if word and not word.is_punctuation:
            segmented = split_edges(cell, punctuation)[1] or (cell if noted else "")
            _analyse(
                word, segmented if segmented not in ("", UNKNOWN) else word.form, values, reading
            )
        elif word and noted:
            for role, value in values.items():
                word.local.add(TIERS[role], value)
    return reading


def _with_judgement(
    text: str, cells: Sequence[str], tiers: Mapping[str, Sequence[str]], punctuation: Punctuation
) -> tuple[str, Sequence[str]]:
    """Move a judgement from the first analysed word to the text."""
    mark = leading_mark(" ".join(cells[:2]))
    # A star on a morph may mark a bound root, which only the whole text can show.
    if not text or mark in ("", "*") or mark[0] in punctuation.letters:
        return text, cells
    if rest := cells[0].removeprefix(mark.strip()).strip():
        cells = [rest, *cells[1:]]
    elif all(len(values) < len(cells) for values in tiers.values()):
        cells = cells[1:]
    return text if leading_mark(text) else mark.strip() + text, cells


def _by_spaces(
    text: str, cells: Sequence[str], tiers: Mapping[str, Sequence[str]]
) -> tuple[Sequence[str], Mapping[str, Sequence[str]]]:
    """Split lists that were typed with spaces as separators, if all then have the same length."""
    given = [values for values in (cells, *tiers.values()) if any(values)]
    if len(text.split()) == 1 or any(len(values) > 1 for values in given):
        return cells, tiers

    def split(values: Sequence[str]) -> list[str]:
        return close_up(" ".join(values)).split()

    if len({len(split(values)) for values in given}) > 1:
        return cells, tiers
    return split(cells), {role: split(values) for role, values in tiers.items()}


def _analyse(word: Word, cell: str, values: Mapping[str, str], reading: Reading) -> None:
    """Put each value on the morphs if it has as many parts, else on the word."""
    cell = close_up(cell)
    closed = {role: close_up(value) for role, value in values.items()}
    glossed = analyse(cell, closed["gloss"]) if "gloss" in values else None
    analysis = glossed or analyse(cell)
    assert analysis is not None
    word.morphs = [Morph(form) for form in analysis.forms]
    for role, value in values.items():
        parts = None if role in (WORD_GLOSS, WORD_CATEGORY) else analyse(cell, closed[role])
        if parts is None:
            word.items.add(TIERS[role], value)
            if role == "gloss":
                reading.unpaired.append((cell, value))
            continue
        for morph, part in zip(word.morphs, parts.glosses, strict=True):
            if part != UNKNOWN:
                morph.items.add(TIERS[role], part)
    if analysis.layout != "1":
        word.layout = analysis.layout
    elif word.morphs == [Morph(word.form)]:
        word.morphs = []
