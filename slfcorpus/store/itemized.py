"""All the items as one JSON file."""

import base64
import json
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from slfcorpus.errors import FormatError
from slfcorpus.store import blocks
from slfcorpus.store.decoding import decode, parse_json
from slfcorpus.store.limits import check_size
from slfcorpus.store.names import is_item

VERSION = 1


def _parse(data: bytes, file: str) -> list[list[list[str]]]:
    return [list(map(list, block)) for block in blocks.parse(blocks.read_text(data, file))]


def _usual_bytes(name: str, item: Iterable[list[list[str]]]) -> bytes:
    return blocks.dump(item, " " if name.endswith("/index") else "\t")


def dump(items: Iterable[tuple[str, bytes]], file: BinaryIO, corpus: Path) -> None:
    """Write one block a line. Items laid out unusually are also kept byte for byte."""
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
            return key.split() == [key] and not any(char in key + value for char in "\n\r\0")
    return False


def load(path: Path) -> dict[str, bytes]:
    check_size(path.stat().st_size, str(path))
    text = decode(path.read_bytes(), str(path))
    whole = parse_json(text, str(path))

    def wrong(message: str, near: str) -> FormatError:
        line = text.count("\n", 0, max(text.find(json.dumps(near)), 0)) + 1
        return FormatError(message, str(path), line, "Correct it, or run `slf itemize` again.")

    if not isinstance(whole, dict) or whole.get("format") != "slf":
        raise wrong('not an itemized corpus: expected an object with "format": "slf"', "format")
    if whole.get("version") != VERSION:
        raise wrong(f"unknown version {whole.get('version')!r}; expected {VERSION}", "version")
    if not isinstance(whole.get("items"), dict) or "/langs" not in whole["items"]:
        raise wrong('"items" must be an object that holds "/langs"', "items")
    items = {}
    for key, item in whole["items"].items():
        name = key[1:]
        if not key.startswith("/") or not is_item(name):
            raise wrong(f"{key!r} is not the name of an item", key)
        if not isinstance(item, list):
            raise wrong(f"{key} must be a list of blocks", key)
        for number, block in enumerate(item, 1):
            if not isinstance(block, list) or not all(map(_is_pair, block)):
                raise wrong(f"block {number} of {key} must be a list of one-line [key, value]", key)
        items[name] = _usual_bytes(name, item)
        # The blocks have the last word, since another program may have edited them.
        with suppress(LookupError, TypeError, ValueError):
            original = base64.b64decode(whole["verbatim"][key])
            if _parse(original, name) == item:
                items[name] = original
    return items
