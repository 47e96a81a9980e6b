"""The rules for sentences, and whether the index agrees with them."""

import math
from collections.abc import Iterator

from slfcorpus.corpus import postings
from slfcorpus.corpus._alignment import UNPLACED, edited_keys, has_moved
from slfcorpus.corpus._spread import SPAN_LINE, mark, span_tokens, tokens_meant
from slfcorpus.corpus.documents import SENTENCE_KEYS, seconds_in, tokens_of
from slfcorpus.corpus.records import read_value
from slfcorpus.errors import SlfError
from slfcorpus.interlinear.keys import SPAN
from slfcorpus.maintain.checks.codes import Findings
from slfcorpus.maintain.checks.items import lines_of, read_blocks, read_text
from slfcorpus.progress import tracked
from slfcorpus.store.blocks import Block

# Where each form of the texts first stands: an item and a line.
Uses = dict[str, tuple[str, int]]


def check_texts(found: Findings, lang: str) -> Uses:
    uses: Uses = {}
    item = f"{lang}/index"
    try:
        index = found.store.read(item)
    except SlfError as error:
        found.add("unreadable", error.message, item)
        index = None

    def texts() -> Iterator[tuple[str, list[bytes]]]:
        for name in tracked(found.listing(f"{lang}/txt"), "Checking"):
            text = f"{lang}/txt/{name}"
            sentences = read_blocks(found, text, SENTENCE_KEYS, ("w", "t", SPAN))
            _check_sentences(found, text, sentences, uses)
            yield name, [" ".join(tokens_of(block)).encode() for block in sentences]

    word_locations = postings.has_word_locations((index or b"")[:4096])
    current = postings.dump(postings.collect(texts(), word_locations))
    if index is None and current:
        found.add("stale-index", "the index is missing", item)
    elif index not in (None, current) and (
        line := _first_difference(read_text(found, item).encode(), current)
    ):
        found.add("stale-index", "the index does not agree with the texts", item, line)
    return uses


def _first_difference(index: bytes, current: bytes) -> int | None:
    """Return the number of the first line where `index` disagrees with `current`, or None.

    Layout and order are ignored, since another program may have written the index.
    """
    wanted = dict(line.split(b" ", 1) for line in current.splitlines())
    for number, line in enumerate(index.splitlines(), 1):
        fields = line.split()
        if fields and set(wanted.pop(fields[0], b"").split()) != set(fields[1:]):
            return number
    return 1 if wanted else None


def _check_sentences(found: Findings, item: str, sentences: list[Block], uses: Uses) -> None:
    previous_start = 0.0
    for block in sentences:
        size, times = 0, list[tuple[float, int]]()
        for line, key, value in lines_of(block):
            if key == "w":
                tokens = value.split()
                size += len(tokens)
                uses.update({token: (item, line) for token in tokens if token not in uses})
            elif key == "t" and value:
                _check_time(found, item, line, value, times)
        if times:
            if times[0][0] < previous_start:
                message = f"this starts at {times[0][0]}, and an earlier one at {previous_start}"
                found.add("sentence-order", message, item, times[0][1])
            previous_start = times[0][0]
        _check_alignment(found, item, block, size)


def _check_alignment(found: Findings, item: str, block: Block, size: int) -> None:
    is_moved, is_miscounted = has_moved(block), False
    for line, key, value in lines_of(block):
        if key == UNPLACED:
            found.add("unplaced", f"this has no word any more: {read_value(value)}", item, line)
        elif key not in SENTENCE_KEYS and tokens_meant(key, value) not in (None, size):
            message = f"'{key}' is for {tokens_meant(key, value)} tokens, but there are {size}"
            found.add("token-count", message, item, line)
            is_miscounted = True
        elif key == SPAN and size and (span := SPAN_LINE.fullmatch(value)):
            ends = span_tokens(span, [*map(mark, tokens_of(block))])
            is_moved |= not ends or ends[0] != int(span[3]) - 1
    if is_moved and not is_miscounted:
        message = "the words were changed after the per-token lines were written"
        if keys := edited_keys(block):
            message += f"; {keys} was edited too, and is read in the order of the new words"
        found.add("moved-words", message, item, block.line_of("w"))


def _check_time(
    found: Findings, item: str, line: int, value: str, times: list[tuple[float, int]]
) -> None:
    seconds = seconds_in(value)
    if not 0 <= seconds < math.inf:
        found.add("bad-time", f"'{value}' is not a time", item, line)
        return
    if times and seconds < times[-1][0]:
        found.add("backward-time", f"{value} comes after {times[-1][0]}", item, line)
    times.append((seconds, line))
