"""Knowing texts, sentences, words and entries again in another version of their list.

Each caller says what counts as a lasting identity and as content. The order in the list only
decides between candidates that are alike; it never pairs two that have nothing in common.
"""

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Sequence
from heapq import heappop, heappush
from itertools import pairwise
from typing import Any, Generic, Self, TypeVar

T = TypeVar("T")

# A feature that more items share says too little to find candidates by.
_MOST_SHARING = 40
_MOST_CANDIDATES = 8


def likeness(one: frozenset[Hashable], other: frozenset[Hashable]) -> float:
    """Return the share of their features that two things have in common, from 0 to 1."""
    return 2 * len(one & other) / (len(one) + len(other) or 1)


def overlap(one: frozenset[Hashable], other: frozenset[Hashable]) -> float:
    """Return the share of the smaller one's features that the other has, from 0 to 1."""
    return len(one & other) / (min(len(one), len(other)) or 1)


class Pairing(Generic[T]):
    """Pairs the items of two lists in steps, each among those that are still unpaired.

    `sources` gives, for the position of each new item that is paired, that of the old one.
    """

    def __init__(self, old: Sequence[T], new: Sequence[T]) -> None:
        self.sources: dict[int, int] = {}
        self.old, self.new = dict(enumerate(old)), dict(enumerate(new))
        self._olds = old
        self._ends = (-1, -1), (len(old), len(new))

    def join(self, old: int, new: int) -> None:
        self.sources[new] = old
        del self.old[old], self.new[new]

    def by(self, *keys: Callable[[T], Hashable], repeated: bool = False) -> Self:
        """Pair two items if they alone have a key's value; with `repeated`, equal ones in order.

        An empty value pairs nothing.
        """
        for key in keys if self.old else ():
            groups: defaultdict[Hashable, tuple[list[int], ...]] = defaultdict(lambda: ([], []))
            for side, items in enumerate((self.old, self.new)):
                for position, item in items.items():
                    if value := key(item):
                        groups[value][side].append(position)
            for olds, news in groups.values():
                if repeated or len(olds) == len(news) == 1:
                    for old, new in zip(olds, news, strict=False):
                        self.join(old, new)
        return self

    def by_proposal(self, propose: Callable[[T], int | None], fits: Callable[[T, T], bool]) -> Self:
        """Pair each old item with the new one at the position proposed for it, if the two fit."""
        for old, item in list(self.old.items()):
            if (new := propose(item)) is not None and new in self.new and fits(item, self.new[new]):
                self.join(old, new)
        return self

    def by_likeness(
        self,
        features: Callable[[T], Iterable[Hashable]],
        least: float,
        beside: float = 0,
        measure: Callable[[frozenset[Hashable], frozenset[Hashable]], float] = likeness,
        fits: Callable[[T, T], bool] = lambda old, new: True,
    ) -> Self:
        """Pair the items that are most alike first, down to a likeness of `least`.

        Each side on which two items have paired neighbours adds `beside` to their likeness.
        `fits` has the last word on each pair.
        """
        if not (self.old and self.new):
            return self
        olds = {i: frozenset(features(item)) for i, item in self.old.items()}
        news = {j: frozenset(features(item)) for j, item in self.new.items()}
        offers: list[tuple[float, float, bool, int, int, int]] = []

        def offer(i: int, j: int) -> None:
            if i in self.old and j in self.new and (score := measure(olds[i], news[j])):
                follows = self._is_pair(i - 1, j - 1)
                score += beside * (follows + self._is_pair(i + 1, j + 1))
                if score >= least:
                    alike = likeness(olds[i], news[j])
                    heappush(offers, (-score, -alike, not follows, abs(i - j), i, j))

        def offer_neighbours(i: int, j: int) -> None:
            offer(i - 1, j - 1)
            offer(i + 1, j + 1)

        holders: defaultdict[Hashable, list[int]] = defaultdict(list)
        for i, own in olds.items():
            for feature in own:
                holders[feature].append(i)
        for j, own in news.items():
            lists = (holders[f] for f in own if 0 < len(holders.get(f, ())) <= _MOST_SHARING)
            shared = Counter(i for each in lists for i in each)
            for i in sorted(shared, key=lambda i: (-shared[i], abs(i - j), i))[:_MOST_CANDIDATES]:
                offer(i, j)
        for i, j in [*self._ends, *((i, j) for j, i in self.sources.items())] if beside else ():
            offer_neighbours(i, j)
        while offers:
            *_, i, j = heappop(offers)
            if i in self.old and j in self.new and fits(self.old[i], self.new[j]):
                self.join(i, j)
                if beside:
                    offer_neighbours(i, j)
        # Those that are wholly alike may be too many to have been offered.
        waiting: defaultdict[frozenset[Hashable], deque[int]] = defaultdict(deque)
        for i in self.old:
            waiting[olds[i]].append(i)
        for j in list(self.new):
            if news[j] and (same := waiting[news[j]]) and fits(self.old[same[0]], self.new[j]):
                self.join(same.popleft(), j)
        return self

    def untwist(self, key: Callable[[T], Hashable] | None = None) -> Self:
        """Keep equal items in order where they are neighbours, since no swap could show there."""
        groups: defaultdict[Hashable, list[int]] = defaultdict(list)
        for new, old in sorted(self.sources.items()):
            item: Any = self._olds[old]
            groups[key(item) if key else item].append(new)
        for news in (each for each in groups.values() if len(each) > 1):
            olds = sorted(self.sources[new] for new in news)
            if any(b - a == 1 for places in (news, olds) for a, b in pairwise(places)):
                self.sources.update(zip(news, olds, strict=True))
        return self

    def gaps(self) -> list[tuple[range, range]]:
        """Return the runs of unpaired old and new items that stand after the same pair."""
        found = []
        for i, j in [self._ends[0], *((i, j) for j, i in self.sources.items())]:
            old, new = i + 1, j + 1
            while old in self.old:
                old += 1
            while new in self.new:
                new += 1
            if old > i + 1 and new > j + 1:
                found.append((range(i + 1, old), range(j + 1, new)))
        return found

    def _is_pair(self, old: int, new: int) -> bool:
        return self.sources.get(new) == old or (old, new) in self._ends
