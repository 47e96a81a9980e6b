"""Finding what stands under each cell of a row, by the columns alone."""

from bisect import bisect_right
from itertools import pairwise, product
from sys import maxsize
from typing import NamedTuple
from unicodedata import combining

from slfcorpus.formats.toolbox.rows import MEASURES, Measure, Row

_LONGEST_CUT = 60


class Fit(NamedTuple):
    """A lower row divided at the columns of an upper one.

    `edges` are the offsets in the lower row at which each column begins, and last its end. At a
    column, the lower row begins a cell (`hits`), is inside one (`cuts`) or is blank (`blanks`).
    """

    edges: list[int]
    hits: set[int]
    cuts: set[int]
    blanks: set[int]

    @property
    def is_exact(self) -> bool:
        return not self.cuts and not self.blanks


def fit(upper: Row, lower: Row) -> Fit | None:
    """Divide `lower` at the columns of `upper`, by the measure of width that fits best.

    Return None if no measure lines the rows up.
    """
    best = None
    measures = MEASURES[:1] if (upper.text + lower.text).isascii() else MEASURES
    for with_marker, measure in product((False, True), measures):
        if found := _fit(upper, lower, measure, with_marker):
            if found.is_exact:
                return found
            best = max(best or found, found, key=lambda each: (len(each.hits), -len(each.cuts)))
    return best


def _fit(upper: Row, lower: Row, measure: Measure, with_marker: bool) -> Fit | None:
    below = lower.places(measure, with_marker)
    columns = [start for start, _ in upper.places(measure, with_marker)]
    found = Fit([0], set(), set(), set())
    if len(columns) > 1 and below[0][0] >= columns[1]:
        found.blanks.add(0)
    for number, (column, following) in enumerate(pairwise([*columns[1:], maxsize]), 1):
        index = bisect_right(below, column, key=lambda place: place[1])
        start, end = lower.spans[index] if index < len(below) else (len(lower.text),) * 2
        if index == len(below) or below[index][0] >= following:
            found.blanks.add(number)
        elif below[index][0] == column:
            found.hits.add(number)
        elif length := _length(lower.text[start:end], column - below[index][0], measure):
            found.cuts.add(number)
            start += length
        else:
            return None
        found.edges.append(start)
    found.edges.append(len(lower.text))
    return found


def _length(cell: str, width: int, measure: Measure) -> int | None:
    """Return how many of the cell's characters fill `width`, never splitting off an accent."""
    for length in range(1, min(len(cell), _LONGEST_CUT) if width > 0 else 0):
        if measure(cell[:length]) == width and not combining(cell[length]):
            return length
    return None
