"""A field as cells, and the places of those cells by each way of measuring a line."""

import re
import unicodedata
from collections.abc import Callable, Sequence, Set
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial

from slfcorpus.formats.sfm import Field, fields
from slfcorpus.formats.source import Source
from slfcorpus.width import display_width

Measure = Callable[[str], int]

_TAB = 8
nfc = partial(unicodedata.normalize, "NFC")
_nfd = partial(unicodedata.normalize, "NFD")


def _bytes(text: str) -> int:
    return len(text.encode(errors="replace"))


# Toolbox pads by bytes. The later ones serve a file that was normalized or lined up afterwards.
MEASURES: tuple[Measure, ...] = (
    _bytes,
    len,
    lambda text: _bytes(nfc(text)),
    lambda text: len(nfc(text)),
    lambda text: _bytes(_nfd(text)),
    lambda text: len(_nfd(text)),
    display_width,
)


def as_saved(source: Source) -> dict[int, str]:
    """Return, by line number, the field values that were not in NFC, as the file has them.

    Toolbox padded the columns by those lengths, which normalizing changes.
    """
    with suppress(OSError):
        if source.path and source.path.is_file():
            saved = source.path.read_bytes().decode("utf-8-sig", "replace")
            if not unicodedata.is_normalized("NFC", saved):
                found = fields(re.sub(r"\r*\n|\r", "\n", saved))
                return {each.line: each.value for each in found if nfc(each.value) != each.value}
    return {}


@dataclass(frozen=True)
class Row:
    """A field's value as it was saved, on one line, and where in it each cell begins and ends.

    `vocabulary` is every cell that the file has under the same marker.
    """

    field: Field
    text: str
    spans: Sequence[tuple[int, int]]
    vocabulary: Set[str]

    @classmethod
    def of(cls, parts: Sequence[Field], saved: dict[int, str], vocabulary: Set[str]) -> "Row":
        """The row of a field, or of several that continue each other."""
        values = [(saved.get(part.line, ""), part.value) for part in parts]
        text = " ".join(raw if nfc(raw) == value else value for raw, value in values)
        text = text.replace("\n", " ").replace("\xa0", " ")
        spans = [match.span() for match in re.finditer(r"\S+", text)]
        return cls(parts[0], text, spans, vocabulary)

    def __len__(self) -> int:
        return len(self.spans)

    def between(self, start: int, end: int) -> str:
        return nfc(" ".join(self.text[start:end].split()))

    @cached_property
    def cells(self) -> list[str]:
        return [self.between(*span) for span in self.spans]

    @property
    def is_padded(self) -> bool:
        return bool(re.search(r"\S\s\s", self.text))

    def joining(self, indexes: set[int]) -> "Row":
        """The row with each of these cells joined to the one before it."""
        spans: list[tuple[int, int]] = []
        for index, (start, end) in enumerate(self.spans):
            spans.append((spans.pop()[0] if index in indexes else start, end))
        return replace(self, spans=spans)

    @cached_property
    def _places(self) -> dict[tuple[Measure, bool], list[tuple[int, int]]]:
        return {}

    def places(self, measure: Measure, with_marker: bool) -> list[tuple[int, int]]:
        """Return each cell's start and end column, counted from the value as Toolbox does.

        With `with_marker` they count from the start of the line, as a person sees it.
        """
        if (measure, with_marker) not in self._places:
            found = self._places[measure, with_marker] = []
            place, offset = len(self.field.marker) + 2 if with_marker else 0, 0
            for start, end in self.spans:
                first, *rest = self.text[offset:start].split("\t")
                place += len(first)
                for spaces in rest:
                    place += _TAB - place % _TAB + len(spaces)
                cell = self.text[start:end]
                found.append((place, place + (len(cell) if cell.isascii() else measure(cell))))
                place, offset = found[-1][1], end
        return self._places[measure, with_marker]
