"""The file format of every item: blocks of `key value` lines."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence

from slfcorpus.errors import FormatError
from slfcorpus.store._faults import go_past
from slfcorpus.store.decoding import decode

GIT_REMEDY = "Run `slf merge CORPUS --git`. Keeping one version can change how words read."
_MARKER = re.compile(r"(<{7}|={7}|>{7}|\|{7})( |$)")
# Holds a line's place, so that those after it keep their numbers. No file's text has NUL.
SKIPPED = "\0"


class Block(list[tuple[str, str]]):
    """A block's (key, value) pairs in order. Pair `i` was read from line `line + i`."""

    __slots__ = ("line",)

    def __init__(self, pairs: Iterable[tuple[str, str]] = (), line: int | None = None) -> None:
        list.__init__(self, pairs)
        self.line = line

    def get(self, key: str) -> str | None:
        for each, value in self:
            if each == key and value:
                return value
        return None

    def put(self, key: str, value: str | None) -> None:
        """Set a key's value, in its present position or at the end.

        An empty value removes the key.
        """
        position = next((i for i, pair in enumerate(self) if pair[0] == key), len(self))
        self[position:] = [pair for pair in self[position:] if pair[0] != key]
        if value:
            self.insert(position, (key, value))

    def lines(self) -> Iterator[tuple[int, str, str]]:
        """Yield each line's number, key and value."""
        numbered = enumerate(self, self.line or 1)
        return ((line, key, value) for line, (key, value) in numbered if key != SKIPPED)

    def line_of(self, key: str) -> int | None:
        return self.line and self.line + next((i for i, p in enumerate(self) if p[0] == key), 0)


def read_text(data: bytes, file: str) -> str:
    """Return an item's text. It is a fault if that is not Unicode or has a git conflict.

    The encoding is never guessed, since a wrong guess would be written back.
    """
    if data.isascii() and b"\r" not in data and b"\0" not in data and data[-1:] != b"\x1a":
        text = data.decode()
    else:
        try:
            text = decode(data, file, guess=False)
        except FormatError as error:
            go_past(error)
            text = "" if b"\0" in data else decode(data.decode(errors="replace").encode(), file)
    text, conflicts = first_versions(text)
    for line in conflicts[:1]:
        go_past(FormatError("unresolved git conflict", file, line, GIT_REMEDY))
    return text


def first_versions(text: str) -> tuple[str, list[int]]:
    """Return a text with git's markers and second versions skipped, and the conflicts' lines."""
    if "<<<<<<<" not in text and ">>>>>>>" not in text:
        return text, []
    lines, conflicts, is_second = text.split("\n"), [], False
    for number, line in enumerate(lines):
        marker = line[0] if _MARKER.match(line) else ""
        if marker == "<" or (marker == ">" and not is_second):
            conflicts.append(number + 1)
        if marker or is_second:
            lines[number] = SKIPPED
        is_second = marker in "=|" if marker else is_second
    return "\n".join(lines), conflicts


def parse(text: str) -> list[Block]:
    blocks: list[Block] = []
    block = None
    for number, line in enumerate(text.split("\n"), 1):
        fields = line.split(None, 1)
        if not fields:
            block = None
            continue
        if block is None:
            block = Block((), number)
            blocks.append(block)
        block.append((fields[0], fields[1].rstrip() if len(fields) > 1 else ""))
    return blocks


def dump(blocks: Iterable[Sequence[Sequence[str]]], separator: str = "\t") -> bytes:
    out = io.BytesIO()
    for block in filter(None, blocks):
        lines = [f"{key}{separator}{value}\n" if value else f"{key}\n" for key, value in block]
        out.write(("\n" * bool(out.tell()) + "".join(lines)).encode())
    return out.getvalue()
