"""What a sentence records about its tokens: tiers, lists of positions and spans.

Each names the number of tokens it was written for, so that an edit of the words by hand can never
move an annotation onto the wrong word unnoticed.
"""

import re
from collections.abc import Iterable, Sequence
from itertools import accumulate

from slfcorpus.corpus.escapes import code_points, escape
from slfcorpus.corpus.records import read_value
from slfcorpus.corpus.sentence import Sentence
from slfcorpus.interlinear.model import Span

NONE = "_"
# What the word's one morph has, so that a correction in the lexicon reaches the word too.
AS_MORPH = "\\="

SPAN_LINE = re.compile(
    r"(\S+) +(\S+) +(\d{1,9})(?::(\d{1,9}))? +(\d{1,9})(?::(\d{1,9}))? +/ +(\d{1,9}) +(\S+)"
)


def cell(value: str | None) -> str:
    """Return a value as one cell of a per-token line: in ASCII, with its spaces escaped."""
    if value is None:
        return NONE
    if value.isascii() and value.isprintable() and not re.search(r"[ \\]|^_?$", value):
        return value
    if value == NONE:
        return code_points(value)
    return "".join(map(_cell_character, value)) or escape("")


def _cell_character(char: str) -> str:
    return "\\\\" if char == "\\" else char if "!" <= char <= "~" else code_points(char)


def write_positions(positions: Sequence[int], count: int) -> str:
    return f"{' '.join(str(position + 1) for position in positions)} / {count}"


def read_positions(stored: str | None, count: int) -> set[int]:
    if stored == "all":
        return set(range(count))
    numbers, _, total = (stored or "").partition("/")
    listed = numbers.split() if total.strip() == str(count) else []
    return {position for position in range(count) if str(position + 1) in listed}


def _extents(tokens: Iterable[str], spacing: Iterable[bool]) -> list[tuple[int, int]]:
    lengths = [len(token) for token in tokens]
    ends = accumulate(length + space for length, space in zip(lengths, spacing, strict=True))
    return [(end - length, end) for length, end in zip(lengths, ends, strict=True)] or [(0, 0)]


def write_span(span: Span, tokens: list[str], spacing: list[bool], stored: list[str]) -> str:
    """Return a `span` line: `type value from to / tokens first-token`.

    `from` and `to` are a token's number, or `token:offset` for a place within it.
    """
    extents = _extents(tokens, spacing)
    first = max(i for i, (start, _) in enumerate(extents) if start <= span.start or not i)
    last = next((i for i, (_, end) in enumerate(extents) if end >= span.end), len(extents) - 1)
    skipped, used = span.start - extents[first][0], span.end - extents[last][0]
    start = f"{first + 1}:{skipped}" if skipped else f"{first + 1}"
    end = f"{last + 1}" if span.end >= extents[last][1] else f"{last + 1}:{used}"
    anchor = stored[first] if stored else NONE
    return f"{cell(span.type)} {cell(span.value)} {start} {end} / {len(tokens)} {anchor}"


def read_span(stored: str, sentence: Sentence) -> Span | None:
    """Return the span that a `span` line gives; None if it is malformed or its words are gone."""
    match = SPAN_LINE.fullmatch(stored)
    if not match:
        return None
    first, last = int(match[3]) - 1, int(match[5]) - 1
    if int(match[7]) != len(sentence):
        places = [i for i, token in enumerate(sentence) if token.stored == match[8]]
        if not places:
            return None
        shift = min((place - first for place in places), key=abs)
        first, last = first + shift, last + shift
    extents = _extents((token.text for token in sentence), sentence.spacing)

    def offset(token: int, within: str | None, default: int) -> int:
        start, end = extents[max(0, min(token, len(extents) - 1))]
        return min(start + (int(within) if within else default), end)

    start, end = offset(first, match[4], 0), offset(last, match[6], 1 << 30)
    return Span(read_value(match[1]), read_value(match[2]), start, max(start, end))
