"""A record's words, from its bundles: a line of words with the lines aligned under it."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from slfcorpus.formats._tokens import cell_tokens, head_of
from slfcorpus.formats.sfm import Field
from slfcorpus.formats.source import Source
from slfcorpus.formats.toolbox.alignment import bound, cells_under, morphs_under, with_spaces
from slfcorpus.formats.toolbox.breaks import BREAK, WithBreaks
from slfcorpus.formats.toolbox.markers import ALIGNED, SURFACE, Markers, name_of
from slfcorpus.formats.toolbox.morphs import Tier, annotate, segment
from slfcorpus.formats.toolbox.rows import Row, as_saved
from slfcorpus.interlinear import model
from slfcorpus.interlinear.leipzig import BOUNDARIES
from slfcorpus.interlinear.model import Word, split_words

_TYPES = {"gl": model.GLOSS, "pos": model.CATEGORY, "wlt": model.LITERAL, "m": "m"}
_WITHOUT_MARKS = str.maketrans("", "", BOUNDARIES + "<>*")
_STOPS = ",.;!?" + BREAK


class _Misfit(NamedTuple):
    """A row that cannot be paired with the one above, and the line numbers left unused by that."""

    row: Row
    above: Row
    lines: list[int]


class _Reading(NamedTuple):
    words: list[Word]
    misfits: list[_Misfit]

    @property
    def analysed(self) -> int:
        return sum(bool(word.morphs or word.items) for word in self.words)


class WordReader:
    def __init__(self, fields: Sequence[Field], markers: Markers, source: Source) -> None:
        self._markers, self._source = markers, source
        self._punctuation = WithBreaks(source.punctuation.letters, source.punctuation.marks)
        self._saved = as_saved(source)
        self._vocabularies: defaultdict[str, set[str]] = defaultdict(set)
        for field in fields:
            if markers.code(field) in ALIGNED:
                self._vocabularies[field.marker].update(field.value.split())

    def read(self, record: Sequence[Field]) -> tuple[list[Word], list[Field]]:
        """The words, and the fields that did not go into them."""
        code = self._markers.code
        tops = [field for each in (*SURFACE, "m") for field in record if code(field) == each]
        if not tops:
            return [], list(record)
        top = name_of(min(tops, key=lambda field: bool(self._markers.role(field).lang)).marker)
        body = [f for f in record if name_of(f.marker) == top or code(f) in ALIGNED]
        found = [self._bundle(rows, top) for rows in self._bundles(body, top)]
        counts = set(Counter(field.marker for field in body).values())
        if max(counts) > 1 and (len(counts) > 1 or any(each.misfits for each in found)):
            # The lines may have been wrapped at different words.
            whole = self._bundle(self._merged(body), top)
            if not whole.misfits and whole.analysed > sum(each.analysed for each in found):
                found = [whole]
        misfits = [misfit for each in found for misfit in each.misfits]
        for misfit in misfits:
            self._report(misfit)
        used = {field.line for field in body} - {n for each in misfits for n in each.lines}
        words = [word for each in found for word in each.words]
        if words:
            words[0].space_before = False
        return words, [field for field in record if field.line not in used]

    def _bundles(self, body: Sequence[Field], top: str) -> Iterator[list[Row]]:
        rows: list[Row] = []
        has_top = False
        for field in body:
            is_top = name_of(field.marker) == top
            if is_top and has_top:
                yield rows
                rows = []
            has_top |= is_top
            rows.append(self._row([field]))
        yield rows

    def _merged(self, body: Sequence[Field]) -> list[Row]:
        parts: dict[str, list[Field]] = {}
        for field in body:
            parts.setdefault(name_of(field.marker), []).append(field)
        return [self._row(each) for each in parts.values()]

    def _row(self, parts: Sequence[Field]) -> Row:
        return Row.of(parts, self._saved, self._vocabularies[parts[0].marker])

    def _bundle(self, rows: list[Row], top: str) -> _Reading:
        code = self._markers.code
        words = next(row for row in rows if name_of(row.field.marker) == top)
        if len(rows) == 1 and code(words.field) != "m":
            plain = split_words(" ".join(words.cells), self._punctuation)
            plain[0].space_before = True
            return _Reading(plain, [])
        morphs = next((row for row in rows if code(row.field) == "m"), None)
        others = [row for row in rows if row is not words and row is not morphs]
        # A row between the words and the morphs goes with the words.
        lower = [
            row
            for row in others
            if morphs
            and code(row.field) not in ("wlt", "m")
            and (row.field.line > morphs.field.line or code(row.field) != "column")
        ]
        upper = [row for row in others if not any(row is each for each in lower)]
        if morphs is None:
            words = with_spaces(words, upper)
            return self._analysed(words, None, upper, [])
        spaced = with_spaces(morphs, lower)
        if words is morphs:
            words = spaced.joining(bound(spaced.cells))
        elif len(spaced) < len(morphs):
            words = with_spaces(words, [spaced])
        return self._analysed(words, spaced, upper, lower)

    def _analysed(
        self, words: Row, morphs: Row | None, upper: list[Row], lower: list[Row]
    ) -> _Reading:
        is_spelled = morphs is not None and words.field is morphs.field
        cells = [_form(cell) if is_spelled else cell for cell in words.cells]
        chunks = [cell_tokens(cell, self._punctuation, True) for cell in cells]
        heads = list(map(head_of, chunks))
        misfits: list[_Misfit] = []
        if morphs and (groups := morphs_under(words, morphs)):
            tiers = []
            for row in lower:
                if under := cells_under(morphs, row, lower):
                    tiers.append(self._tier(row, under))
                else:
                    upper = [*upper, row]
            forms = morphs.cells
            for head, chunk, group in zip(heads, chunks, groups, strict=True):
                own = _own_forms(forms, group, chunk, tiers)
                columns = [tier._replace(cells=[tier.cells[i] for i in own]) for tier in tiers]
                segment(head, list(own.values()), columns)
        elif morphs:
            misfits.append(_Misfit(morphs, words, [row.field.line for row in (morphs, *lower)]))
        for row in upper:
            is_lower = any(row is each for each in lower)
            if under := _word_cells(words, row, heads, is_lower):
                for head, cell in zip(heads, under, strict=True):
                    annotate(head, self._tier(row, [cell]))
            else:
                above = morphs if morphs and is_lower else words
                misfits.append(_Misfit(row, above, [row.field.line]))
        return _Reading([word for chunk in chunks for word in chunk], misfits)

    def _tier(self, row: Row, cells: Sequence[str]) -> Tier:
        role = self._markers.role(row.field)
        return Tier(_TYPES.get(role.code, name_of(row.field.marker)), role.lang, cells)

    def _report(self, misfit: _Misfit) -> None:
        row, above, _ = misfit
        self._source.report(
            "toolbox-columns",
            f"\\{row.field.marker} does not line up with \\{above.field.marker} "
            f"({len(row)} items under {len(above)}); kept as a line of the sentence",
            row.field.line,
            "Begin each item in the column of the one above it.",
        )


def _form(segmented: str) -> str:
    return "".join(segmented.translate(_WITHOUT_MARKS).split()) or segmented


def _own_forms(
    forms: Sequence[str], group: range, chunk: Sequence[Word], tiers: Sequence[Tier]
) -> dict[int, str]:
    """A word's morphs by their place in the row, without the punctuation copied from the word."""
    own = {index: forms[index] for index in group}
    # A failed lookup that no hyphen ties to the word stood under an empty column.
    tied = bound([forms[index] for index in group])
    for place, index in enumerate(group):
        cells = {forms[index], *(tier.cells[index] for tier in tiers)}
        if cells <= {"", "***"} and tied.isdisjoint((place, place + 1)) and len(own) > 1:
            del own[index]
    marks = [word.form for word in chunk if word.is_punctuation]
    if not own or len(marks) == len(chunk):
        return own
    for index in list(own):
        cells = {forms[index].removeprefix("*"), *(tier.cells[index] for tier in tiers)}
        if any(cells - {"", "***"} == {mark} for mark in marks):
            del own[index]
    stop = chunk[-1].form
    if group[-1] in own and not stop.strip(_STOPS):
        last = own[group[-1]]
        copied = stop if last.endswith(stop) else stop.replace(BREAK, "")
        own[group[-1]] = last.removesuffix(copied) or last
    return own


def _word_cells(words: Row, row: Row, heads: Sequence[Word], is_lower: bool) -> list[str] | None:
    """Return the row's cell for each word, or None. Lone punctuation may get an empty one."""
    if is_lower:
        is_for_words = len(row) == len(words) and not any(
            c.strip(BOUNDARIES) != c for c in row.cells
        )
        return row.cells if is_for_words else None
    if under := cells_under(words, row):
        return under
    if len(row) != sum(not head.is_punctuation for head in heads):
        return None
    rest = iter(row.cells)
    return ["" if head.is_punctuation else next(rest) for head in heads]
