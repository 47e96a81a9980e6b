"""Finding where another version has the same words, but divides them into other sentences."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from slfcorpus.interlinear._reconciling.lines import Line, pair_seen

# Another speaker's sentences may stand between the parts of one.
_FARTHEST_PART = 3

# An old sentence and a new one, by their positions
_Link = tuple[int, int]


class Division(NamedTuple):
    """The `old` sentences that were split, joined or cut at another word to give the `new`."""

    old: list[Line]
    new: list[Line]


def divisions(
    old: Sequence[Line], new: Sequence[Line], pairs: Mapping[Line, Line]
) -> Iterator[Division]:
    """Yield the places where a text is divided anew. `pairs` lead from old sentences to new."""
    whole = {line for pair in pairs.items() if _is_whole(*pair) for line in pair} if new else set()
    olds, news = (
        {n: line for n, line in enumerate(side) if line not in whole} for side in (old, new)
    )
    if not (olds and news) or len(olds) == len(news) == 1:
        return
    links = _links(olds, news)
    for group in _connected(links):
        was, now = (
            [side[n] for n in sorted({link[end] for link in group})]
            for end, side in enumerate((old, new))
        )
        explained = sum(len(_same_words([line], [pairs[line]])) for line in was if line in pairs)
        if len(group) > 1 and sum(links[link] for link in group) > explained:
            yield Division(was, now)


def _is_whole(old: Line, new: Line) -> bool:
    if old.forms == new.forms:
        return True
    was, now = old.spoken, new.spoken
    ends = (0, -1) if was else ()
    return len(was) == len(now) and all(was[end].is_version_of(now[end]) for end in ends)


def _same_words(old: Sequence[Line], new: Sequence[Line]) -> list[tuple[int, int]]:
    """Return the positions of the words that both have, counted on through all the sentences."""
    was, now = ([word for line in lines for word in line.spoken] for lines in (old, new))
    found = ((i, j) for j, i in enumerate(pair_seen(was, now)) if i is not None)
    return [(i, j) for i, j in found if was[i].is_version_of(now[j])]


def _links(olds: Mapping[int, Line], news: Mapping[int, Line]) -> Counter[_Link]:
    """Count the words that went from each old sentence to each new one, where that is no chance."""
    was, now = (
        [(n, place) for n, line in side.items() for place in range(len(line.spoken))]
        for side in (olds, news)
    )
    shared: defaultdict[_Link, list[tuple[int, int]]] = defaultdict(list)
    for i, j in _same_words([*olds.values()], [*news.values()]):
        shared[was[i][0], now[j][0]].append((was[i][1], now[j][1]))
    links = Counter[_Link]()
    for (old, new), places in shared.items():
        sizes = len(olds[old].spoken), len(news[new].spoken)
        if 2 * len(places) >= min(sizes) or _is_shifted(places, sizes):
            links[old, new] = len(places)
    for end, lines in enumerate((olds, news)):
        by_line: defaultdict[int, list[_Link]] = defaultdict(list)
        for link in sorted(links):
            by_line[link[end]].append(link)
        for number, own in by_line.items():
            near = max(_runs(own, 1 - end), key=lambda run: sum(links[link] for link in run))
            is_covered = 2 * sum(links[link] for link in near) >= len(lines[number].spoken)
            for link in set(own).difference(near if is_covered else ()):
                del links[link]
    return links


def _is_shifted(places: list[tuple[int, int]], sizes: tuple[int, int]) -> bool:
    """Return whether some words end one of two sentences and begin the other."""
    # Where there are several, the outermost may have been changed or dropped as well.
    slack, sides = min(len(places) - 1, 2), list(zip(*places, strict=True))
    begins = [min(own) <= slack for own in sides]
    ends = [max(own) >= size - 1 - slack for own, size in zip(sides, sizes, strict=True)]
    return bool((ends[0] and begins[1]) or (begins[0] and ends[1]))


def _runs(links: list[_Link], end: int) -> list[list[_Link]]:
    """Divide one sentence's links into those whose other ends lie close together."""
    runs = [links[:1]]
    for before, link in pairwise(links):
        if link[end] - before[end] > _FARTHEST_PART:
            runs.append([])
        runs[-1].append(link)
    return runs


def _connected(links: Counter[_Link]) -> Iterator[list[_Link]]:
    """Yield the groups of links that have sentences in common."""
    at: defaultdict[tuple[int, int], list[_Link]] = defaultdict(list)
    for link in links:
        for sentence in enumerate(link):
            at[sentence].append(link)
    seen = set[_Link]()
    for first in (link for link in sorted(links) if link not in seen):
        group = [first]
        seen.add(first)
        for link in group:
            more = {other for sentence in enumerate(link) for other in at[sentence]} - seen
            group += more
            seen |= more
        yield group
