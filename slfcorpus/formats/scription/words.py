"""An utterance's words: taken from one line, and aligned with the analysis lines."""

import re

from slfcorpus.corpus.punctuation import Punctuation
from slfcorpus.formats._tokens import as_tokens, cell_tokens, head_of
from slfcorpus.formats.scription.lines import ALIGNED, SURFACE, Line
from slfcorpus.formats.source import Source
from slfcorpus.interlinear import model
from slfcorpus.interlinear._edge_marks import CLOSING, OPENING
from slfcorpus.interlinear.leipzig import _WITHOUT_MARKS, BOUNDARIES, analyse, annotated
from slfcorpus.interlinear.model import Word

ITEM_TYPES = {"gl": model.GLOSS, "pos": model.CATEGORY, "wlt": model.LITERAL, "m": "m"}

_CHUNK = re.compile(r"(?:\[[^\[\]]*\]|\S)+")
_GROUP = re.compile(r"\[([^\[\]]* [^\[\]]*)\]")


def cells(value: str) -> list[str]:
    """A line's words; those grouped in brackets are one, without the brackets."""
    if "[" not in value:
        return value.split()
    return [
        _GROUP.sub(lambda group: group[1].strip() or group[0], c) for c in _CHUNK.findall(value)
    ]


def grouped(cell: str) -> str:
    return f"[{cell}]" if " " in cell else cell


def _chunks(value: str, punctuation: Punctuation) -> list[list[Word]]:
    """Split a line into one list of tokens per word: the word and the punctuation at its edges."""
    return [cell_tokens(cell, punctuation, bool(i)) for i, cell in enumerate(cells(value))]


def _columns(chunks: list[list[Word]], cells: list[str]) -> list[Word] | None:
    """Return the token that each cell annotates, or None. Punctuation may have cells or not."""
    tokens = _flat(chunks)
    for choice in ([w for w in tokens if not w.is_punctuation], [*map(head_of, chunks)], tokens):
        if len(choice) == len(cells) and not any(
            word.is_punctuation and any(map(str.isalpha, cell))
            for word, cell in zip(choice, cells, strict=True)
        ):
            return choice
    return None


def read_words(lines: list[Line], source: Source) -> tuple[list[Word], list[Line], list[Line]]:
    r"""Return the words, the lines they came from, and all the lines that were used.

    The lines they came from are the one that spells them and the first `\m`.
    """
    rows = [(line, cells(line.value)) for code in ALIGNED for line in lines if line.code == code]
    surfaces = [line for code in SURFACE for line in lines if line.code == code]
    fitting = [row for row in rows if len(row[1]) == len(rows[0][1])]
    for line, values in rows:
        if len(values) != len(rows[0][1]):
            first, count = rows[0][0].name, len(rows[0][1])
            message = f"\\{line.name} has {len(values)} words, but \\{first} has {count}"
            source.report("scription-words", message, line.number, "Group words with [ ].")
    morphs = rows[0] if rows and rows[0][0].code == "m" else None
    main = [morphs[0]] if morphs else []
    for line in surfaces if fitting else ():
        chunks = _chunks(line.value, source.punctuation)
        if (columns := _columns(chunks, fitting[0][1])) is not None:
            _annotate(columns, fitting, source)
            return _flat(chunks), [line, *main], [line, *(row[0] for row in fitting)]
    if morphs:
        chunks = [_joined(cell, source.punctuation) for cell in morphs[1]]
        for index, chunk in enumerate(chunks):
            chunk[0].space_before = bool(index)
        heads = list(map(head_of, chunks))
        for index, (chunk, head) in enumerate(zip(chunks, heads, strict=True)):
            before, after = (mark.form * (mark is not head) for mark in (chunk[0], chunk[-1]))
            morphs[1][index] = morphs[1][index].removeprefix(before).removesuffix(after)
        _annotate(heads, fitting, source)
        return _flat(chunks), main, [row[0] for row in fitting]
    if rows:
        message = f"\\{rows[0][0].name} has no line with as many words to stand under"
        source.report("scription-words", message, rows[0][0].number, "Add a \\m line.")
    words = _flat(_chunks(surfaces[0].value, source.punctuation)) if surfaces else []
    return words, surfaces[:1], surfaces[:1]


def _joined(cell: str, punctuation: Punctuation) -> list[Word]:
    """The word that a `\\m` cell spells, and any punctuation around it."""
    if cell.strip(BOUNDARIES) and punctuation.is_punctuation(cell):
        return [Word(cell, is_punctuation=True)]
    before, _, after = punctuation.split_edges(cell)
    before = before[: len(before) - len(before.lstrip(OPENING))]
    after = after[len(after.rstrip(CLOSING)) :]
    word = cell[len(before) : len(cell) - len(after)]
    if not word:
        return [Word(cell)]
    tokens = as_tokens((before, word.translate(_WITHOUT_MARKS) or word, after), True)
    head_of(tokens).is_punctuation = punctuation.is_punctuation(head_of(tokens).form)
    return tokens


def _flat(chunks: list[list[Word]]) -> list[Word]:
    return [word for chunk in chunks for word in chunk]


def _annotate(words: list[Word], rows: list[tuple[Line, list[str]]], source: Source) -> None:
    lines = [line for line, _ in rows]
    has_morphs = lines[0].code == "m"
    gloss = next((i for i, line in enumerate(lines) if line.code == "gl"), None)
    for word, column in zip(words, zip(*(values for _, values in rows), strict=True), strict=True):
        done: tuple[int | None, ...] = ()
        # A cell such as a lone `~` only holds the place of a word that has no analysis.
        if has_morphs and not word.is_punctuation and column[0].strip(BOUNDARIES + "[]"):
            analysis = analyse(column[0], None if gloss is None else column[gloss], True)
            if analysis:
                word.morphs = analysis.morphs("" if gloss is None else lines[gloss].lang)
                word.layout, done = "" if analysis.layout == "1" else analysis.layout, (0, gloss)
        for index, (line, value) in enumerate(zip(lines, column, strict=True)):
            if index not in done:
                if has_morphs and line.code == "gl" and not analyse(column[0], value):
                    message = f"'{column[0]}' and '{value}' differ in their number of morphemes"
                    source.report(
                        "scription-morphs", message, line.number, "Match their - = ~ < >."
                    )
                _add(word, line, value, column[0] if has_morphs else None)


def _add(word: Word, line: Line, value: str, segmented: str | None) -> None:
    """Put a cell on the morphs if it fits them, else on the word."""
    type = ITEM_TYPES[line.code]
    if line.code in ("gl", "pos") and not word.is_punctuation:
        if segmented is None:
            word.items.add(type, value, line.lang)
            return
        analysis = analyse(segmented, value)
        if analysis and len(analysis.glosses) == len(word.morphs):
            for morph, each in zip(word.morphs, analysis.glosses, strict=True):
                morph.items.add(type, each, line.lang)
            if annotated(word, type, line.lang) == value:
                return
            for morph in word.morphs:
                morph.items.pop()
    word.local.add(type, value, line.lang)
