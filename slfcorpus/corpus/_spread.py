"""A sentence's lines taken apart into what is true of each token, and put together again."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby
from zlib import crc32

from slfcorpus.corpus.forms import split_designator
from slfcorpus.store.blocks import Block

SPACING, UNGLOSSED, GUESS, SPAN = "ws", "ug", "guess", "span"
LOCAL, WORD = "w.", "wa."
NONE = "_"
# Among a sentence's fields, its own times. No key has a space, so these are no line's.
START, END = "start time", "end time"
# Among a token's cells, the time before it
TIME = "t"

SPAN_LINE = re.compile(
    r"(\S+) +(\S+) +(\d{1,9})(?::(\d{1,9}))? +(\d{1,9})(?::(\d{1,9}))? +/ +(\d{1,9}) +(\S+)"
)
_POSITIONS = re.compile(r"[\d ]*/ *(\d{1,9})")
_DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz"

Fields = dict[str, str]


def tokens_of(block: Block) -> list[str]:
    return [token for key, value in block if key == "w" for token in value.split()]


def is_tier(key: str) -> bool:
    return key == GUESS or key.startswith((LOCAL, WORD))


def write_positions(positions: Sequence[int], count: int) -> str:
    return f"{' '.join(str(position + 1) for position in positions)} / {count}"


def read_positions(stored: str | None, count: int) -> set[int]:
    if stored == "all":
        return set(range(count))
    numbers, _, total = (stored or "").partition("/")
    listed = numbers.split() if total.strip() == str(count) else []
    return {position for position in range(count) if str(position + 1) in listed}


def tokens_meant(key: str, value: str) -> int | None:
    """Return the number of tokens that a line was written for, or None if it records none."""
    if is_tier(key):
        return len(value.split())
    if key in (SPACING, UNGLOSSED) and (positions := _POSITIONS.fullmatch(value)):
        return int(positions[1])
    if key == SPAN and (span := SPAN_LINE.fullmatch(value)):
        return int(span[7])
    return None


def checksum(text: str) -> str:
    """Return three letters or digits for a text. Corpora store them, so this must never change."""
    number = crc32(text.encode(errors="replace"))
    return _DIGITS[number // 1296 % 36] + _DIGITS[number // 36 % 36] + _DIGITS[number % 36]


@lru_cache(maxsize=1 << 16)
def mark(token: str) -> str:
    """Return the checksum of a token's form, with its sense designator if it has one."""
    form, designator = split_designator(token)
    return checksum(form) + designator


def span_tokens(span: re.Match[str], marks: Sequence[str]) -> tuple[int, int] | None:
    """Return the positions of a span's first and last token, going by the token that it names."""
    first, last, wanted = int(span[3]) - 1, int(span[5]) - 1, mark(span[8])[:3]
    shifts = [place - first for place, each in enumerate(marks) if each[:3] == wanted]
    if not marks or not shifts:
        return (0, 0) if span[7] == "0" and not marks else None
    shift = min(shifts, key=abs)
    return first + shift, min(last + shift, len(marks) - 1)


@dataclass(slots=True)
class Spread:
    """A sentence's `tokens`, the `cells` of each by key, and the `fields` of the whole.

    A repeated key is numbered after a space. A span is a cell of each token that it covers. A line
    that does not fit the tokens is a field. `order` has the keys in the order of their lines.
    """

    tokens: list[str]
    cells: list[Fields]
    fields: Fields
    order: list[str]


