"""Pairing glosses with morphs and morphs with words: by columns, by number, or by spelling."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from itertools import combinations, pairwise
from math import comb

from slfcorpus.formats.toolbox.columns import Fit, fit
from slfcorpus.formats.toolbox.rows import MEASURES, Row, nfc
from slfcorpus.formats.toolbox.spelling import MOST_GROUPS_IN_A_WORD, by_spelling
from slfcorpus.interlinear.leipzig import BOUNDARIES

_MOST_WAYS_TO_JOIN = 300
_MOST_CHANGED_WIDTHS = 1


def cells_under(upper: Row, lower: Row, siblings: Sequence[Row] = ()) -> list[str] | None:
    """Return the lower row's text under each upper cell, or None if that would be a guess.

    If the upper row was edited after it was padded, one of `siblings` may still show its columns.
    """
    tabbed = lower.text.split("\t")
    if len(tabbed) == len(upper) == upper.text.count("\t") + 1:
        return [nfc(" ".join(cell.split())) for cell in tabbed]
    rulers = [row for row in siblings if row.is_padded and len(row) == len(upper) != len(lower)]
    choices = [cells for row in (upper, *rulers) if (cells := _by_columns(row, lower))]
    if choices:
        return max(choices, key=lambda cells: sum(cell in lower.vocabulary for cell in cells))
    for cells in (lower.cells, tabbed, re.split(r"\s\s+|\t", lower.text.strip())):
        if len(cells) == len(upper):
            return [nfc(" ".join(cell.split())) for cell in cells]
    return _with_spaced_glosses(upper, lower)


def _by_columns(upper: Row, lower: Row) -> list[str] | None:
    found = fit(upper, lower)
    if not found or not _convinces(found, upper, lower):
        return None
    cells = [lower.text[start:end].strip() for start, end in pairwise(found.edges)]
    # With as many items as columns, such a `***` has only slipped out of its own.
    if len(lower) > len(upper) and found.is_exact:
        cells = list(map(_without_failures, cells))
    # A gloss may hold a space, but two glosses in a column mean that the row has slipped.
    for following, cell in enumerate(cells, 1):
        is_closed = following in found.hits or following == len(cells)
        if " " in cell and ("  " in cell or not is_closed):
            return None
    # A cell that fills its column runs into the next. Cut only where that is borne out.
    for cut in found.cuts:
        pieces = {nfc(cell) for cell in cells[cut - 1 : cut + 1]}
        if any(" " in piece for piece in pieces):
            return None
        if cut + 1 not in found.hits and pieces.isdisjoint(lower.vocabulary):
            return None
    return [nfc(" ".join(cell.split())) for cell in cells]


def _without_failures(cell: str) -> str:
    """Return a column's text without a `***` beside it, which stands under an empty column."""
    pieces = cell.split()
    if len(pieces) > 1 and not bound(pieces):
        return re.sub(r"^(\*{3,}\s+)+|(\s+\*{3,})+$", "", cell)
    return cell


def _with_spaced_glosses(upper: Row, lower: Row) -> list[str] | None:
    """Return the lower cells with some joined, as glosses that contain a space.

    Return None unless exactly one way of joining matches the upper row's marks and widths.
    """
    spans, surplus = lower.spans, len(lower) - len(upper)
    gaps = {i for i in range(1, len(lower)) if spans[i][0] == spans[i - 1][1] + 1}
    gaps -= bound(lower.cells)
    if surplus < 1 or comb(len(gaps), surplus) > _MOST_WAYS_TO_JOIN:
        return None
    rows = [lower.joining(set(joins)) for joins in combinations(gaps, surplus)]
    if bound(lower.cells):
        rows = [row for row in rows if bound(row.cells) == bound(upper.cells)]
    if upper.is_padded and lower.is_padded:
        changed = [_changed_widths(upper, row) for row in rows]
        least = min([*changed, _MOST_CHANGED_WIDTHS])
        rows = [row for row, count in zip(rows, changed, strict=True) if count == least]
    return rows[0].cells if len(rows) == 1 else None


