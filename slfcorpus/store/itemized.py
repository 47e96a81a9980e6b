"""All the items as one JSON file."""

import base64
import json
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO

from slfcorpus.errors import FormatError
from slfcorpus.progress import tracked
from slfcorpus.store import blocks
from slfcorpus.store._faults import tolerating
from slfcorpus.store.decoding import decode
from slfcorpus.store.limits import MAX_DEPTH, check_depth, check_size
from slfcorpus.store.names import is_item

VERSION = 1
_SPACE = re.compile(r"[ \t\r\n]*")
_NOT_IN_A_LINE = re.compile("[\n\r\0]")
_DECODER = json.JSONDecoder()


def _parse(data: bytes, file: str) -> list[list[list[str]]]:
    """Return what can be read of an item. A faulty one is whole only in its exact copy."""
    with tolerating([]):
        parsed = blocks.parse(blocks.read_text(data, file))
    lines = ([[key, value] for key, value in b if key != blocks.SKIPPED] for b in parsed)
    return list(filter(None, lines))


def _usual_bytes(name: str, item: Iterable[list[list[str]]]) -> bytes:
    return blocks.dump(item, " " if name.endswith("/index") else "\t")


def dump(items: Iterable[tuple[str, bytes]], file: BinaryIO, corpus: Path) -> None:
    """Write items as JSON, one block a line. Unusually laid out items also get an exact copy."""
    verbatim = {}
    file.write(b'{"format": "slf", "version": %d, "items": {' % VERSION)
    for count, (name, data) in enumerate(items):
        item = _parse(data, str(corpus / name))
        if _usual_bytes(name, item) != data:
            verbatim["/" + name] = base64.b64encode(data).decode()
        lines = ",".join("\n  " + json.dumps(block) for block in item)
        file.write(f'{"," * bool(count)}\n"/{name}": [{lines}]'.encode())
    file.write(b"\n}")
    if verbatim:
        file.write(b', "verbatim": ' + json.dumps(verbatim, indent=0).encode())
    file.write(b"}\n")


def _is_pair(pair: object) -> bool:
    match pair:
        case [str(key), str(value)]:
            return key.split() == [key] and not _NOT_IN_A_LINE.search(key + value)
    return False


def _text_of(path: Path) -> str:
    check_size(path.stat().st_size, str(path))
    data = path.read_bytes()
    return data.decode() if data.isascii() and b"\0" not in data else decode(data, str(path))


class _Reader:
    """Goes through a JSON object's members, so that a large one is never in memory at once."""

    def __init__(self, text: str) -> None:
        self._text, self._position = text, 0

    def take(self, sign: str) -> bool:
        space = _SPACE.match(self._text, self._position)
        self._position = space.end() if space else self._position
        found = self._text.startswith(sign, self._position)
        self._position += len(sign) * found
        return found

    def expect(self, sign: str) -> None:
        if not self.take(sign):
            raise json.JSONDecodeError(f"Expecting '{sign}'", self._text, self._position)

    def value(self) -> Any:
        self.take("")
        value, self._position = _DECODER.raw_decode(self._text, self._position)
        return value

    def members(self) -> Iterator[str]:
        """Yield each key of the object just opened. The caller must then read the key's value."""
        is_first = True
        while not self.take("}"):
            if not is_first:
                self.expect(",")
            key, is_first = str(self.value()), False
            self.expect(":")
            yield key

    def watched(self) -> Iterator[str]:
        """Yield keys as `members` does, and report progress through the text."""
        shares, shown = iter(tracked(range(100), "Reading")), 0
        for key in self.members():
            yield key
            while shown < self._position * 100 // len(self._text):
                shown = next(shares, 99) + 1
        list(shares)

    def end(self) -> None:
        self.take("")
        if self._position < len(self._text):
            raise json.JSONDecodeError("Extra data", self._text, self._position)


def _item_bytes(key: str, item: object) -> bytes | str:
    """Return the item's bytes, or a string that says what is wrong with it."""
    if not key.startswith("/") or not is_item(key[1:]):
        return f"{key!r} is not the name of an item"
    if not isinstance(item, list):
        return f"{key} must be a list of blocks"
    for number, block in enumerate(item, 1):
        if not isinstance(block, list) or not all(map(_is_pair, block)):
            return f"block {number} of {key} must be a list of one-line [key, value]"
    return _usual_bytes(key[1:], item)


def _read(text: str, file: str) -> dict[str, Any]:
    reader, whole = _Reader(text), dict[str, Any]()
    try:
        if not reader.take("{"):
            reader.value()
            return whole
        for name in reader.members():
            if name == "items" and reader.take("{"):
                whole[name] = {key: _item_bytes(key, reader.value()) for key in reader.watched()}
            else:
                whole[name] = reader.value()
        reader.end()
    except json.JSONDecodeError as error:
        message = f"not valid JSON at column {error.colno}: {error.msg}"
        raise FormatError(message, file, error.lineno, "Correct the JSON there.") from None
    except RecursionError:
        check_depth(MAX_DEPTH + 1, file)
    except ValueError as error:
        raise FormatError(f"not valid JSON: {error}", file, remedy="Correct it.") from None
    return whole


def load(path: Path) -> dict[str, bytes]:
    text = _text_of(path)
    whole = _read(text, str(path))

    def wrong(message: str, near: str) -> FormatError:
        line = text.count("\n", 0, max(text.find(json.dumps(near)), 0)) + 1
        return FormatError(message, str(path), line, "Correct it, or run `slf itemize` again.")

    if whole.get("format") != "slf":
        raise wrong('not an itemized corpus: expected an object with "format": "slf"', "format")
    if whole.get("version") != VERSION:
        raise wrong(f"unknown version {whole.get('version')!r}; expected {VERSION}", "version")
    if not isinstance(whole.get("items"), dict) or "/langs" not in whole["items"]:
        raise wrong('"items" must be an object that holds "/langs"', "items")
    items = {}
    for key, data in whole["items"].items():
        if isinstance(data, str):
            raise wrong(data, key)
        name = key[1:]
        items[name] = data
        # The blocks have the last word, since another program may have edited them.
        with suppress(LookupError, TypeError, ValueError):
            original = base64.b64decode(whole["verbatim"][key])
            if _usual_bytes(name, _parse(original, name)) == data:
                items[name] = original
    return items
