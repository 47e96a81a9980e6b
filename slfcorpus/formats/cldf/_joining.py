"""Lists with a cell for each morph, as Toolbox and FieldWorks export them, joined into words."""

from collections.abc import Container, Mapping, Sequence
from itertools import pairwise

from slfcorpus.corpus.punctuation import Punctuation
from slfcorpus.formats.cldf.alignment import _letters
from slfcorpus.interlinear.leipzig import BOUNDARIES, GAP
from slfcorpus.interlinear.model import split_words

_EDGES = tuple(BOUNDARIES)


def join_morphs(
    text: str, cells: Sequence[str], tiers: Mapping[str, Sequence[str]], punctuation: Punctuation
) -> tuple[Sequence[str], Mapping[str, Sequence[str]]]:
    """Join a cell such as `-ka` to its neighbour, unless the text has it as a word of its own."""
    if not any(cell.startswith(_EDGES) or cell.endswith(_EDGES) for cell in cells):
        return cells, tiers
    words = [word.form for word in split_words(text, punctuation) if not word.is_punctuation]
    if sum(bool(_letters(cell)) for cell in cells) <= len(words):
        return cells, tiers
    # A dash, or a false start such as `ta-`, stands in the text just as in its cell.
    written = {*words, *text.split()}
    groups = _groups(cells, written)
    if _count(groups, cells) < len(words):
        spelled = set(map(_letters, words))
        apart = _groups(cells, written | {cell for cell in cells if _letters(cell) in spelled})
        groups = apart if _count(apart, cells) == len(words) else groups
    joined = {
        role: [_joined(group, cells, values) for group in groups]
        for role, values in tiers.items()
        if len(values) == len(cells)
    }
    return [_joined(group, cells, cells) for group in groups], {**tiers, **joined}


def _groups(cells: Sequence[str], apart: Container[str]) -> list[list[int]]:
    """Return the places of each word's cells. The marks of cells that stand `apart` join none."""
    groups = [[0]]
    for place, (left, right) in enumerate(pairwise(cells), 1):
        is_prefix = left.endswith(_EDGES) and left not in apart
        is_suffix = right.startswith(_EDGES) and right not in apart
        if left and right and (is_prefix or is_suffix):
            groups[-1].append(place)
        else:
            groups.append([place])
    return groups


def _count(groups: list[list[int]], cells: Sequence[str]) -> int:
    return sum(any(_letters(cells[place]) for place in group) for group in groups)


def _joined(group: list[int], cells: Sequence[str], values: Sequence[str]) -> str:
    """Join a word's values by the boundaries that its morphs have, which glosses may lack."""
    if len(group) == 1:
        return values[group[0]]
    if not any(values[place].strip(BOUNDARIES) for place in group):
        return ""
    joined = ""
    for place in group:
        cell = cells[place]
        if cell.startswith(_EDGES) and not joined.endswith(_EDGES):
            joined += cell[0]
        if cell.strip(BOUNDARIES):
            joined += values[place].strip(BOUNDARIES + " ") or GAP
            if cell.endswith(_EDGES):
                joined += cell[-1]
    return joined
