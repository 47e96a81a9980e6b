"""Building and patching the bytes of a token index."""

import io
import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Mapping

from slfcorpus.corpus.documents import Sentences, is_usual, tokens_of
from slfcorpus.store.derived import SortedLines
from slfcorpus.store.names import id_order

_WORDS = re.compile(rb"\nw[\t ](.*)")

Postings = dict[bytes, bytearray]


def word_lines(data: bytes, file: str) -> list[bytes]:
    """Return the tokens of each sentence in a text file, as one line of bytes per sentence.

    A file laid out as usual skips the full parser, with the same result.
    """
    padded = b"\n\n" + data
    if not is_usual(data):
        return [" ".join(tokens_of(block)).encode() for block in Sentences(data, file)]
    lines: list[bytes] = _WORDS.findall(padded)
    if len(lines) == padded.count(b"\n\n") == padded.count(b"\n\nw\t"):
        return lines
    return [b" ".join(_WORDS.findall(b"\n" + block)) for block in data.split(b"\n\n")]


def collect(texts: Iterable[tuple[str, list[bytes]]], word_locations: bool) -> Postings:
    postings: defaultdict[bytes, bytearray] = defaultdict(bytearray)
    for text, lines in texts:
        pattern = b" " + text.encode() + b".%d"
        for number, line in enumerate(lines, 1):
            location = pattern % number
            if word_locations:
                for position, form in enumerate(line.split(), 1):
                    postings[form] += b"%s.%d" % (location, position)
            else:
                for form in set(line.split()):
                    postings[form] += location
    return postings


def dump(postings: Postings) -> bytes:
    return drain(dict(postings))


def drain(*parts: Postings) -> bytes:
    """Join the postings of consecutive runs of texts, and return the bytes of the index.

    The `parts` are emptied on the way, to keep memory low.
    """
    out = io.BytesIO()
    first, *others = parts
    for part in others:
        for form in part.keys() - first.keys():
            first[form] = bytearray()
    for form in sorted(first):
        out.write(form + first.pop(form))
        for part in others:
            out.write(part.pop(form, b""))
        out.write(b"\n")
    return out.getvalue()


def has_word_locations(index: bytes) -> bool:
    return re.match(rb"\s*\S+[\t ]+[^\s.]+\.\d+\.\d", index) is not None


def _spliced(line: bytes, text: str, locations: bytes) -> bytes:
    """Return a form's index line with the locations in `text` replaced by `locations`.

    They are found by bisection, since a common form's line is too long to split.
    """

    def order_after(offset: int) -> tuple[int, int, str]:
        start = line.index(b" ", offset) + 1
        return id_order(line[start : line.index(b".", start)].decode())

    offsets = range(line.rfind(b" ") + 1)
    first = bisect_left(offsets, id_order(text), key=order_after)
    last = bisect_right(offsets, id_order(text), first, key=order_after)
    start, end = (line.index(b" ", i) if i in offsets else len(line) for i in (first, last))
    return line[:start] + locations + line[end:]


def patch(index: SortedLines, changed: Mapping[str, Postings]) -> bytes:
    """The index with the changed texts' locations replaced, as a rebuild would write it."""
    data = index.data
    forms = {form for postings in changed.values() for form in postings}
    for text in changed:
        needle, found = f" {text}.".encode(), 0
        while (found := data.find(needle, found)) >= 0:
            start = data.rfind(b"\n", 0, found) + 1
            forms.add(data[start : data.find(b" ", start)])
            found = data.find(b"\n", found)
    pieces: list[bytes | memoryview] = []
    kept, done = memoryview(data), 0
    for form in sorted(forms):
        start, end = index.seek(form, done)
        line = data[start:end].removesuffix(b"\n") or form
        for text, postings in changed.items():
            line = _spliced(line, text, bytes(postings.get(form, b"")))
        pieces += [kept[done:start], line, b"\n"] if line != form else [kept[done:start]]
        done = end
    return b"".join([*pieces, kept[done:]])
