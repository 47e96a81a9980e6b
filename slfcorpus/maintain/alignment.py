"""Keeping what a sentence records about each token on that token when the words change."""

import re
from collections.abc import Collection, Iterable, Sequence
from difflib import SequenceMatcher

from slfcorpus.corpus.sentence import SPACING
from slfcorpus.interlinear._analyser import is_tier as is_tier
from slfcorpus.interlinear.keys import LOCAL, SPAN, UNGLOSSED
from slfcorpus.interlinear.tiers import NONE, SPAN_LINE, read_positions, write_positions

_POSITIONS = re.compile(r"[\d ]*/ *(\d{1,9})")
_ALIKE = 0.5

# For each new token, the position that it had, or None if it is new.
Sources = Sequence[int | None]


def tokens_meant(key: str, value: str) -> int | None:
    """Return the number of tokens that a line was written for, or None if it records none."""
    if is_tier(key):
        return len(value.split())
    if key in (SPACING, UNGLOSSED) and (positions := _POSITIONS.fullmatch(value)):
        return int(positions[1])
    if key == SPAN and (span := SPAN_LINE.fullmatch(value)):
        return int(span[7])
    return None


def sources_of(
    old: Sequence[str], new: Sequence[str], used: Collection[int | None] = ()
) -> Sources:
    """Return, for each new token, its position among the old tokens, or None if it is new.

    A token is matched if it stayed, moved, was replaced one for one or was slightly corrected. Old
    positions in `used` are already taken, and are not matched.
    """
    free = [None if position in used else token for position, token in enumerate(old)]
    steps = SequenceMatcher[str | None](None, free, new, False).get_opcodes()
    sources: list[int | None] = [None] * len(new)

    def pair(olds: Iterable[int], news: Iterable[int], least: float) -> None:
        scored = [(_likeness(old[i], new[j]), i, j) for j in news for i in olds if free[i]]
        for likeness, i, j in sorted(scored, key=lambda each: -each[0]):
            if likeness >= least and free[i] and sources[j] is None:
                sources[j], free[i] = i, None

    for tag, start, end, new_start, _ in steps:
        for offset in range(end - start if tag == "equal" else 0):
            sources[new_start + offset], free[start + offset] = start + offset, None
    pair(range(len(old)), [j for j, source in enumerate(sources) if source is None], 1)
    for _, start, end, new_start, new_end in steps:
        pair(range(start, end), range(new_start, new_end), _ALIKE)
        olds = [i for i in range(start, end) if free[i]]
        news = [j for j in range(new_start, new_end) if sources[j] is None]
        for i, j in zip(olds, news, strict=True) if len(olds) == len(news) else ():
            pair([i], [j], 0)
    return sources


def same_words(old: Sequence[str], new: Sequence[str], sources: Sources) -> Sources:
    """Return `sources` with None for each token that was replaced by a different word."""
    pairs = zip(sources, new, strict=True)
    return [
        s if s is not None and _likeness(old[s], token) >= _ALIKE else None for s, token in pairs
    ]


def is_about_words(key: str) -> bool:
    """Return whether a key's line describes the words themselves, not their position or times."""
    return key == UNGLOSSED or (is_tier(key) and key not in (LOCAL + "start", LOCAL + "end"))


def _likeness(one: str, other: str) -> float:
    return SequenceMatcher(None, one, other).ratio()


def realigned(key: str, value: str, size: int, sources: Sources, tokens: Sequence[str]) -> str:
    """Return the value of a line written for `size` tokens, adjusted to the new `tokens`.

    The result is empty if nothing is left of it.
    """
    if tokens_meant(key, value) != size or list(sources) == list(range(size)):
        return value
    if key in (SPACING, UNGLOSSED):
        marked = read_positions(value, size)
        positions = [i for i, source in enumerate(sources) if source in marked]
        return write_positions(positions, len(sources)) if positions else ""
    if key == SPAN:
        return _span(value, sources, tokens)
    cells = value.split()
    kept = [NONE if source is None else cells[source] for source in sources]
    return " ".join(kept) if set(kept) - {NONE} else ""


def _span(value: str, sources: Sources, tokens: Sequence[str]) -> str:
    """Return a span moved to its tokens' new positions.

    If they are all gone, it is returned unchanged, for `check` to report.
    """
    span = SPAN_LINE.fullmatch(value)
    first, last = (int(span[3]) - 1, int(span[5]) - 1) if span else (0, -1)
    within = [
        i for i, source in enumerate(sources) if source is not None and first <= source <= last
    ]
    if not span or not within:
        return value
    start = f"{within[0] + 1}" + f":{span[4]}" * (bool(span[4]) and sources[within[0]] == first)
    end = f"{within[-1] + 1}" + f":{span[6]}" * (bool(span[6]) and sources[within[-1]] == last)
    return f"{span[1]} {span[2]} {start} {end} / {len(sources)} {tokens[within[0]]}"
