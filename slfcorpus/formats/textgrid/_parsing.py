"""A TextGrid's tiers, parsed by praatio, with the line of every label."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from slfcorpus.errors import FormatError
from slfcorpus.formats.source import Source

_HEADER = re.compile(
    r'\s*(File\s+type\s*=\s*)?"ooTextFile( short)?"\s*(Object\s+class\s*=\s*)?"TextGrid"'
)
_CHRONOLOGICAL = re.compile(r'\s*"Praat chronological TextGrid text file"')
# Praat reads only the strings and free-standing numbers. All else in the long form is comment.
_PIECE = re.compile(r'(?P<text>"(?:[^"]|"")*")|!.*|[^\s="]+|"')
_NUMBER = re.compile(r"[-+]?([0-9]{1,12}\.?[0-9]*|\.[0-9]+)([eE](-[0-9]{1,3}|\+?0*[0-9]))?")
_RESAVE = "Correct it there, or open the file in Praat and use 'Save as text file'."


class Label(NamedTuple):
    """An interval's text and seconds. A point starts where it ends."""

    start: float
    end: float
    text: str
    line: int


class GridTier(NamedTuple):
    name: str
    is_points: bool
    labels: list[Label]
    line: int


class _Value(NamedTuple):
    written: str
    line: int


def recognizes(source: Source) -> bool:
    return bool(_HEADER.match(source.text) or _CHRONOLOGICAL.match(source.text))


def _values(text: str, start: int) -> Iterator[_Value]:
    line, position = 1, 0
    for piece in _PIECE.finditer(text, start):
        if piece["text"] or re.match(r'[-+]?\.?[0-9]|"', piece[0]):
            line += text.count("\n", position, piece.start())
            position = piece.start()
            yield _Value(piece[0], line)


class _Checker:
    """Checks that a file has the values that it announces.

    praatio passes over what is missing or misplaced, and its reader of the long form drops minus
    signs. So it is given the `checked` values, in the short form.
    """

    def __init__(self, source: Source, start: int) -> None:
        self._source, self._values = source, _values(source.text, start)
        self.checked: list[str] = []
        self.line = 1

    def _take(self, what: str, pattern: str | re.Pattern[str]) -> str:
        value = next(self._values, None)
        if value is None:
            remedy = "It may have been cut off. Copy it again, or save it again from Praat."
            raise FormatError(f"the file ends before {what}", self._source.name, self.line, remedy)
        self.line = value.line
        if not re.fullmatch(pattern, value.written):
            found = " ".join(value.written.split())[:40]
            message = f"expected {what}, but found {found}"
            raise FormatError(message, self._source.name, value.line, _RESAVE)
        self.checked.append(value.written)
        return value.written

    def _text(self, what: str) -> None:
        self._take(what, r'(?s)".*"')

    def _times(self, number: int, owner: str) -> None:
        for _ in range(number):
            self.checked[-1:] = [repr(float(self._take(f"a time of {owner}", _NUMBER)))]

    def lines(self) -> Iterator[list[int]]:
        """Check the file. Yield, for each tier, the line of its name and those of its labels."""
        self._times(2, "the TextGrid")
        for number in range(1, int(self._take("the number of tiers", "[0-9]{1,9}")) + 1):
            kind = self._take(f"the class of tier {number}", '"(Interval|Text)Tier"')
            self._text(f"the name of tier {number}")
            found, tier = [self.line], f"tier {self.checked[-1]}"
            self._times(2, tier)
            for place in range(1, int(self._take(f"the size of {tier}", "[0-9]{1,9}")) + 1):
                is_point = kind == '"TextTier"'
                owner = f"{'point' if is_point else 'interval'} {place} of {tier}"
                self._times(1 if is_point else 2, owner)
                self._text(f"the text of {owner}")
                found.append(self.line)
            yield found
        if extra := next(self._values, None):
            message = "the file goes on after the tiers and intervals that its sizes announce"
            raise FormatError(message, self._source.name, extra.line, "Correct its 'size' lines.")


def parse(source: Source) -> list[GridTier]:
    """Return the tiers of a TextGrid in the long or the short text form."""
    from praatio.utilities.textgrid_io import parseTextgridStr

    header = _HEADER.match(source.text)
    if not header:
        message = "this is not a TextGrid in Praat's long or short text form"
        remedy = "Open it in Praat, and use 'Save as text file'."
        raise FormatError(message, source.name, 1, remedy)
    checker = _Checker(source, header.end())
    lines = list(checker.lines())
    short = "\n".join(['File type = "ooTextFile short"', '"TextGrid"', "", *checker.checked, ""])
    if len(re.findall('"(?:Interval|Text)Tier"', short)) != len(lines):
        message = 'a name or label reads "IntervalTier" or "TextTier", which praatio cannot read'
        raise FormatError(message, source.name, 1, "Change that text.")
    tiers = []
    parsed = parseTextgridStr(short, True)["tiers"] if lines else []
    for tier, (first, *others) in zip(parsed, lines, strict=True):
        labels = [
            Label(round(float(entry[0]), 6), round(float(entry[-2]), 6), entry[-1], line)
            for entry, line in zip(tier["entries"], others, strict=True)
        ]
        tiers.append(GridTier(tier["name"], tier["class"] == "TextTier", labels, first))
    return tiers
