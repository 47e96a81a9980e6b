"""From the text of a query to its pattern."""

import re
import unicodedata
from collections.abc import Callable
from typing import TypeVar

from slfcorpus.errors import UsageError
from slfcorpus.search.attributes import ATTRIBUTES
from slfcorpus.search.patterns import (
    All,
    Edge,
    Either,
    Has,
    Not,
    Pattern,
    Repeat,
    SameMorph,
    Series,
    Some,
    Test,
    Token,
)
from slfcorpus.search.values import PatternError, value_test
from slfcorpus.width import display_width

T = TypeVar("T")

_ALIASES = {"pos": "cat", "tag": "cat", "form": "word"}
_STRING = r""""((?:\\.|[^"\\])*)"|'((?:\\.|[^'\\])*)'|[“„]((?:\\.|[^”“\\])*)[”“]"""
_BOUNDS = {"?": (0, 1), "*": (0, None), "+": (1, None)}
_MOST_DEPTH = 50


def parse(query: str) -> Pattern:
    parser = _Parser(unicodedata.normalize("NFC", query))
    pattern = parser.either()
    parser.take(r"within\s+(s\b|<s\s*/>)")
    parser.take(";")
    parser.expect(r"\Z", "another word, or the end of the query")
    return pattern


class _Parser:
    def __init__(self, query: str) -> None:
        self._query, self._position, self._depth = query, 0, 0

    def take(self, pattern: str, advance: bool = True) -> re.Match[str] | None:
        while self._query[self._position :][:1].isspace():
            self._position += 1
        match = re.compile(pattern, re.DOTALL).match(self._query, self._position)
        if match and advance:
            self._position = match.end()
        return match

    def expect(self, pattern: str, what: str) -> re.Match[str]:
        if match := self.take(pattern):
            return match
        if self.take("[\"'“„]", advance=False) and not self.take(_STRING, advance=False):
            raise self._error("this quotation mark is never closed")
        raise self._error(f"expected {what}")

    def _error(self, message: str, position: int | None = None) -> UsageError:
        position = self._position if position is None else position
        shown = re.sub(r"\s", " ", self._query)
        caret = " " * display_width(shown[:position]) + "^"
        return UsageError(f"at column {position + 1} of the query, {message}\n  {shown}\n  {caret}")

    def _nested(self, read: Callable[[], T]) -> T:
        self._depth += 1
        if self._depth > _MOST_DEPTH:
            raise self._error(f"it is nested deeper than the limit of {_MOST_DEPTH} levels")
        found = read()
        self._depth -= 1
        return found

    def _joined(self, read: Callable[[], T], sign: str) -> tuple[T, ...]:
        found = [read()]
        while self.take(sign):
            found.append(read())
        return tuple(found)

    def either(self) -> Pattern:
        choices = self._joined(self._series, r"\|")
        return choices[0] if len(choices) == 1 else Either(choices)

    def _series(self) -> Pattern:
        patterns = self._joined(self._repeat, "(?=[\\[(<\"'“„^$])")
        return patterns[0] if len(patterns) == 1 else Series(patterns)

    def _repeat(self) -> Pattern:
        pattern = self._atom()
        if sign := self.take("[?*+]"):
            return Repeat(pattern, *_BOUNDS[sign[0]])
        if not self.take(r"\{", advance=False):
            return pattern
        bounds = self.expect(
            r"\{(?=[\s,]*[0-9])\s*([0-9]{0,9})\s*(,?)\s*([0-9]{0,9})\s*\}", "{2}, {0,2} or {2,}"
        )
        least = int(bounds[1] or 0)
        most = int(bounds[3]) if bounds[3] else None if bounds[2] else least
        if most is not None and most < least:
            raise self._error("the smaller number must come first", bounds.start())
        return Repeat(pattern, least, most)

    def _atom(self) -> Pattern:
        if edge := self.take(r"<s>|</s>|\^|\$"):
            return Edge(edge[0] in ("</s>", "$"))
        if self.take(r"\("):
            pattern = self._nested(self.either)
            self.expect(r"\)", "')'")
            return pattern
        if not self.take(r"\["):
            return Token(self._value("word", 'a word in quotes, or a test like [gloss="PL"]'))
        if self.take(r"\]"):
            return Token(All(()))
        test = self._some(False)
        self.expect(r"\]", "'&', '|' or ']'")
        return Token(test)

    def _some(self, in_morph: bool) -> Test:
        def every() -> Test:
            tests = self._joined(lambda: self._nested(lambda: self._test(in_morph)), "&")
            return tests[0] if len(tests) == 1 else All(tests)

        tests = self._joined(every, r"\|")
        return tests[0] if len(tests) == 1 else Some(tests)

    def _test(self, in_morph: bool) -> Test:
        if self.take("!"):
            return Not(self._nested(lambda: self._test(in_morph)))
        if opening := self.take(r"\(" if in_morph else r"(morph\s*)?\("):
            is_morph = opening[0] != "("
            test = self._some(in_morph or is_morph)
            self.expect(r"\)", "'&', '|' or ')'")
            return SameMorph(test) if is_morph else test
        known = ("form", "morph", "lemma", "gloss", "cat") if in_morph else ATTRIBUTES
        if self.take(_STRING, advance=False):
            return self._value("morph" if in_morph else "word", "")
        name = self.expect(r"\w+", f"one of {', '.join(known)}")
        attribute = "morph" if in_morph and name[0] == "form" else _ALIASES.get(name[0], name[0])
        if attribute not in known:
            message = f"'{name[0]}' is not one of {', '.join(known)}"
            raise self._error(message, name.start())
        sign = self.expect("!?==?", "'=' or '!='")[0]
        test = self._value(attribute, "a value in quotes", literal=sign.endswith("=="))
        return Not(test) if sign[0] == "!" else test

    def _value(self, attribute: str, what: str, literal: bool = False) -> Has:
        string = self.expect(_STRING, what)
        pattern = string[string.lastindex or 1]
        flags = self.expect("[cdl]+", "c, d or l after %")[0] if self.take("%") else ""
        if literal or "l" in flags:
            pattern = re.escape(re.sub(r"""\\(["'\\])""", r"\1", pattern))
        try:
            value_test(pattern)
        except PatternError as error:
            message = f"{error.message}. {error.remedy}"
            raise self._error(message, string.start() + 1 + error.position) from None
        return Has(attribute, pattern, flags.replace("l", ""))
