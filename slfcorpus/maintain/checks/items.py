"""The checks that apply to every item: its bytes, its lines and its IDs."""

import re
from collections.abc import Callable, Iterable, Mapping

from slfcorpus.corpus.documents import (
    _apart_from_comments,
    _apart_from_formless,
    _ascii_blocks,
    by_id,
)
from slfcorpus.corpus.escapes import ESCAPE, expand
from slfcorpus.corpus.graph import descend
from slfcorpus.corpus.lexicon import LINKS
from slfcorpus.corpus.records import read_value
from slfcorpus.errors import SlfError
from slfcorpus.interlinear.keys import CONFLICT
from slfcorpus.maintain.checks.codes import Findings
from slfcorpus.store import blocks
from slfcorpus.store.blocks import Block
from slfcorpus.store.decoding import decode
from slfcorpus.store.names import check_new_id

_NOT_ASCII = re.compile(r"[^\t\n -~]")
_ESCAPE_OR_START = re.compile(ESCAPE.pattern + r"|\\\(")
lines_of = Block.lines


def read_text(found: Findings, item: str) -> str:
    """Return as much of an item's text as can be read, keeping line numbers, and report faults."""
    try:
        data = found.store.read(item) or b""
    except SlfError as error:
        found.add("unreadable", error.message, item)
        return ""
    try:
        text = decode(data, item, guess=False)
    except SlfError as error:
        found.add("encoding", error.message, item, error.line)
        return "" if b"\0" in data else decode(data, item, "latin-1")
    if _NOT_ASCII.search(text):
        for line, content in enumerate(text.split("\n"), 1):
            if odd := _NOT_ASCII.search(content):
                found.add("non-ascii", f"'{odd[0]}' (U+{ord(odd[0]):04X}) is not ASCII", item, line)
    elif not data.isascii() or b"\0" in data:
        found.add("non-ascii", "the file has a byte-order mark, or is UTF-16", item)
    text, conflicts = blocks.first_versions(text)
    for line in conflicts:
        found.add("conflict-marker", "unresolved git conflict", item, line)
    return text


def holds_forms(item: str, key: str) -> bool:
    return key == "w" if "/txt/" in item else item.endswith("/lexicon") and key in ("id", *LINKS)


def read_blocks(
    found: Findings, item: str, known: frozenset[str], repeatable: Iterable[str] = ()
) -> list[Block]:
    """Return an item's blocks as the corpus would read them, reporting faults without raising."""
    parsed, _ = _apart_from_comments(_ascii_blocks(read_text(found, item)))
    keys = {key for block in parsed for key, value in block if value}
    for block in parsed:
        seen: set[str] = set()
        for line, key, value in lines_of(block):
            if key.startswith("#"):
                continue
            if key.startswith(CONFLICT):
                message = f"a merge left another '{key.removeprefix(CONFLICT)}' here"
                found.add("conflict", f"{message}: {read_value(value)}", item, line)
            if key not in known and key.lower() in known:
                found.add("key-case", f"the key '{key}' should be '{key.lower()}'", item, line)
                key = key.lower()
                block[line - (block.line or 1)] = key, value
            if key not in known and (key not in keys or _is_malformed(key, known)):
                found.add("malformed-key", f"'{key[:40]}' is not a key with a value", item, line)
            elif not value:
                found.add("empty-value", f"'{key}' has no value", item, line)
            if key in seen and key not in repeatable:
                found.add("repeated-key", f"the key '{key}' is repeated", item, line)
            seen.add(key)
            if "\\(" in value:
                check_escapes(
                    found, value.split() if holds_forms(item, key) else [value], item, line
                )
    return parsed


def _is_malformed(key: str, known: frozenset[str]) -> bool:
    r"""Return whether a key is not ASCII, or is a known key mistyped, such as `g:` or `\w`."""
    return "\\(" in key or key.strip(":=\\,;").lower() in known


def check_escapes(found: Findings, values: Iterable[str], item: str, line: int) -> None:
    for value in values:
        for match in _ESCAPE_OR_START.finditer(value):
            if not match[1] or (len(match[1]) > 2 and expand(match[1]) == match[1]):
                found.add("bad-escape", f"cannot read '{value[match.start() :][:12]}'", item, line)
                return


def read_table(
    found: Findings, item: str, known: frozenset[str], is_valid: Callable[[str], bool] = bool
) -> dict[str, Block]:
    named, formless = _apart_from_formless(read_blocks(found, item, known), known)
    table = by_id(named, item, found.fault, is_valid)
    for before, block in formless:
        keys = {key for key, value in block if value and not key.startswith("#")}
        if before in table and keys and keys.isdisjoint(dict(table[before])):
            message = f"this entry has no 'id', and its keys are those that '{before}' lacks"
            found.add("detached-keys", message, item, block.line)
    return table


def check_portable(
    found: Findings, places: Mapping[str, tuple[str, int | None]], kind: str
) -> None:
    """Report IDs that fail as file names on Windows or macOS.

    `places` gives each ID's item and line.
    """
    earlier: dict[str, str] = {}
    for name, place in places.items():
        try:
            check_new_id(name, kind, [earlier[name.lower()]] if name.lower() in earlier else [])
        except SlfError:
            alike = earlier.get(name.lower())
            reason = f"differs from '{alike}' only in case" if alike else "is reserved on Windows"
            found.add("unportable-id", f"'{name}' {reason}", *place)
        earlier[name.lower()] = name


def check_cycles(found: Findings, item: str, table: Mapping[str, Block], key: str) -> None:
    """Report each link that closes a loop."""
    links = {name: value.split() for name, block in table.items() if (value := block.get(key))}

    def report(loop: list[str]) -> None:
        line = table[loop[0]].line_of(key)
        found.add(f"cyclic-{key}", f"cycle in '{key}': {' -> '.join(loop)}", item, line)

    descend(links, lambda name: links.get(name, ()), report)
