"""Items parsed and checked: the tables (langs, toc, lexicon) and the texts."""

import math
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from slfcorpus.corpus._alignment import ANCHOR, anchored, realigned
from slfcorpus.corpus._spread import tokens_of as tokens_of
from slfcorpus.corpus.escapes import code_points
from slfcorpus.errors import FormatError
from slfcorpus.store import blocks
from slfcorpus.store._faults import go_past
from slfcorpus.store.blocks import SKIPPED, Block

LANGUAGE_KEYS = frozenset(["id", "name", "rom", "letters", "punctuation", "alphabet"])
TOC_KEYS = frozenset(["id", "ty", "ti", "au", "ch", "pdf", "audio", "video"])
ENTRY_KEYS = frozenset(["id", "ty", "c", "pp", "g", "cf", "of"])
SENTENCE_KEYS = frozenset(["w", "t", "g"])

_PRINTABLE = bytes(range(32, 127)) + b"\t\n"
_UNUSUAL_LINE = re.compile(
    rb"\n(?![a-su-z][\t ][!-~]|\n[a-z]|t[\t ]\d{1,12}(?:\.\d+)?\n|[a-z][!-~]+[\t ][!-~]|\Z)"
)
_NOT_ASCII = re.compile(r"(\\*)([^\t\n -~])")

# Is told a fault's code, message, file, line and remedy. Reading goes on if it returns.
Fault = Callable[[str, str, str, int | None, str], None]


def refuse(code: str, message: str, file: str, line: int | None, remedy: str) -> None:
    go_past(FormatError(message, file, line, remedy))


def _escaped(match: re.Match[str]) -> str:
    slashes, char = match.groups()
    return slashes + (" " if char.isspace() else "\\" * (len(slashes) % 2) + code_points(char))


def to_ascii(text: str) -> str:
    """Return `text` with non-ASCII characters as escapes, and unusual spaces as plain ones."""
    if text.isascii() and not text.encode().translate(None, _PRINTABLE):
        return text
    return _NOT_ASCII.sub(_escaped, text)


def _ascii_blocks(text: str) -> list[Block]:
    """Parse an item's text, with escapes for what is not ASCII."""
    if not text.isascii():
        text = SKIPPED.join(map(to_ascii, text.split(SKIPPED)))
    has_comments = text.count("#") > text.count(ANCHOR) or SKIPPED in text
    return _with_comments(blocks.parse(text)) if has_comments else blocks.parse(text)


def _with_comments(parsed: list[Block]) -> list[Block]:
    """Make a comment that stands alone a part of the next block, or at the end of the last."""
    found, comments = list[Block](), Block()
    for block in parsed:
        if _is_comment(block):
            comments += (line for line in block if line[0] != SKIPPED)
        else:
            found.append(Block(comments + block, (block.line or 1) - len(comments)))
            comments = Block()
    if found:
        found[-1] += comments
    return found or ([comments] if comments else [])


def _is_comment(lines: Iterable[tuple[str, str]]) -> bool:
    return all(key.startswith(("#", SKIPPED)) for key, _ in lines)


def parse_item(data: bytes, file: str, known: frozenset[str]) -> list[Block]:
    """Parse an item into blocks, escaping non-ASCII letters and lower-casing the `known` keys."""
    parsed = _ascii_blocks(blocks.read_text(data, file))
    keys = {key for block in parsed for key, value in block if value}
    for block in parsed:
        for position, (key, value) in enumerate(block):
            if key in known:
                continue
            if key.lower() in known:
                block[position] = key.lower(), value
            elif key not in keys and not key.startswith(("#", SKIPPED)):
                message = f"'{key[:40]}' is not a key followed by a value"
                remedy = "Join it to the line above, or put a key before it."
                go_past(FormatError(message, file, (block.line or 1) + position, remedy))
                block[position] = SKIPPED, ""
    return parsed


