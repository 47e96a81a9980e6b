"""Knowing timed sentences again by where they lie in the recording."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Mapping
from typing import NamedTuple


class Stretch(NamedTuple):
    start: float
    end: float
    speaker: str | None

    def shared(self, other: "Stretch", shift: float) -> float:
        """Return how well two stretches agree, from 0 to 1, once this one is shifted."""
        start, end = self.start + shift, self.end + shift
        common = min(end, other.end) - max(start, other.start) + _SLACK
        if 2 * common <= min(end - start, other.end - other.start):
            return 0
        return common / (max(end, other.end) - min(start, other.start) + _SLACK)


# Lets two sentences meet that have only a start.
_SLACK = 0.01

Stretches = Mapping[int, Stretch]


def by_time(
    old: Stretches, new: Stretches, moves: list[float], fits: Callable[[int, int], bool]
) -> tuple[dict[int, int], float]:
    """Return the old position of each new sentence that lies where one lay that `fits` it.

    `moves` are how far some sentences seem to have moved. If the whole recording was shifted by
    the commonest of them, that is allowed for, and returned too.
    """
    shifts = [0.0, *(shift for shift, _ in Counter(round(m, 2) for m in moves).most_common(1))]
    tried = [(_pairs(old, new, shift, fits), shift) for shift in dict.fromkeys(shifts)]
    return max(tried, key=lambda each: len(each[0]))


def _pairs(
    old: Stretches, new: Stretches, shift: float, fits: Callable[[int, int], bool]
) -> dict[int, int]:
    order = sorted(new, key=lambda position: new[position].start)
    starts = [new[position].start for position in order]
    longest = max((each.end - each.start for each in new.values()), default=0) + _SLACK
    offers = []
    for was, own in old.items():
        first, last = (
            bisect_left(starts, own.start + shift - longest),
            bisect_right(starts, own.end + shift + _SLACK),
        )
        for now in order[first:last]:
            if score := own.shared(new[now], shift):
                offers.append((own.speaker != new[now].speaker, -score, abs(was - now), was, now))
    pairs, taken = dict[int, int](), set[int]()
    for *_, was, now in sorted(offers):
        if was not in taken and now not in pairs and fits(was, now):
            pairs[now] = was
            taken.add(was)
    return pairs
