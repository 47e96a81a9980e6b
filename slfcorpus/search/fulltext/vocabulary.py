"""A table from each stem to the indexed words that have it."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from fnmatch import fnmatchcase

from slfcorpus.search.collation import plain_letter
from slfcorpus.search.fulltext.engine import Wanted, distance
from slfcorpus.search.fulltext.words import normal, stemmer, words
from slfcorpus.store.derived import SortedLines

_LANGUAGES = "languages"


class Vocabulary:
    """The indexed words by stem, as sorted lines of `language:stem word word`.

    An example is `en:dog dog dogs`. A term is a word with its language: `en:dogs`.
    """

    def __init__(self, data: bytes) -> None:
        self._table = SortedLines(data)
        self._languages = (self._table.get(_LANGUAGES) or "").split()

    def extended(self, terms: Iterable[str]) -> bytes:
        """Return the bytes of the table with these terms added."""
        rows = {key: set(value.split()) for key, value in self._table.starting_with("")}
        for language, word in (term.split(":", 1) for term in terms):
            rows.setdefault(f"{language}:{stemmer(language)(word)}", set()).add(word)
            rows.setdefault(_LANGUAGES, set()).add(language)
        return SortedLines.dump((key, " ".join(sorted(value))) for key, value in rows.items())

    def widen(self, wanted: Wanted, loose: bool = False) -> list[list[str]]:
        """Return, for each word in `wanted`, the terms that it matches; `loose` ignores accents."""
        typed, plain = words(wanted.text), _plain if loose else str
        if wanted.is_pattern and not re.fullmatch(r"[^*?]+\?", wanted.text):
            pattern = plain(normal(wanted.text)).replace("[", "[[]")
            return [self._where(lambda word: fnmatchcase(plain(word), pattern))]
        if wanted.distance and len(typed) == 1:
            near = self._where(lambda word: _is_near(plain(word), plain(typed[0]), wanted.distance))
            return [list({*near, *self._alike(typed[0])})]
        return [self._loosely(word) if loose else self._alike(word) for word in typed]

    def _loosely(self, word: str) -> list[str]:
        terms = self._alike(word)
        for language in self._languages:
            plain, stem = _plain(word), _plain(stemmer(language)(word))
            for key, row in self._table.starting_with(language + ":"):
                if _plain(key.partition(":")[2]) == stem or plain in _plain(row).split():
                    terms += (f"{language}:{each}" for each in row.split())
        return list(dict.fromkeys(terms))

    def _alike(self, word: str) -> list[str]:
        rows = (
            (each, self._table.get(f"{each}:{stemmer(each)(word)}")) for each in self._languages
        )
        return [f"{language}:{each}" for language, row in rows for each in (row or "").split()]

    def _where(self, test: Callable[[str], bool]) -> list[str]:
        return [
            f"{language}:{word}"
            for language in self._languages
            for _, row in self._table.starting_with(language + ":")
            for word in row.split()
            if test(word)
        ]


def _plain(text: str) -> str:
    if text.isascii():
        return text
    letters = (c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))
    return "".join(plain_letter(char) if char.isalpha() else char for char in letters)


def _is_near(word: str, typed: str, most: int) -> bool:
    if abs(len(word) - len(typed)) > most or len(set(word) - set(typed)) > most:
        return False
    return distance(word, typed) <= most
