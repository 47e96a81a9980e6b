"""A mapping from ASCII keystrokes to a script, in both directions."""

import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping
from functools import cached_property

from slfcorpus.corpus.escapes import ESCAPE, NOTHING, code_points, expand
from slfcorpus.errors import FormatError


def clusters(text: str) -> list[str]:
    """Split text into letters, each with its combining marks."""
    letters: list[str] = []
    for char in text:
        if letters and unicodedata.combining(char):
            letters[-1] += char
        else:
            letters.append(char)
    return letters


def _longest_first(strings: Collection[str], depth: int = 3) -> str:
    """Return a regular expression that matches any of the strings, preferring the longest.

    Many strings are grouped by their first characters, so that they are not tried one by one.
    """
    if len(strings) < 32 or not depth:
        return "|".join(map(re.escape, sorted(strings, key=len, reverse=True))) or "(?!)"
    rests: dict[str, list[str]] = {}
    for string in sorted(strings, key=len, reverse=True):
        rests.setdefault(string[:1], []).append(string[1:])
    return "|".join(
        f"{re.escape(start)}(?:{_longest_first(rest, depth - 1) if rest != [''] else ''})"
        for start, rest in rests.items()
    )


class Romanization(Mapping[str, str]):
    """A read-only mapping from ASCII keys to the Unicode text that each stands for.

    In decoding, the longest key wins and other characters pass through. A key that is not printable
    ASCII, has a space or begins with `#` raises `FormatError`. The attribute `name` is the
    romanization's name in its corpus, or None.

    >>> from slfcorpus import Romanization
    >>> rom = Romanization({"sh": "š", "a:": "ā"})
    >>> rom.decode("sha:m")
    'šām'
    >>> rom.encode("šām")
    'sha:m'
    """

    def __init__(self, table: Mapping[str, str] | None = None, name: str | None = None) -> None:
        self.name = name
        self._table = dict(table or {})
        for key in self._table:
            if not re.fullmatch(r"[!-~]+", key) or key.startswith("#"):
                raise FormatError(
                    f"'{key}' cannot be a key of a romanization",
                    remedy="Use ASCII characters without spaces, and do not begin with #.",
                )

    def __getitem__(self, key: str) -> str:
        return self._table[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._table)

    def __len__(self) -> int:
        return len(self._table)

    def __repr__(self) -> str:
        return f"<Romanization {self.name or '(unnamed)'}: {len(self)} keys>"

    def decode(self, keystrokes: str) -> str:
        """Return the Unicode text that the keystrokes and escapes stand for, not normalized."""
        if "\\" not in keystrokes:
            return self._apply(keystrokes)
        pieces = ESCAPE.split(keystrokes)
        return "".join(expand(p) if i % 2 else self._apply(p) for i, p in enumerate(pieces))

    def encode(self, text: str) -> str:
        """Return ASCII keystrokes, without spaces, that `decode` turns into exactly `text`.

        A character that cannot be typed with the keys is written as an escape.
        """
        return self._join(self._strokes(text))

    def spell(self, text: str) -> str:
        """Return keystrokes that decode to `text` or to an equivalent under Unicode normalization.

        Unlike `encode`, this lets composed input use keys that stand for decomposed letters, such
        as Hangul jamo, and so needs fewer escapes.
        """
        text = unicodedata.normalize("NFC", text)
        best = self._strokes(text)
        if _escapes(best):
            decomposed = unicodedata.normalize("NFD", text)
            by_letter = [key for letter in clusters(text) for key in self._letter_strokes(letter)]
            best = min(best, self._strokes(decomposed), by_letter, key=_escapes)
        return self._join(best)

    def covers(self, letter: str) -> bool:
        """Return whether `letter` can be typed without a code point escape."""
        return not _escapes(self._letter_strokes(letter))

    def _letter_strokes(self, letter: str) -> list[str]:
        strokes = self._strokes(letter)
        if not _escapes(strokes):
            return strokes
        if letter in self._by_composed_value:
            return [self._by_composed_value[letter]]
        return min(strokes, self._strokes(unicodedata.normalize("NFD", letter)), key=_escapes)

    @cached_property
    def _keys(self) -> re.Pattern[str]:
        return re.compile(f"({_longest_first(self._table)})")

    @cached_property
    def _by_value(self) -> dict[str, str]:
        """The key to write for each value: the first listed, so new keys change no spelling."""
        keys: dict[str, str] = {}
        for key, value in self._table.items():
            if value and "\\" not in key and not self._types_itself(value):
                keys.setdefault(value, key)
        return keys

    def _types_itself(self, value: str) -> bool:
        return all("!" <= char <= "~" and char not in self._table for char in value)

    @cached_property
    def _by_composed_value(self) -> dict[str, str]:
        return {unicodedata.normalize("NFC", value): key for value, key in self._by_value.items()}

    @cached_property
    def _values(self) -> re.Pattern[str]:
        longer = [value for value in self._by_value if len(value) > 1]
        return re.compile(f"{_longest_first(longer)}|.", re.DOTALL)

    @cached_property
    def _prefixes(self) -> frozenset[str]:
        return frozenset(key[:n] for key in self._table for n in range(1, len(key)))

    def _apply(self, keystrokes: str) -> str:
        if not self._table:
            return keystrokes
        pieces = self._keys.split(keystrokes)
        pieces[1::2] = map(self._table.__getitem__, pieces[1::2])
        return "".join(pieces)

    def _strokes(self, text: str) -> list[str]:
        keys = self._by_value
        return [keys.get(piece) or self._literal(piece) for piece in self._values.findall(text)]

    def _literal(self, char: str) -> str:
        if char == "\\":
            return "\\\\"
        if "!" <= char <= "~" and self._table.get(char, char) == char:
            return char
        return code_points(char)

    def _join(self, strokes: list[str]) -> str:
        r"""Join keys, with `\:` between any two that would otherwise read as a longer key."""
        joined = ""
        for stroke in reversed(strokes):
            if stroke in self._prefixes and stroke[0] != "\\":
                longest = self._keys.match(stroke + joined.partition("\\")[0])
                if longest and longest.end() > len(stroke):
                    joined = NOTHING + joined
            joined = stroke + joined
        return joined


def _escapes(strokes: list[str]) -> int:
    return sum(stroke.startswith("\\(") for stroke in strokes)
