"""What a query means: tests on one word, and patterns over a sentence's words."""

from collections.abc import Callable, Collection
from typing import NamedTuple

from slfcorpus.corpus.concordance import Relation


class Has(NamedTuple):
    """One of the attribute's values matches. `flags` has c for case, d for diacritics."""

    attribute: str
    pattern: str
    flags: str = ""


class OneOf(NamedTuple):
    """A token of one of the `stored` forms, for which `relation` says how it is a hit."""

    stored: Collection[str]
    relation: Callable[[str], Relation | None] = lambda token: "form"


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
