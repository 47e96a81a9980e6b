"""Sheets in which one example takes several rows: a row for each line, or for each word."""

from collections.abc import Sequence
from difflib import SequenceMatcher
from itertools import pairwise

from slfcorpus.formats._sheet.names import GLOSS, MORPHS, SENTENCE, TRANSLATION
from slfcorpus.formats.cldf.metadata import Column
from slfcorpus.formats.cldf.tables import Row, Table
from slfcorpus.formats.eaf._languages import written_in
from slfcorpus.formats.eaf.evidence import is_glossed, letters, share

_STACKS = (
    (MORPHS, GLOSS),
    (MORPHS, GLOSS, TRANSLATION),
    (SENTENCE, MORPHS, GLOSS),
    (SENTENCE, MORPHS, GLOSS, TRANSLATION),
)
_SAMPLE = 240
_REMEDY = (
    "Give each example one row, with the columns Text, Morphemes, Gloss and Translation, and "
    "import again with --replace."
)


def join_examples(table: Table) -> None:
    """Make one row of each example's rows where that is clear, and otherwise warn of them."""
    role = SENTENCE if SENTENCE in table.columns else MORPHS
    lines = [row.values.get(role, "").strip() for row in table.rows]
    if GLOSS not in table.columns:
        glossed = [n for n in range(1, len(lines)) if _is_gloss_of(lines[n], lines[n - 1])]
        for stack in _STACKS:
            if _fits(stack, lines, glossed) and (rows := _joined(table.rows, role, stack)):
                _replace_rows(table, role, stack, rows)
                return
        # A cell may hold all the lines of its example.
        glossed += [n for n, line in enumerate(lines) if is_glossed(line.partition("\n")[2])]
        if len(glossed) < len(lines) / 8:
            glossed = [] if TRANSLATION in table.columns else _translations(lines)
        if glossed:
            sample = " ".join(lines[glossed[0]].split())[:60]
            message = (
                f"glosses or translations seem to stand among the sentences, as in '{sample}'; "
                "they were read as sentences too"
            )
            table.source.report("sheet-rows", message, table.rows[glossed[0]].line, _REMEDY)
    _report_words(table, lines)


def _is_gloss_of(line: str, above: str) -> bool:
    is_even = len(line.split()) == len(above.split())
    return is_even and is_glossed(line) and not is_glossed(above)


def _fits(stack: Sequence[str], lines: list[str], glossed: list[int]) -> bool:
    """Return whether all examples have the lines of `stack`. `glossed` are the plain glosses."""
    size = len(stack)
    if len(lines) % size or {place % size for place in glossed} != {stack.index(GLOSS)}:
        return False
    if stack[0] == SENTENCE:
        spelled = [letters(line) for line in lines[:_SAMPLE]]
        pairs = zip(spelled[::size], spelled[1::size], strict=True)
        if share(pairs, lambda pair: SequenceMatcher(None, *pair).ratio() > 0.6) < 0.7:
            return False
    return len(glossed) > len(lines) / size / 2


def _joined(rows: list[Row], role: str, stack: Sequence[str]) -> list[Row]:
    """Return a row for each example, or none if two rows of one differ in another column."""
    joined = []
    for start in range(0, len(rows), len(stack)):
        values: dict[str, str] = {}
        for own, row in zip(stack, rows[start : start + len(stack)], strict=True):
            for key, cell in row.values.items():
                if values.setdefault(own if key == role else key, cell) != cell:
                    return []
        joined.append(Row(rows[start].line, values))
    return joined


def _replace_rows(table: Table, role: str, stack: Sequence[str], rows: list[Row]) -> None:
    heading = table.name(role)
    del table.columns[role]
    table.columns |= {each: Column([heading]) for each in stack if each not in table.columns}
    table.rows = rows
    message = f"every {len(stack)} rows of '{heading}' were read as the lines of one example"
    table.source.report("sheet-rows", message, rows[0].line, None, "note")


def _translations(lines: list[str]) -> list[int]:
    """Return the places of lines that come at even steps, and are in another language."""
    for size in (2, 3, 4):
        first, last = lines[:_SAMPLE:size], lines[size - 1 : _SAMPLE : size]
        is_known = len(last) > 1 and share(last, lambda line: written_in([line])) > 0.5
        if is_known and not written_in(first):
            return list(range(size - 1, len(lines), size))
    return []


def _report_words(table: Table, lines: list[str]) -> None:
    """Warn of single words in rows that share a label or the translation of a whole sentence."""
    if share(lines, lambda line: " " not in line) < 0.9:
        return
    for role in ("id", TRANSLATION):
        cells = [row.values.get(role, "") for row in table.rows]
        repeated = [a for a, b in pairwise(cells) if a and a == b and (role == "id" or " " in a)]
        if len(repeated) > len(lines) / 3:
            message = (
                f"the rows seem to be single words of sentences, as '{repeated[0][:60]}' is "
                f"repeated in {table.name(role)}; each was read as a sentence"
            )
            table.source.report("sheet-rows", message, table.rows[0].line, _REMEDY)
            return