def spread(block: Block, marks: Sequence[str] | None = None) -> Spread:
    """Take a sentence apart. `marks` stand in for its tokens' marks, if those are all one has."""
    tokens, seen, done = tokens_of(block), Counter[str](), 0
    found = Spread(tokens, [{} for _ in tokens], {}, [key for key, _ in block])

    def numbered(key: str) -> str:
        seen[key] += 1
        return key if seen[key] == 1 else f"{key} {seen[key]}"

    for key, value in block:
        span = SPAN_LINE.fullmatch(value) if key == SPAN and tokens else None
        if key == "w":
            done += len(value.split())
        elif key == "t" and value:
            if 0 < done < len(tokens):
                found.cells[done][numbered(TIME) if TIME in found.cells[done] else TIME] = value
            else:
                found.fields[numbered(END if done or (seen[START] and not tokens) else START)] = (
                    value
                )
        elif span and (ends := span_tokens(span, marks or [*map(mark, tokens)])):
            name, (first, last) = numbered(f"{SPAN} {span[1]} {span[2]}"), ends
            for position in range(first, max(first, last) + 1):
                start = span[4] if position == first else None
                end = "0" if last < first else span[6] if position == last else None
                found.cells[position][name] = f"{start or ''}:{end or ''}"
        elif tokens and is_tier(key) and tokens_meant(key, value) == len(tokens):
            name = numbered(key)
            for cells, cell in zip(found.cells, value.split(), strict=True):
                cells.update({name: cell} if cell != NONE else {})
        elif key in (SPACING, UNGLOSSED) and (positions := read_positions(value, len(tokens))):
            for position in positions:
                found.cells[position][key] = "yes"
        elif (value or key.startswith("#")) and key != "blank":
            found.fields[numbered(key)] = value
    return found


def gather(sentence: Spread) -> Block:
    """Return the lines of a sentence that was taken apart."""
    cells = [dict(each) for each in sentence.cells]
    lines = list(_words_and_times(sentence, cells))
    for name in dict.fromkeys(name for each in cells for name in each):
        key, column = name.partition(" ")[0], [each.get(name) for each in cells]
        positions = [position for position, cell in enumerate(column) if cell]
        if key == SPAN:
            lines += [(key, value) for value in _spans(name, column, sentence.tokens)]
        elif key == UNGLOSSED and len(positions) == len(cells):
            lines.append((key, "all"))
        elif key in (SPACING, UNGLOSSED):
            lines.append((key, write_positions(positions, len(cells))))
        else:
            lines.append((key, " ".join(cell or NONE for cell in column)))
    own = ((name, v) for name, v in sentence.fields.items() if not name.startswith((START, END)))
    lines += [(name.partition(" ")[0], value) for name, value in own]
    keys = dict.fromkeys("w" if key == "t" else key for key in sentence.order)
    ranks = {"w": -1} | {key: rank for rank, key in enumerate(keys)}
    ranks["t"] = ranks["w"]
    return Block(sorted(lines, key=lambda line: ranks.get(line[0], len(keys))))


def _words_and_times(sentence: Spread, cells: list[Fields]) -> Iterator[tuple[str, str]]:
    """Yield the `w` and `t` lines. A time that would go backward becomes a `w.start` cell."""
    starts, ends = (
        [value for name, value in sentence.fields.items() if name.startswith(side)]
        for side in (START, END)
    )
    yield from (("t", value) for value in starts)
    latest, run = float(starts[-1]) if starts else 0, list[str]()
    for token, own in zip(sentence.tokens, cells, strict=True):
        for name in [name for name in own if name.partition(" ")[0] == TIME]:
            value = own.pop(name)
            is_late = bool(ends) and float(value) > float(ends[0])
            if own is cells[0] or float(value) < latest or is_late:
                own.setdefault(LOCAL + "start", value)
                continue
            yield from [("w", " ".join(run))] if run else []
            yield "t", value
            latest, run = float(value), []
        run.append(token)
    yield from [("w", " ".join(run))] if run else []
    yield from (("t", value) for value in ends)


def _spans(name: str, column: list[str | None], tokens: list[str]) -> Iterator[str]:
    """Yield a `span` line's value for each run of the tokens that have a cell in this column."""
    label = " ".join(name.split()[1:3])
    for has_cell, group in groupby(enumerate(column, 1), lambda pair: bool(pair[1])):
        if has_cell:
            run = [(number, cell or "") for number, cell in group]
            start = f"{run[0][0]}:{run[0][1].partition(':')[0]}".rstrip(":")
            end = f"{run[-1][0]}:{run[-1][1].partition(':')[2]}".rstrip(":")
            yield f"{label} {start} {end} / {len(tokens)} {tokens[run[0][0] - 1]}"
