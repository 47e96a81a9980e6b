"""Matching values against a user's regular expression, with a limit on the time it may take."""

import math
import re
import time
import unicodedata
from collections.abc import Callable

from slfcorpus.errors import LimitError, UsageError

MOST_SECONDS = 2.0
_USUAL_SECONDS = 1e-4
_MOST_REPEATS = 100_000
_SPECIAL = re.compile(r"[.^$*+?{}\[\]|()\\]")
_QUOTED = re.compile(r"\\([^A-Za-z0-9])")


class PatternError(UsageError):
    """An invalid regular expression. `position` is the offset of the fault in it, from 0."""

    position = 0


def literal_of(pattern: str) -> str | None:
    """Return the one string that a pattern matches, or None if it has unescaped operators."""
    if _SPECIAL.search(_QUOTED.sub("", pattern)):
        return None
    return unicodedata.normalize("NFC", _QUOTED.sub(r"\1", pattern))


def value_test(
    pattern: str, ignore_case: bool = False, fold: Callable[[str], str] = str
) -> Callable[[str], bool]:
    """Return a function that says whether the pattern matches a whole value.

    `fold` is applied to both first. The function raises `LimitError` if matching takes too long.
    """
    if (literal := literal_of(pattern)) is not None:
        if ignore_case:
            wanted = fold(literal).casefold()
            return lambda value: fold(value).casefold() == wanted
        wanted = fold(literal)
        return lambda value: fold(value) == wanted
    fullmatch = _compile(fold(unicodedata.normalize("NFC", pattern)), ignore_case)
    allowance = MOST_SECONDS

    def test(value: str) -> bool:
        nonlocal allowance
        value, start = fold(value), time.process_time()
        try:
            found = fullmatch(value, timeout=MOST_SECONDS)
            allowance += _USUAL_SECONDS - (time.process_time() - start)
        except (TimeoutError, MemoryError):
            allowance = -1
        if allowance < 0:
            raise _runaway(pattern)
        return found is not None

    return test


def _runaway(pattern: str) -> LimitError:
    remedy = "Simplify it; a repeat within a repeat, as in (a+)+, is the usual cause."
    return LimitError(f'the pattern "{pattern}" takes too long, and was stopped', remedy=remedy)


def _compile(pattern: str, ignore_case: bool) -> Callable[..., object]:
    import regex

    if math.prod(int(n[:9]) or 1 for n in re.findall(r"\{(\d+)", pattern)) > _MOST_REPEATS:
        raise _runaway(pattern)
    flags = regex.DOTALL | (regex.IGNORECASE | regex.FULLCASE if ignore_case else 0)
    try:
        return regex.compile(pattern, flags).fullmatch
    # The library reports some faults of syntax as Python's own errors.
    except (regex.error, RecursionError, ValueError, LookupError, OverflowError) as fault:
        error = PatternError(
            f'"{pattern}" is not a regular expression: {getattr(fault, "msg", fault)}',
            remedy="Put \\ before a sign that is meant as itself.",
        )
        error.position = getattr(fault, "pos", None) or 0
        raise error from None
