"""A stretch of time for every phrase, since ELAN shows nothing without one."""

from collections.abc import Sequence
from typing import NamedTuple

from slfcorpus.interlinear.model import Phrase

_USUAL_LENGTH = 3000
_LATEST = (1 << 32) - 1


class Stretch(NamedTuple):
    """A phrase's times in milliseconds.

    `invented` is `start-end` with only the times that were made up, or empty if neither was.
    """

    start: int
    end: int
    invented: str


def milliseconds(seconds: float | None) -> int | None:
    """Return seconds as milliseconds, or None if the time is missing or EAF cannot hold it."""
    if seconds is None or not 0 <= seconds * 1000 <= _LATEST:
        return None
    return round(seconds * 1000)


def _known(phrase: Phrase, left_out: set[str]) -> tuple[int | None, int | None]:
    start, end = milliseconds(phrase.start), milliseconds(phrase.end)
    if start is not None and end is not None and end < start:
        end = None
    for seconds, kept in ((phrase.start, start), (phrase.end, end)):
        if seconds is not None and kept is None:
            left_out.add("impossible times")
        elif seconds is not None and kept is not None and abs(seconds * 1000 - kept) > 1e-4:
            left_out.add("fractions of milliseconds")
    return start, end


def schedule(phrases: Sequence[Phrase], left_out: set[str]) -> list[Stretch]:
    """Return a `Stretch` for each phrase. Untimed ones share the gap before the next time."""
    known = [_known(phrase, left_out) for phrase in phrases]
    # For each phrase, the next known time after it, and how many phrases must fit in before that.
    ahead: list[tuple[int, int]] = []
    limit, waiting = _LATEST, 1
    for start, end in reversed(known):
        ahead.append((limit, waiting))
        if start is not None:
            limit, waiting = start, 1
        elif end is not None:
            limit, waiting = end, 2
        else:
            waiting += 1
    stretches, last = [], Stretch(0, 0, "")
    for (start, end), (limit, waiting) in zip(known, reversed(ahead), strict=True):
        first = start
        if first is None:
            first = max(last.start, min(last.end, limit))
            first = first if end is None else min(first, max(end - 1, 0))
        room = min(_USUAL_LENGTH, max((limit - first) // waiting, 1))
        final = min(first + room, _LATEST) if end is None else end
        invented = f"{first if start is None else ''}-{final if end is None else ''}"
        if first < last.start:
            left_out.add("the order of sentences whose times are out of order")
        stretches.append(last := Stretch(first, final, "" if invented == "-" else invented))
    return stretches
