"""Dividing a file's fields into texts, and those into the records of sentences."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from slfcorpus.formats.sfm import Field, is_blank_between
from slfcorpus.formats.toolbox.markers import ALIGNED, SURFACE, TIMING, Markers, name_of

_BODY = (*SURFACE, *ALIGNED)
_LEADING = ("sp", *TIMING)
# What CHAT says of a whole session, which a conversion leaves in records of their own
_CHAT_HEADER = re.compile(r"@(?:[A-Z][A-Za-z ]*:.*|Begin|End|UTF8)", re.DOTALL)


class Division(NamedTuple):
    """One text: the fields about it, and each sentence's."""

    head: list[Field]
    records: list[list[Field]]


def divide(fields: Sequence[Field], markers: Markers) -> list[Division]:
    r"""Divide the fields into texts. If each `\id` has one sentence, all make a single text."""
    texts = [_joined(pieces) for pieces in _by_name(_texts(fields, markers), markers)]
    labels = [i for i, field in enumerate(fields) if markers.code(field) == "id"]
    if (
        len(labels) > 1
        and all(len(text.records) == 1 for text in texts)
        and not any(markers.code(field) in ("ref", "ti") for field in fields)
    ):
        return [_cut(fields, labels)]
    return texts


def _cut(fields: Sequence[Field], starts: Sequence[int]) -> Division:
    ends = [*starts, len(fields)]
    return Division(list(fields[: ends[0]]), [list(fields[a:b]) for a, b in pairwise(ends)])


def _ids_of_sentences(fields: Sequence[Field], markers: Markers) -> set[Field]:
    """The `\\id` lines that belong to the `\\ref` above them, and so begin no text."""
    outline = [field for field in fields if markers.code(field) in ("id", "ref", *_BODY)]
    codes = [markers.code(field) for field in outline]
    labels = [code for code in codes if code in ("id", "ref")]
    if labels[:1] == ["ref"] and labels.count("id") > max(labels.count("ref") / 2, 1):
        return {field for field in outline if markers.code(field) == "id"}
    return {
        outline[i]
        for i in range(1, len(outline) - 1)
        if codes[i - 1 : i + 1] == ["ref", "id"] and outline[i - 1].value and codes[i + 1] in _BODY
    }


def _texts(fields: Sequence[Field], markers: Markers) -> Iterator[list[Field]]:
    first = next((c for c in map(markers.code, fields) if c in ("id", "ti", "ref", *_BODY)), "")
    labels = _ids_of_sentences(fields, markers)
    text: list[Field] = []
    seen: set[str] = set()
    for field in fields:
        code = "" if field in labels else markers.code(field)
        begins = code == "id" or code == first == "ti" or field.marker == "_sh"
        if begins and (code == "id" in seen or not seen.isdisjoint(("ref", *_BODY))):
            yield text
            text, seen = [], set()
        text.append(field)
        seen.add(code)
    yield text


def _by_name(texts: Iterable[list[Field]], markers: Markers) -> list[list[Division]]:
    r"""Group the pieces of each text whose `\id` is repeated above its records.

    A text that numbers its records anew is another text, though it has the same name.
    """
    groups: list[list[Division]] = []
    name: list[str] = []
    references: set[str] = set()
    for text in texts:
        piece = _division(text, markers)
        own = [field.value for field in piece.head if markers.code(field) in ("id", "ti")]
        labels = [field.value for field in text if markers.code(field) == "ref"]
        if not (any(own) and own == name and labels and labels[0] not in references):
            name, references = own, set()
            groups.append([])
        groups[-1].append(piece)
        references.update(filter(None, labels))
    return groups


def _joined(pieces: Sequence[Division]) -> Division:
    """Return one text. What its pieces say differently above their records is of those records."""
    first, *later = pieces
    said = {(field.marker, field.value) for field in first.head}
    varying = {f.marker for piece in later for f in piece.head if (f.marker, f.value) not in said}
    head, records = [field for field in first.head if field.marker not in varying], []
    for piece in pieces:
        own = [field for field in piece.head if field.marker in varying]
        if piece.records:
            records += [own + piece.records[0], *piece.records[1:]]
        else:
            head += own
    return Division(head, records)


def _division(fields: list[Field], markers: Markers) -> Division:
    labels = [i for i, field in enumerate(fields) if markers.code(field) == "ref"]
    unlabelled = fields[: labels[0]] if labels else fields
    head, records = _cut(fields, _starts(unlabelled, markers) + labels)
    # A `\ref` with no label and nothing under it is a stray line, not a sentence.
    records = [record for record in records if len(record) > 1 or record[0].value]
    while records and _is_chat_header(records[0], markers):
        head.append(_as_note(records.pop(0)))
    while records and _is_chat_header(records[-1], markers):
        head.append(_as_note(records.pop()))
    return Division(head, records)


def _is_chat_header(record: Sequence[Field], markers: Markers) -> bool:
    words = [field.value for field in record if field.value and markers.code(field) in _BODY]
    return bool(words) and all(map(_CHAT_HEADER.fullmatch, words))


def _as_note(record: Sequence[Field]) -> Field:
    lines = (f"\\{field.marker} {field.value}" for field in record if field.value)
    return Field("", " ".join(lines), record[0].line)


def _starts(fields: Sequence[Field], markers: Markers) -> list[int]:
    r"""Return the indexes of the fields that begin sentences, where there is no `\ref`."""
    tops = [i for i, f in enumerate(fields) if f.value and markers.code(f) in (*SURFACE, "m")]
    if not tops:
        return []
    top = name_of(fields[tops[0]].marker)
    tops = [i for i in tops if name_of(fields[i].marker) == top]
    before = fields[: tops[0]]
    leading = {name_of(field.marker) for field in before if markers.code(field) in _LEADING}
    below = {name_of(field.marker) for field in fields[tops[0] :]}
    closes = leading & below or any(markers.code(field) == "tln" for field in fields)
    starts = [_opening(fields, tops[0], leading, below, markers)]
    for last, index in pairwise(tops):
        start = _opening(fields, index, leading, below, markers)
        between = {markers.code(field) for field in fields[last + 1 : start]}
        # Toolbox wraps a long sentence into several bundles of lines, with one translation.
        wraps = closes and "tln" not in between and not between.isdisjoint(ALIGNED)
        if start < index or not wraps:
            starts.append(start)
    return starts


def _opening(
    fields: Sequence[Field], top: int, leading: set[str], recurring: set[str], markers: Markers
) -> int:
    """Return the index of the first field of the sentence whose words are at index `top`."""
    start = top
    while start and markers.code(fields[start - 1]) not in (*_BODY, "tln", "id", "ti"):
        if name_of(fields[start - 1].marker) not in recurring | leading:
            break
        start -= 1
        if start and is_blank_between(fields[start - 1], fields[start]):
            if not is_blank_between(fields[top - 1], fields[top]):
                return start
            break
    return next((i for i in range(start, top) if name_of(fields[i].marker) in leading), top)