def _filled(block: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
    return [pair for pair in block if pair[1] or pair[0].startswith("#")]


def by_id(
    parsed: list[Block], file: str, fault: Fault = refuse, is_valid: Callable[[str], bool] = bool
) -> dict[str, Block]:
    table: dict[str, Block] = {}
    for block in parsed:
        if not (name := block.get("id")):
            remedy = "Add an 'id' line, or remove the blank line above."
            fault("missing-id", "this entry has no 'id'", file, block.line, remedy)
        elif " " in name or "\t" in name:
            remedy = "Remove the space, or write it as \\(20)."
            fault("bad-id", f"the ID '{name}' has a space", file, block.line_of("id"), remedy)
        elif not is_valid(name):
            remedy = "Give a text a number, and a language a code such as deu."
            fault("bad-id", f"'{name}' cannot be an ID here", file, block.line_of("id"), remedy)
        elif table.setdefault(name, block) is not block:
            message = f"the ID '{name}' is already used on line {table[name].line_of('id')}"
            fault("duplicate-id", message, file, block.line_of("id"), "Merge or rename them.")
    return table


def _apart_from_comments(parsed: list[Block]) -> tuple[list[Block], list[Block]]:
    """Return an item's blocks, and its comments if they are all that it has."""
    has_comments = len(parsed) == 1 and parsed[0][0][0].startswith("#")
    return ([], parsed) if has_comments and _is_comment(parsed[0]) else (parsed, [])


def _apart_from_formless(
    parsed: list[Block], known: frozenset[str]
) -> tuple[list[Block], list[tuple[str, Block]]]:
    """Return a table's blocks, and the entries without an ID that a lexicon may have besides."""
    if known != ENTRY_KEYS:
        return parsed, []
    named, formless, before = [], [], ""
    for block in parsed:
        if name := block.get("id"):
            named.append(block)
            before = name
        else:
            formless.append((before, block))
    return named, formless


class Table(dict[str, Block]):
    """The blocks of `langs`, a toc or a lexicon, keyed by their `id`.

    An entry of a lexicon need not have one. `formless` has those, each with the ID before it.
    """

    def __init__(
        self, data: bytes, file: str, known: frozenset[str], is_valid: Callable[[str], bool] = bool
    ) -> None:
        parsed, self._comments = _apart_from_comments(parse_item(data, file, known))
        for block in (block for block in parsed if len(dict(block)) < len(block)):
            for line, key, _ in block.lines():
                if line != block.line_of(key) and not key.startswith("#"):
                    remedy = "Remove one, or put a blank line between two entries."
                    go_past(FormatError(f"the key '{key}' is repeated", file, line, remedy))
                    block[line - (block.line or 1)] = SKIPPED, ""
        parsed, self.formless = _apart_from_formless(parsed, known)
        super().__init__(by_id(parsed, file, refuse, is_valid))

    def add(self, name: str, pairs: Iterable[tuple[str, str]] = ()) -> None:
        self[name] = Block([("id", name), *pairs])

    def dump(self) -> bytes:
        return blocks.dump(chain(self._comments, self._entries()))

    def _entries(self) -> Iterator[list[tuple[str, str]]]:
        following: dict[str, list[list[tuple[str, str]]]] = {}
        for before, block in self.formless:
            following.setdefault(before, []).append(_filled(block))
        yield from following.pop("", ())
        for name, block in self.items():
            yield [("id", name), *(pair for pair in _filled(block) if pair[0] != "id")]
            yield from following.pop(name, ())
        yield from chain.from_iterable(following.values())


class Sentences(list[Block]):
    """The blocks of a text file, with each one's per-token lines fitted to its words."""

    def __init__(self, data: bytes, file: str) -> None:
        parsed, self._comments = _apart_from_comments(parse_item(data, file, SENTENCE_KEYS))
        for block in parsed:
            for position, (key, value) in enumerate(block):
                if key == "t" and value and not math.isfinite(seconds_in(value)):
                    go_past(_bad_time(value, file, (block.line or 1) + position))
                    block[position] = SKIPPED, ""
        # In UTF-16, which has NUL bytes, an anchor cannot be seen in the bytes.
        has_anchors = ANCHOR.encode() in data or b"\0" in data
        super().__init__(map(realigned, parsed) if has_anchors else parsed)

    def dump(self) -> bytes:
        return _dump_sentences(self, self._comments)


def _dump_sentences(sentences: Iterable[Block], comments: Iterable[Block] = ()) -> bytes:
    filled = (Block(_filled(block)) for block in sentences)
    whole = (anchored(each) if not _is_comment(each) else each + BLANK for each in filled)
    return blocks.dump(chain(comments, whole))


# A sentence with nothing in it still needs a line, or those after it would be renumbered.
BLANK = [("blank", "yes")]


def seconds_in(value: str) -> float:
    """Return the number that a `t` line gives, or NaN."""
    try:
        return float(value)
    except ValueError:
        return math.nan


def check_time(value: str, file: str | None = None, line: int | None = None) -> None:
    if not math.isfinite(seconds_in(value)):
        raise _bad_time(value, file, line)


def _bad_time(value: str, file: str | None, line: int | None) -> FormatError:
    return FormatError(f"'{value}' is not a time", file, line, "Give seconds, such as 12.5.")


def is_usual(data: bytes) -> bool:
    """Return whether a text file is valid and laid out as slfcorpus writes it.

    Such a file can be split into sentences at its blank lines, without parsing.
    """
    return not data.translate(None, _PRINTABLE) and not _UNUSUAL_LINE.search(b"\n\n" + data)


def _sentence(chunk: bytes) -> Block:
    block = blocks.parse(chunk.decode())[0]
    return realigned(block) if ANCHOR.encode() in chunk else block


def sentence_reader(data: bytes, file: str) -> Callable[[int], Block | None]:
    """Return a function from a sentence's number to its block, or to None past the end.

    Where it is safe, only the sentence asked for is parsed.
    """
    if not is_usual(data):
        parsed = Sentences(data, file)
        return lambda number: parsed[number - 1] if number <= len(parsed) else None
    chunks = data.split(b"\n\n")
    return lambda n: _sentence(chunks[n - 1]) if n <= len(chunks) else None


def excerpts(data: bytes, file: str, numbers: list[int]) -> list[tuple[int, Block]]:
    """Return (number, block) for the sentences with these numbers, counted from 1.

    In a file laid out as usual, nothing after the last of them is parsed.
    """
    last = max(numbers, default=0)
    *head, rest = data.split(b"\n\n", last)
    if len(head) == last and is_usual(data[: len(data) - len(rest) - 1]):
        return [(number, _sentence(head[number - 1])) for number in numbers]
    read = sentence_reader(data, file)
    return [(number, block) for number in numbers if (block := read(number)) is not None]
