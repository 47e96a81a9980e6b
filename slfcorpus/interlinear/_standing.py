"""Whether a dictionary's prefix, suffix or clitic can be a morph, by where that stands in words."""

from collections.abc import Collection, Sequence
from functools import lru_cache
from typing import NamedTuple

from slfcorpus.corpus.records import read_value
from slfcorpus.interlinear.leipzig import MARKS_BY_TYPE, boundaries, likely_root
from slfcorpus.interlinear.model import GLOSS, Item, Items, Morph

IMPOSSIBLE = 4


class Position(NamedTuple):
    """The boundaries around a morph. `side` is -1 before the likely root, 1 after it, or 0."""

    before: str = ""
    after: str = ""
    side: int = 0


def positions(layout: str | None, parts: Sequence[tuple[str, str | None]]) -> list[Position]:
    """Return the position of each of a word's `parts`, which are forms with their glosses."""
    root = likely_root([Morph(form, Items([Item(GLOSS, gloss or "")])) for form, gloss in parts])
    return _positions(layout, len(parts), root)


@lru_cache(maxsize=1 << 10)
def _positions(layout: str | None, morphs: int, root: int) -> list[Position]:
    around = enumerate(boundaries(read_value(layout or ""), morphs))
    return [Position(*marks, (place > root) - (place < root)) for place, marks in around]


def misfit(type: str | None, found: Collection[Position]) -> int:
    """Return how ill an entry of this type suits a morph, from 0 to `IMPOSSIBLE`."""
    each = [_misfit(type or "", position) for position in found or [Position()]]
    return IMPOSSIBLE if IMPOSSIBLE in each else min(each)


def _misfit(type: str, position: Position) -> int:
    before, after, side = position
    if type == "infix":
        return 0 if before.endswith("<") else 1 if side else 2
    if type not in MARKS_BY_TYPE:
        return 2 if side else 0
    left, right = MARKS_BY_TYPE[type]
    facing, opposite = (before, after) if left else (after, before)
    if not facing:
        # Some dictionaries write a bound root like an affix, and a clitic may be written apart.
        return IMPOSSIBLE if side and left + right in ("-", opposite) else 3
    return 2 * (side != (1 if left else -1)) + (facing != left + right)
