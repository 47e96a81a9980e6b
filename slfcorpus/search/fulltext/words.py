"""The words of translations, glosses, notes and titles, and their stems."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from functools import cache

_APOSTROPHES = "'’ʼ‘"
_PLAIN_WORD = re.compile(r"[a-z0-9]+(?:'+[a-z0-9]+)*")
# Scripts that are written without spaces are searched letter by letter.
_UNSPACED = re.compile("[\u0e00-\u0eff\u3040-\u30ff\u3400-\u9fff\U00020000-\U0003ffff]")

# The languages that have a stemmer, by the codes of ISO 639 and by name.
_STEMMERS = {
    "da": "dan danish",
    "de": "deu ger german",
    "en": "eng english",
    "es": "spa spanish",
    "fi": "fin finnish",
    "fr": "fra fre french",
    "hu": "hun hungarian",
    "it": "ita italian",
    "nl": "nld dut dutch",
    "no": "nor nob nb norwegian",
    "pt": "por portuguese",
    "ro": "ron rum romanian",
    "ru": "rus russian",
    "sv": "swe swedish",
}
NO_STEMMER = "zz"


def spans(text: str) -> Iterator[tuple[int, int]]:
    """Yield the start and end of each word.

    Combining marks and inner apostrophes are part of it.
    """
    kinds = "".join(map(_kind, text))
    return (match.span() for match in re.finditer(r"um*|[am]+(?:'+[am]+)*", kinds))


@cache
def _kind(char: str) -> str:
    if char in _APOSTROPHES:
        return "'"
    if unicodedata.category(char)[0] == "M":
        return "m"
    return "u" if _UNSPACED.match(char) else "a" if char.isalnum() else " "


def normal(word: str) -> str:
    return re.sub(f"[{_APOSTROPHES}]", "'", unicodedata.normalize("NFC", word.lower()))


def words(text: str) -> list[str]:
    if text.isascii():
        return _PLAIN_WORD.findall(text.lower())
    return [normal(text[start:end]) for start, end in spans(text)]


@cache
def stemming_language(tag: str) -> str:
    """Return the stemmer's code for a language tag, or `NO_STEMMER`.

    An empty tag means English, as SLF says.
    """
    code = re.split("[-_]", tag.lower())[0] or "en"
    named = (short for short, others in _STEMMERS.items() if code in (short, *others.split()))
    return next(named, NO_STEMMER)


@cache
def stemmer(language: str) -> Callable[[str], str]:
    if language == NO_STEMMER:
        return str
    from slfcorpus.search.fulltext.engine import snowball

    return snowball(language)