def _changed_widths(upper: Row, lower: Row) -> int:
    """How many columns are of another width below than above, as after an edit by hand."""
    counts = []
    for measure in MEASURES:
        pairs = zip(upper.places(measure, False), lower.places(measure, False), strict=True)
        shifts = [below[0] - above[0] for above, below in pairs]
        counts.append(sum(left != right for left, right in pairwise(shifts)))
    return min(counts)


def _convinces(found: Fit, upper: Row, lower: Row) -> bool:
    """Whether the rows line up too well for chance."""
    if found.is_exact:
        return True
    if len(upper) == len(lower) and (found.cuts or len(upper) - 1 not in found.hits):
        return False
    if len(lower) == len(found.hits) + (0 not in found.blanks) and not found.cuts:
        return True
    is_padded = upper.is_padded or lower.is_padded
    return is_padded and len(found.hits) >= max(len(found.cuts), len(found.blanks), 1)


def with_spaces(upper: Row, lowers: Sequence[Row]) -> Row:
    """Return `upper` with cells joined where a form contains a space.

    That is where a lower row's cell runs across the space, and no lower row starts a cell.
    """
    if not lowers or any(len(lower) == len(upper) for lower in lowers):
        return upper
    crossed: set[int] = set()
    begun: set[int] = set()
    for lower in lowers:
        found = fit(upper, lower)
        if not found or not _convinces(found, upper, lower):
            return upper
        crossed |= found.cuts
        begun |= found.hits
    spans, candidates = upper.spans, crossed - begun - bound(upper.cells)
    return upper.joining({i for i in candidates if spans[i][0] == spans[i - 1][1] + 1})


def bound(cells: Sequence[str]) -> set[int]:
    """Return the indexes of the cells that a boundary mark ties to the cell before."""
    pairs = enumerate(pairwise(cells), 1)
    return {i for i, (left, right) in pairs if left[-1] in BOUNDARIES or right[0] in BOUNDARIES}


def morphs_under(words: Row, morphs: Row) -> list[range] | None:
    """Return the range of morph cells that belongs to each word, or None if that is unclear."""
    cells = morphs.cells
    # A dash between words is copied down, where it looks like the hyphen of a compound.
    dashes = {
        i for i, cell in enumerate(cells) if not cell.strip(BOUNDARIES) and cell in words.cells
    }
    tied = bound(cells) - dashes - {index + 1 for index in dashes}
    firsts = [index for index in range(len(cells) + 1) if index not in tied]
    groups = [range(*pair) for pair in pairwise(firsts)]
    found, by_column = fit(words, morphs), None
    if found and not found.cuts and _convinces(found, words, morphs):
        counts = [bisect_left(morphs.spans, (edge, 0)) for edge in found.edges]
        by_column = [range(*pair) for pair in pairwise(counts)]
        most = max(sum(index not in tied for index in own) for own in by_column)
        if most > MOST_GROUPS_IN_A_WORD:
            by_column = None
        elif (most == 1 or found.is_exact) and (words.is_padded or len(groups) != len(words)):
            return by_column
    joined = ["".join(cells[group.start : group.stop]) for group in groups]
    by_number = groups if len(groups) == len(words) else None
    if by_number and list(map(_has_letters, joined)) == list(map(_has_letters, words.cells)):
        return by_number
    if spelled := by_spelling(words.cells, joined):
        return [range(firsts[a], firsts[b]) for a, b in pairwise(spelled)]
    return by_number or by_column or _with_unparsed_words(words, morphs.joining(tied), groups)


def _with_unparsed_words(words: Row, parses: Row, groups: Sequence[range]) -> list[range] | None:
    """Return each word's morphs if each group begins in a word's column, and other words have none.

    `parses` has one cell for each of `groups`.
    """
    found = fit(words, parses)
    if not found or found.cuts or len(found.hits) + (0 not in found.blanks) != len(groups):
        return None
    rest = iter(groups)
    return [range(0) if column in found.blanks else next(rest) for column in range(len(words))]


def _has_letters(cell: str) -> bool:
    return "***" in cell or any(map(str.isalnum, cell))
