"""The cells of per-token lines, and spans, to and from how a sentence stores them."""

import re
from collections.abc import Iterable
from itertools import accumulate

from slfcorpus.corpus._spread import NONE as NONE
from slfcorpus.corpus._spread import SPAN_LINE as SPAN_LINE
from slfcorpus.corpus._spread import mark, span_tokens
from slfcorpus.corpus._spread import read_positions as read_positions
from slfcorpus.corpus._spread import write_positions as write_positions
from slfcorpus.corpus.escapes import code_points, escape
from slfcorpus.corpus.records import read_value
from slfcorpus.corpus.sentence import Sentence
from slfcorpus.interlinear.model import Span

# What the word's one morph has, so that a correction in the lexicon reaches the word too.
AS_MORPH = "\\="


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
    if not match or not (ends := span_tokens(match, [mark(token.stored) for token in sentence])):
        return None
    first, last = ends
    extents = _extents((token.text for token in sentence), sentence.spacing)

    def offset(token: int, within: str | None, default: int) -> int:
        start, end = extents[max(0, min(token, len(extents) - 1))]
        return min(start + (int(within) if within else default), end)

    start, end = offset(first, match[4], 0), offset(last, match[6], 1 << 30)
    return Span(read_value(match[1]), read_value(match[2]), start, max(start, end))
