"""The file format of every item: blocks of `key value` lines."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence

from slfcorpus.errors import FormatError
from slfcorpus.store.decoding import decode

_CONFLICT = re.compile(r"^(<{7}|>{7})( |$)", re.MULTILINE)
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
    """Return an item's text, or raise `FormatError` if it is not Unicode or has a git conflict.

    The encoding is never guessed, since a wrong guess would be written back.
    """
    if data.isascii() and b"\r" not in data and b"\0" not in data and data[-1:] != b"\x1a":
        text = data.decode()
    else:
        text = decode(data, file, guess=False)
    if ("<<<<<<<" in text or ">>>>>>>" in text) and (marker := _CONFLICT.search(text)):
        line = text.count("\n", 0, marker.start()) + 1
        raise FormatError("unresolved git conflict", file, line, "Keep one version of the lines.")
    return text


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
