"""What a query means: tests on one word, and patterns over a sentence's words."""

from collections.abc import Collection
from typing import NamedTuple


class Has(NamedTuple):
    """One of the attribute's values matches. `flags` has c for case, d for diacritics."""

    attribute: str
    pattern: str
    flags: str = ""


class OneOf(NamedTuple):
    stored: Collection[str]


class Not(NamedTuple):
    test: "Test"


class All(NamedTuple):
    tests: tuple["Test", ...]


class Some(NamedTuple):
    tests: tuple["Test", ...]


class SameMorph(NamedTuple):
    test: "Test"


Test = Has | OneOf | Not | All | Some | SameMorph


class Token(NamedTuple):
    test: Test


class Edge(NamedTuple):
    is_end: bool


class Series(NamedTuple):
    patterns: tuple["Pattern", ...]


class Either(NamedTuple):
    patterns: tuple["Pattern", ...]


class Repeat(NamedTuple):
    pattern: "Pattern"
    least: int
    most: int | None


Pattern = Token | Edge | Series | Either | Repeat
